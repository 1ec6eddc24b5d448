import type { RelationProperty } from "../../../model/entity";
import { allKnown, ifKnown } from "../../../model/unknown";
import { joinColumnOptions } from "../../../orm/mikro-orm/read/relations";
import type { SchemaContext } from "../../../orm/mikro-orm/schema/context";
import { joinOf } from "../../../orm/mikro-orm/schema/joins";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { contextOf } from "../../../orm/mikro-orm/unit";
import { list } from "../../../orm/options";
import { placeOfOption } from "../../../model/values";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { kennelAndDog } from "./examples";
import { certainProperties, has, isTable, throwsAtStart } from "./questions";

const kennel = (columns: string): string => kennelAndDog(`, { joinColumns: [${columns}] }`);

export const compositeJoinIncomplete: Rule = {
  id: "composite-join-incomplete",
  orm: "mikro-orm",
  summary: "A relation names fewer or more columns than its target's key has.",
  page: {
    explanation:
      "`joinColumns` or `fieldNames` needs one name for each column of the key, in the key's order. Otherwise " +
      "MikroORM throws at start. A relation that lists `referencedColumnNames` is exempt.\n\nThe fix writes the " +
      "whole list, with the usual names for the parts that were left out.",
    wrong: kennel('"kennel_row"'),
    right: kennel('"kennel_row", "kennel_place"'),
  },
  check: (checked, { unit }) =>
    (isTable(checked) ? certainProperties(checked) : []).flatMap((property) =>
      property.kind === "relation" ? findings(contextOf(unit), property) : [],
    ),
};

function findings(context: SchemaContext, relation: RelationProperty): RuleFinding[] {
  const { join } = relation;
  const written = ifKnown(allKnown(ifKnown(join?.columns)?.map(({ name }) => name!.value) ?? []));
  if (!join || !written?.length || relation.embeddedIn.length > 0) return [];
  if (has(relation, "referencedColumnNames", "referenceColumnName", "discriminator", "formula")) return [];
  const usual = ifKnown(joinOf(context, { ...relation, join: { ...join, columns: [] } }));
  if (!usual || usual.target.gaps.length > 0 || usual.columns.length === written.length) return [];

  // A name stays with the part of the key that it ends with. The others take the free places in turn.
  const placed = usual.referenced.map((part) => written.find((name) => name.endsWith(ifKnown(part) ?? "\0")));
  const spare = written.filter((name) => !placed.includes(name));
  const names = ifKnown(allKnown(usual.columns.map(({ name }, index) => placed[index] ?? spare.shift() ?? name)));
  const others = Object.fromEntries(joinColumnOptions.map((key) => [key, undefined]));
  const columns = (count: number): string => `${count} ${count === 1 ? "column" : "columns"}`;
  return [
    {
      severity: "error",
      message: `${label(relation)} names ${columns(written.length)}, but the key of \`${usual.target.name}\` has ${usual.columns.length}. ${throwsAtStart}`,
      at: placeOfOption(
        relation,
        joinColumnOptions.find((key) => has(relation, key))!,
      ),
      fixes: offer(
        "Name a column for each part of the key",
        names && setOptions(relation, { ...others, joinColumns: list(names) }),
      ),
    },
  ];
}
