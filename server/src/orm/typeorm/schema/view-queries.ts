/**
 * The SQL of a view whose `expression` is a simple query builder: columns and expressions from entities, joined on
 * conditions that are written out. TypeORM compares this text with the one that it stored, so it is TypeORM's to the
 * letter, and anything else that a builder can do makes it unknown.
 */
import { dialectById } from "../../../db/dialects";
import type { Entity } from "../../../model/entity";
import type { ChainedCall, Value } from "../../../model/facts";
import type { Span } from "../../../model/span";
import { allKnown, isUnknown, unknown, type Maybe, type Unknown } from "../../../model/unknown";
import { flagOption, option, present, textOf } from "../../../model/values";
import { readTarget } from "../read/relations";
import { isAtLeast } from "../../versions";
import type { SchemaContext } from "./context";
import { entityColumns, inTableOrder } from "./joins";
import type { MappedColumn } from "./mapped-column";
import { tableNameOf } from "./table-names";

interface Source {
  alias: string;
  entity: Entity;
  /** The schema, if there is one, and the name. */
  table: string[];
  columns: (MappedColumn & { name: string })[];
  /** From each thing that may follow `alias.` to the column that it means. */
  names: Map<string, string>;
}

interface Query {
  selects: { selection: string; alias?: string }[];
  from?: Source;
  joins: { direction: string; source: Source; condition: string }[];
  where: string[];
  groupBy: string[];
}

/** TypeORM wraps these in a function when it selects them. */
const spatialType = /^(geometry|geography|(multi)?(point|linestring|polygon)|geometrycollection)$/;

export function builtQuery(context: SchemaContext, view: Entity, calls: ChainedCall[], at: Span): Maybe<string> {
  const quote = context.info.dialect && dialectById(context.info.dialect)?.quote;
  if (!quote) return unknown("the view's query depends on the dialect", at);
  const query: Query = { selects: [], joins: [], where: [], groupBy: [] };
  for (const [index, call] of calls.entries()) {
    const followed = (call.name === "createQueryBuilder") === (index === 0) && apply(context, view, query, call);
    if (followed !== true) return followed || unknown(`this use of \`${call.name}\` in a view is not followed`, at);
  }
  if (!query.from || !isPlain(context, query, query.from)) return unknown("the view's query is built at run time", at);
  return print(context, query, query.from, quote);
}

/** False for a call that is not followed. */
function apply(context: SchemaContext, view: Entity, query: Query, { name, args }: ChainedCall): Maybe<boolean> {
  const takesEntity = /^(createQueryBuilder|from|(left|inner)Join)$/.test(name);
  const texts = allKnown(args.slice(takesEntity ? 1 : 0).map(textOf));
  if (isUnknown(texts)) return texts;
  const [first, second] = texts;
  if (name === "createQueryBuilder" && args.length === 0) return true;
  if (first === undefined || texts.length > (/select$|Join$/i.test(name) ? 2 : 1)) return false;
  if (takesEntity) {
    const source = sourceOf(context, view, args[0]!, first);
    if (isUnknown(source)) return source;
    if (name.endsWith("Join")) {
      if (second) query.joins.push({ direction: name.slice(0, -4).toUpperCase(), source, condition: second });
      return second !== undefined;
    }
    if (query.from) return false;
    query.from = source;
    if (name === "createQueryBuilder") query.selects = [{ selection: first }];
    return true;
  }
  if (name === "select") query.selects = [{ selection: first, alias: second }];
  else if (name === "addSelect") query.selects.push({ selection: first, alias: second });
  else if (name === "where") query.where = [first];
  else if (name === "andWhere") query.where.push(query.where.length > 0 ? `AND ${first}` : first);
  else if (name === "orWhere") query.where.push(query.where.length > 0 ? `OR ${first}` : first);
  else if (name === "groupBy") query.groupBy = [first];
  else if (name === "addGroupBy") query.groupBy.push(first);
  else return false;
  return true;
}

