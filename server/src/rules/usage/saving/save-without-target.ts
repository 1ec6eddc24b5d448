import { insertAt } from "../../../flow/rewrite";
import { hasHiddenKeys, wholeOf } from "../../../flow/tree";
import type { CodeNode } from "../../../model/code";
import type { Entity } from "../../../model/entity";
import { mappedAs, ormCallsIn, type OrmCall } from "../../../orm/typeorm/usage/calls";
import { entriesOf } from "../../../orm/typeorm/usage/finds/written";
import { literalsIn } from "../../../orm/typeorm/usage/saves/plain";
import type { UsageContext } from "../../../orm/usage";
import { allEntities } from "../../../orm/entities";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { dogWith, nameColumn, using } from "../dog-examples";

const example = (args: string): string =>
  using(dogWith(nameColumn), "register(manager: EntityManager, name: string)", `await manager.save(${args});`);

const mostGuesses = 3;

export const saveWithoutTarget: UsageRule = {
  id: "save-without-target",
  summary: "A manager is given a plain object, and no entity to take it for.",
  orm: "typeorm",
  page: {
    explanation:
      "A manager's `save`, `remove`, `softRemove` and `recover` tell the entity by the object's class. An object " +
      "literal has none, even if it is cast or is a spread copy of an entity, so they throw " +
      "`CannotDetermineEntityError`.\n\nThe fix names the entity that the object is typed as or copied from, or else " +
      "one that has all its keys.",
    wrong: example("{ name }"),
    right: example("Dog, { name }"),
  },
  check: (context) =>
    ormCallsIn(context).flatMap((source) => {
      const { on, method, call } = source;
      const [given] = on === "manager" && /^(save|remove|softRemove|recover)$/.test(method) ? call.args : [];
      const [literal] = given ? literalsIn(given) : [];
      return literal ? [findingFor(context, source, given!, literal)] : [];
    }),
};

function findingFor(context: UsageContext, source: OrmCall, given: CodeNode, literal: CodeNode): RuleFinding {
  return {
    severity: "error",
    message: `\`${source.method}\` cannot tell which entity a plain object is, so it throws.`,
    at: source.methodAt,
    fixes: guesses(context, source, literal).flatMap(({ name, ref }) =>
      offer(`Name the entity ${name}`, [insertAt(context.code, wholeOf(given).start, ref, ", ")]),
    ),
  };
}

function guesses(context: UsageContext, { mapped }: OrmCall, literal: CodeNode): Entity[] {
  if (literal.kind !== "object") return [];
  const copied = literal.entries.flatMap(({ kind, value }) =>
    kind === "spread" ? (mappedAs(context, context.typeOf(value)) ?? []) : [],
  );
  const typed = mapped ?? copied[0];
  if (typed || hasHiddenKeys(literal)) return typed ? [typed.entity] : [];
  const keys = entriesOf(literal).map(({ key }) => key);
  const fitting = [...new Set(context.units.flatMap(allEntities))].filter(({ properties }) =>
    keys.every((key) => properties.some(({ path }) => `${path}.`.startsWith(`${key}.`))),
  );
  return fitting.length <= mostGuesses ? fitting : [];
}
