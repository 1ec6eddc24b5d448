/** What MikroORM is told to leave alone in a database, and what it cannot tell apart there. */
import type { Value } from "../../model/facts";
import { escapeRegExp } from "../../model/names";
import type { ImpliedColumn, ImpliedTable, Leeway, NamePattern } from "../../model/schema";
import { ifKnown } from "../../model/unknown";
import { asOptions, present } from "../../model/values";
import { namesIn } from "./read/options";
import { setting, type SchemaContext } from "./schema/context";

const ignorable: Record<string, string[] | undefined> = {
  type: ["type", "length", "precision"],
  default: ["default"],
  extra: ["onUpdate"],
  collation: ["collation"],
};

/** On SQLite it reads a column's type as the one that it would have written. */
const sqliteTypes = [
  ["text", "varchar", "character varying", "char", "character", "uuid"],
  ["integer", "int", "smallint", "tinyint", "boolean"],
  ["real", "float"],
  ["numeric", "decimal"],
];

const anything: NamePattern = { source: "", flags: "" };

export function withLeeway(context: SchemaContext, table: ImpliedTable): ImpliedTable {
  const { platform } = context;
  const isSqlite = platform.id === "sqlite";
  const leeway: Leeway = {
    columns: skippedColumns(context, table),
    // On SQLite it makes up the name of each foreign key that it reads, and reads no UNIQUE clause.
    names: isSqlite ? ["primary-key", "foreign-key"] : ["primary-key"],
    undeclared: isSqlite ? ["unique"] : [],
    sameTypes: isSqlite ? sqliteTypes : undefined,
    uniqueIndexes: platform.hasUniqueConstraints,
    ordersEnums: !platform.hasNativeEnums,
  };
  const skipped = patternsIn(
    context,
    setting(context, "schemaGenerator", table.kind === "view" ? "skipViews" : "skipTables"),
  );
  const isKept = (name: unknown): boolean => !surelyMatches(leeway.columns!, name);
  return {
    leeway,
    ...table,
    managed: !namesOf(context, table).some((name) => surelyMatches(skipped, name)),
    // MikroORM makes neither a skipped column nor its foreign key.
    columns: table.columns.filter(({ name }) => isKept(name)).map(withIgnored),
    foreignKeys: table.foreignKeys.filter(({ columns }) => ifKnown(columns)?.every(isKept) ?? true),
  };
}

function surelyMatches(patterns: NamePattern[], name: unknown): boolean {
  return (
    typeof name === "string" && patterns.some((it) => it !== anything && new RegExp(it.source, it.flags).test(name))
  );
}

function withIgnored(column: ImpliedColumn): ImpliedColumn {
  const property = column.origin?.property;
  if (!property?.options.entries.has("ignoreSchemaChanges")) return column;
  const names = ifKnown(namesIn(property, "ignoreSchemaChanges")) ?? Object.keys(ignorable);
  return { leeway: names.flatMap((name) => ignorable[name] ?? []), ...column };
}

function namesOf({ platform }: SchemaContext, table: ImpliedTable): string[] {
  const [name, schema = platform.defaultSchema] = [ifKnown(table.name), ifKnown(table.schema)];
  return name === undefined ? [] : schema === undefined ? [name] : [name, `${schema}.${name}`];
}

function skippedColumns(context: SchemaContext, table: ImpliedTable): NamePattern[] {
  const { entries } = asOptions(setting(context, "schemaGenerator", "skipColumns"), context.options.at);
  return patternsIn(
    context,
    namesOf(context, table)
      .map((name) => entries.get(name))
      .find(Boolean),
  );
}

/** A name that is out of sight may be any. */
function patternsIn({ source }: SchemaContext, given: Value | undefined): NamePattern[] {
  const list = present(given);
  if (!list) return [];
  if (list.kind !== "array" || list.rest) return [anything];
  return list.items.map((item) => {
    if (item.kind === "literal") return { source: `^${escapeRegExp(String(item.value))}$`, flags: "i" };
    const text = source.codeOf(item.at.file)?.text.slice(item.at.start, item.at.end) ?? "";
    const [, pattern, flags = ""] = /^\/(.+)\/([a-z]*)$/.exec(text) ?? [];
    return pattern !== undefined && isHarmless(pattern, flags) ? { source: pattern, flags } : anything;
  });
}

/** A repeated group can take exponential time to match. */
function isHarmless(pattern: string, flags: string): boolean {
  try {
    return !/\)[*+{]/.test(new RegExp(pattern, flags).source);
  } catch {
    return false;
  }
}
