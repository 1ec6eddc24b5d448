import { removingEntry } from "../../../flow/layout";
import { insertBefore, keyText, sourceOf, wrap } from "../../../flow/rewrite";
import { entryOf } from "../../../flow/tree";
import type { SourceChange } from "../../../model/change";
import type { CodeOf } from "../../../model/code";
import { isToMany, relationsOf, type RelationProperty } from "../../../model/entity";
import { isAtLeast } from "../../../orm/versions";
import { findsIn, type Find } from "../../../orm/typeorm/usage/finds/finds";
import { keysIn, type Key } from "../../../orm/typeorm/usage/finds/keys";
import { soleKeyOf } from "../../../orm/lookup";
import { literalOf } from "../../../orm/typeorm/usage/finds/written";
import { surelyHolds } from "../../../orm/typeorm/usage/saves/contents";
import type { UsageContext } from "../../../orm/usage";
import { isCertain } from "../../../orm/entities";
import { label, offer, type RuleFinding, type UsageRule } from "../../rule";
import { related, using } from "../dog-examples";

const example = (line: string): string =>
  using(related, "adopt(owners: Repository<Owner>, id: number, dog: Dog)", line);

export const updateWithToMany: UsageRule = {
  id: "update-with-to-many",
  summary: "`update` is given a to-many relation.",
  orm: "typeorm",
  page: {
    explanation:
      "`update` and a builder's `set` write the columns of one table. A one-to-many or many-to-many has none there, " +
      "and TypeORM throws. From 1.0 it ignores an empty list instead, so the relation is not cleared. A value that " +
      "is not written out may be `undefined`, which is skipped, so it gives a warning. So does a DTO that has such a " +
      "relation, or a row that was loaded with it.\n\n" +
      "The fixes add the rows with the relation query builder, or take the relation out of the update. To replace " +
      "the whole list, use `save`.",
    wrong: example("await owners.update(id, { dogs: [dog] });"),
    right: example('await owners.createQueryBuilder().relation("dogs").of(id).add([dog]);'),
  },
  check: (context) => [
    ...findsIn(context).flatMap((find) => checkWhole(context, find)),
    ...keysIn(context).flatMap((key) =>
      key.role === "values" && key.found.kind === "relation" && isToMany(key.found.property)
        ? [findingFor(context, key, key.found.property)]
        : [],
    ),
  ],
};

/** For values that are passed as one object: a row that was loaded with such relations, or a DTO that has them. */
function checkWhole(context: UsageContext, { values, mapped }: Find): RuleFinding[] {
  if (values?.kind !== "name" || !mapped) return [];
  const relations = relationsOf(mapped.entity).filter(
    (relation) =>
      isToMany(relation) && isCertain(relation, mapped.entity) && surelyHolds(context, values, mapped, relation),
  );
  if (relations.length === 0) return [];
  const labels = new Intl.ListFormat("en-GB").format(relations.map(label));
  const without = relations.flatMap(({ name }) => [", ", keyText(name), ": undefined"]);
  return [
    {
      severity: "warning",
      message: `\`${values.name}\` has ${labels}, which an update cannot write. The query throws when there are rows in it.`,
      at: values.at,
      fixes: offer("Leave the relations out", wrap(context.code, values, ["{ ..."], [...without, " }"])),
    },
  ];
}

function findingFor(context: UsageContext, key: Key, relation: RelationProperty): RuleFinding {
  const entry = key.entry!;
  const value = literalOf(entry.value);
  const items = value.kind === "array" ? value.items : undefined;
  const isLenient = key.scope.mapped.units.some(({ info }) => isAtLeast(info, 1));
  const isAlone = (entry.parent as CodeOf<"object">).entries.length === 1;
  const throws = items !== undefined && (!isLenient || items.some(({ kind }) => kind !== "spread"));
  const outcome = throws
    ? "The query throws."
    : items?.length === 0
      ? "The empty list clears nothing."
      : "The query throws when the list has rows.";
  return {
    severity: throws ? "error" : "warning",
    message: `${label(relation)} is a ${relation.cardinality}, which an update cannot write. ${outcome}`,
    at: key.at,
    fixes: [
      ...offer(
        `Add the ${key.name} with the relation query builder`,
        items?.length === 0 ? undefined : addApart(context, key, relation, isAlone),
      ),
      ...offer(`Remove ${key.name} from the update`, isAlone ? undefined : [removingEntry(context.code, entry)]),
    ],
  };
}

function addApart(
  context: UsageContext,
  { find, entry, scope }: Key,
  relation: RelationProperty,
  isAlone: boolean,
): SourceChange[] | undefined {
  const { code } = context;
  const { source, criteria, call, values } = find;
  const isStatement = call.parent?.kind === "await" && call.parent.parent?.kind === "statement";
  if (!source || !criteria || !isStatement || entry!.parent !== values) return undefined;
  const keyName = soleKeyOf(scope.mapped.entity)?.name;
  const named = criteria.kind === "object" && criteria.entries.length === 1 && keyName && entryOf(criteria, keyName);
  const id = named ? named.value : criteria;
  const type = context.typeOf(id);
  if (type.kind !== "keyword" || !/^(string|number)$/.test(type.name)) return undefined;
  const adding = [
    `${sourceOf(code, source.receiver)}.createQueryBuilder().relation(`,
    source.target ? `${sourceOf(code, source.target)}, ` : "",
    { literal: relation.path },
    `).of(${sourceOf(code, id)}).add(${sourceOf(code, entry!.value)})`,
  ];
  if (isAlone) return [{ kind: "write", at: call.at, code: adding }];
  const before = insertBefore(code, call, "await ", ...adding, ";");
  return before && [...before, removingEntry(code, entry!)];
}
