import { sourceOf, wrap } from "../../../flow/rewrite";
import type { SourceChange } from "../../../model/change";
import type { CodeNode } from "../../../model/code";
import { ormCallsIn, type OrmCall } from "../../../orm/typeorm/usage/calls";
import { worksOnRows } from "../../../orm/typeorm/usage/finds/finds";
import { mayStartWith } from "../../../orm/typeorm/usage/results/fillers";
import { listenersSkipped } from "../../../orm/typeorm/usage/saves/listeners";
import type { Mapped, UsageContext } from "../../../orm/usage";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { dogWith, nameColumn, using } from "../dog-examples";

const example = (dog: string): string =>
  using(
    dogWith(nameColumn, "@BeforeInsert()\ntrimName() {\n  this.name = this.name.trim();\n}"),
    "register(dogs: Repository<Dog>, name: string)",
    `await dogs.save(${dog});`,
  );

export const listenerSkippedPlainObject: UsageRule = {
  id: "listener-skipped-plain-object",
  summary: "A plain object is written for an entity with listeners, which then do not run.",
  orm: "typeorm",
  page: {
    explanation:
      "`@BeforeInsert`, `@BeforeUpdate` and their `After` twins run only for an instance of the entity's class. " +
      "With an object literal, a spread copy or a DTO, `save`, `insert`, `upsert` and `update` skip them, so a " +
      "password can be stored unhashed. Subscribers still run.\n\n" +
      "An update of a few columns is often meant to be no more than that. It is reported only if a listener uses " +
      "one of them. Nothing is reported where the object brings what the listener would work out.\n\n" +
      "The fix makes an instance with `create`. It is not offered where the class's initializers would then " +
      "overwrite stored values: there, load the row, change it and save it.",
    wrong: example("{ name }"),
    right: example("dogs.create({ name })"),
  },
  check: (context) =>
    ormCallsIn(context).flatMap((source) => {
      const { method, mapped, args, on, target } = source;
      const given =
        method === "update" ? args[1] : /^(save|insert|upsert|updateAll)$/.test(method) ? args[0] : undefined;
      return mapped && given && worksOnRows(source) && (on !== "manager" || target)
        ? check(context, source, mapped, given)
        : [];
    }),
};

function check(context: UsageContext, source: OrmCall, mapped: Mapped, given: CodeNode): RuleFinding[] {
  const skipped = listenersSkipped(context, mapped, source.method, given);
  if (!skipped?.listeners.length) return [];
  const { listeners, inserts, keys } = skipped;
  const { entity } = mapped;
  const names = new Intl.ListFormat("en-GB").format(listeners.map(({ name }) => `\`${entity.name}.${name}\``));
  const mayOverwrite = !inserts && hasPresets(context, mapped, keys);
  return [
    {
      severity: "warning",
      message: `This is no instance of \`${entity.name}\`, so \`${source.method}\` does not run ${names}.`,
      at: given.kind === "call" && given.callee.kind === "member" ? given.callee.nameAt : given.at,
      related: listeners.map(({ nameAt }) => ({ at: nameAt, message: "The listener." })),
      fixes: offer("Make an instance with create", mayOverwrite ? undefined : creating(context, source, given)),
    },
  ];
}

function hasPresets(context: UsageContext, { entity }: Mapped, given: string[]): boolean {
  return entity.properties.some(
    (property) => !given.includes(property.path) && mayStartWith(context, entity, property),
  );
}

function creating({ code }: UsageContext, { receiver, target }: OrmCall, given: CodeNode): SourceChange[] {
  return wrap(code, given, [`${sourceOf(code, receiver)}.create(`, target ? `${sourceOf(code, target)}, ` : ""], [")"]);
}
