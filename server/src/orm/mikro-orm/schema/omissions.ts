/** What MikroORM creates and a schema has no place for, so that DDL can own up to leaving it out. */
import type { ObjectValue } from "../../../model/facts";
import type { Omission, Table } from "../../../model/schema";
import type { Span } from "../../../model/span";
import { unknown } from "../../../model/unknown";
import { asOptions, present } from "../../../model/values";

const ofEntities = {
  triggers: "triggers",
  policies: "policies",
  rowLevelSecurity: "row-level security",
  partitionBy: "partitions",
};
const ofIndexes = {
  fillFactor: "fill factor",
  invisible: "visibility",
  disabled: "disabling",
  nulls: "order of nulls",
  collation: "collation",
};

function said(options: ObjectValue, labels: Record<string, string>): [string, Span][] {
  return Object.entries(labels).flatMap(([key, label]): [string, Span][] => {
    const given = present(options.entries.get(key));
    return given && (given.kind !== "literal" || given.value) ? [[label, given.at]] : [];
  });
}

export function omissionsIn(tables: Table[]): Omission[] {
  return tables.flatMap(({ name, origin, indexes, uniques }) => {
    if (origin?.role !== "entity") return [];
    const { options, classDecorators } = origin.entity;
    const triggers = classDecorators.filter((decorator) => decorator.name === "Trigger");
    const parts = [...said(options, ofEntities), ...triggers.map(({ at }): [string, Span] => ["trigger", at])];
    for (const index of [...indexes, ...uniques]) {
      const own = index.origin?.constraint?.options;
      const columns = own?.entries.get("columns");
      const details = columns?.kind === "array" ? columns.items.map((item) => asOptions(item, item.at)) : [];
      for (const [label, at] of (own ? [own, ...details] : []).flatMap((each) => said(each, ofIndexes)))
        parts.push([`${label} in the index \`${index.name}\``, at]);
    }
    return parts.map(([label, at]) => ({
      what: `the ${label} of table \`${name}\``,
      cause: unknown("only MikroORM writes this", at),
    }));
  });
}