function sourceOf(context: SchemaContext, view: Entity, target: Value, alias: string): Maybe<Source> {
  const entity = context.resolve(readTarget(target, view.decorator));
  if (isUnknown(entity)) return entity;
  const { columns, joins, family } = entityColumns(context, context.rootOf(entity));
  const { schema, name } = tableNameOf(context, entity);
  const doubts = [schema, name, ...columns.map((column) => column.name), ...joins.map(({ resolved }) => resolved)];
  const doubt: Unknown | undefined = family.gaps[0]?.cause ?? doubts.find(isUnknown);
  if (doubt) return doubt;
  const known = inTableOrder(columns) as Source["columns"];
  const names = new Map<string, string>();
  for (const { relation, resolved } of joins) {
    const [first] = isUnknown(resolved) ? [] : resolved.columns;
    if (first) names.set(relation.path, first.name as string);
  }
  for (const key of ["name", "propertyName", "path"] as const) {
    for (const column of known) names.set(column[key], column.name);
  }
  const table = (schema === undefined ? [name] : [schema, name]) as string[];
  return { alias, entity, table, columns: known, names };
}

/** Whether TypeORM adds nothing of its own to the query, and so writes it as `print` does. */
function isPlain(context: SchemaContext, { selects, joins, where }: Query, from: Source): boolean {
  const sources = [from, ...joins.map(({ source }) => source)];
  const selections = selects.map(({ selection }) => selection);
  const longest = context.driver.longestName ?? Infinity;
  const isSpecial = ({ role, type }: MappedColumn): boolean =>
    role === "virtual" || isUnknown(type) || spatialType.test(type);
  return (
    selections.length > 0 &&
    new Set(selections).size === selections.length &&
    where.join() !== "1=1" &&
    !present(option(from.entity.options, "orderBy")) &&
    (where.length === 0 || flagOption(context.options, "isolateWhereStatements") === false) &&
    sources.every(
      (source) =>
        source.entity.kind !== "child" &&
        !selections.includes(source.alias) &&
        source.columns.every(
          (column) =>
            (source === from || column.role !== "delete-date") &&
            !(isSpecial(column) && selections.includes(`${source.alias}.${column.path}`)) &&
            `${source.alias}_${column.name}`.length <= longest,
        ),
    )
  );
}

function print(context: SchemaContext, query: Query, from: Source, quote: (name: string) => string): string {
  const sources = [from, ...query.joins.map(({ source }) => source)];
  const tableOf = ({ table, alias }: Source): string => `${table.map(quote).join(".")} ${quote(alias)}`;
  const deleted = from.columns.find(({ role }) => role === "delete-date");
  const conditions = [query.where.join(" ").trim(), deleted && `${from.alias}.${deleted.propertyName} IS NULL`];
  const [condition, second] = conditions.filter(Boolean);
  const sql = [
    `SELECT ${selectList(context, query, sources, quote).join(", ")} FROM ${tableOf(from)}`,
    query.joins.map((join) => ` ${join.direction} JOIN ${tableOf(join.source)} ON ${join.condition}`).join(" "),
    second ? ` WHERE ( ${condition} ) AND ( ${second} )` : condition ? ` WHERE ${condition}` : "",
    query.groupBy.length > 0 ? ` GROUP BY ${query.groupBy.join(", ")}` : "",
  ].join("");
  // A path that touches any other character stays as it is written.
  return sql.trim().replace(/(?<=^|[ =(])([^ =(),.]+)\.([^ =(),]+)(?=$|[ =),])/gm, (written, alias, path) => {
    const column = sources.find((source) => source.alias === alias)?.names.get(path);
    return column === undefined ? written : `${quote(alias)}.${quote(column)}`;
  });
}

/** Plain columns come first, source by source. Before 1.0 they also come in the entity's order. */
function selectList(
  context: SchemaContext,
  query: Query,
  sources: Source[],
  quote: (name: string) => string,
): string[] {
  const rest = new Set(query.selects);
  const columns = sources.flatMap(({ alias, columns: all }) => {
    const chosen = query.selects.flatMap((select) => {
      const column = all.find(({ path }) => `${alias}.${path}` === select.selection);
      return column && rest.delete(select) ? [{ column, as: select.alias ?? `${alias}_${column.name}` }] : [];
    });
    if (!isAtLeast(context.info, 1)) chosen.sort((a, b) => all.indexOf(a.column) - all.indexOf(b.column));
    return chosen.map(({ column, as }) => `${quote(alias)}.${quote(column.name)} AS ${quote(as)}`);
  });
  return [...columns, ...[...rest].map(({ selection, alias }) => selection + (alias ? ` AS ${quote(alias)}` : ""))];
}
