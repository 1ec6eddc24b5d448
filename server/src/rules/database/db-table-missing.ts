import { liveTableOf, type DifferenceOf } from "../../diff/differences";
import type { LiveDatabase } from "../../diff/live";
import type { RelationProperty } from "../../model/entity";
import type { Fix } from "../../model/finding";
import type { ImpliedTable, Origin, Table } from "../../model/schema";
import { ifKnown } from "../../model/unknown";
import type { LinkColumnNames } from "../../orm/spelling";
import type { UnitModel } from "../../orm/unit-model";
import { nearest } from "../nearest";
import { didYouMean, label, offer, type Rule, type RuleFinding } from "../rule";
import { columnsReferring, differencesOf, mainTable, referencedTable, renaming } from "./live-names";

type Missing = DifferenceOf<"table-missing">;

export const dbTableMissing: Rule = {
  id: "db-table-missing",
  summary: "The database has no such table, view or link table.",
  check(entity, { unit, database }) {
    if (!database) return [];
    const all = differencesOf("table-missing", entity, unit, database);
    return all.flatMap((missing) => {
      const { origin } = missing.implied;
      if (!origin) return [];
      if (origin.role === "entity") return [entityTable(missing, origin, unit, database)];
      if (origin.property?.kind === "relation") return linkTable(missing, origin, origin.property, unit, database);
      // The ORM names a table of its own, such as a tree's closure table, after the entity's.
      if (all.some(({ implied }) => implied.origin?.role === "entity")) return [];
      const message = `${absence("table", missing, database)} Queries that \`${entity.name}\` needs it for fail.`;
      return [{ severity: "error", message, at: origin.at, fixes: [] }];
    });
  },
};

function absence(what: string, { name, schema }: Missing, database: LiveDatabase): string {
  const qualified = schema === undefined || database.schema.defaultSchema === undefined ? name : `${schema}.${name}`;
  return `${database.label} has no ${what} \`${qualified}\`.`;
}

function columnsFound(implied: ImpliedTable, live: Table, database: LiveDatabase): number {
  return implied.columns.filter(({ name }) => typeof name === "string" && database.column(live, name)).length;
}

function entityTable(missing: Missing, { entity, at }: Origin, unit: UnitModel, database: LiveDatabase): RuleFinding {
  const { implied, name, schema } = missing;
  const meant = nearest(name, database.tablesIn(schema), (table) => table.name).sort(
    (a, b) => columnsFound(implied, b, database) - columnsFound(implied, a, database),
  );
  return {
    severity: "error",
    message: `${absence(implied.kind, missing, database)} Every query on \`${entity.name}\` fails.${didYouMean(meant[0]?.name)}`,
    at,
    fixes: meant.flatMap((table) =>
      offer(
        `Change to ${table.name}`,
        unit.spelling.renameTable(entity, renaming(name, table.name, "table", database)),
      ),
    ),
  };
}

function linkTable(
  missing: Missing,
  origin: Origin,
  relation: RelationProperty,
  unit: UnitModel,
  database: LiveDatabase,
): RuleFinding[] {
  const ends = [referencedTable(origin, "owner", unit), referencedTable(origin, "inverse", unit)];
  const liveEnds = ends.map((end) => end && liveTableOf(end, database));
  // A default name is made of the two tables' names, so a wrong one of those is the cause.
  if (!relation.linkTable?.name && liveEnds.includes(undefined)) return [];

  const tables = database.tablesIn(missing.schema).filter((table) => !liveEnds.includes(table));
  const keysOf = (table: Table): string[][] => ends.map((end) => columnsReferring(table, end, database));
  const linking = tables.filter((table) => {
    const keys = table.foreignKeys.length === 2 && table.columns.length <= 4 ? keysOf(table) : [[]];
    return keys.every((columns) => columns.length > 0) && new Set(keys.flat()).size === 2;
  });
  const near = nearest(missing.name, tables, (table) => table.name);
  const meant = [...new Set([...near.filter((table) => linking.includes(table)), ...linking, ...near])].slice(0, 3);

  const ownerTable = ifKnown(mainTable(origin.entity, unit)?.name);
  const rename = (table: Table): Fix[] => {
    const name = renaming(missing.name, table.name, "table", database);
    const columns =
      columnsFound(missing.implied, table, database) < missing.implied.columns.length ? soleKeys(keysOf(table)) : {};
    const changes =
      ownerTable === undefined
        ? undefined
        : unit.spelling.renameLinkTable(unit.rootOf(origin.entity), ownerTable, relation, name, columns);
    return offer(`Change to ${table.name}`, changes);
  };
  const message = `${absence("link table", missing, database)} Loading or saving ${label(relation)} fails.`;
  return [
    { severity: "error", message: message + didYouMean(meant[0]?.name), at: origin.at, fixes: meant.flatMap(rename) },
  ];
}

function soleKeys(keys: string[][]): LinkColumnNames {
  const [owner, inverse] = keys.map((columns) => (columns.length === 1 ? columns[0] : undefined));
  return { owner, inverse };
}
