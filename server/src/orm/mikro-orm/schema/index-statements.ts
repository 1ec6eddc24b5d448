/** Indexes that are made by SQL of their own: an `expression`, a path into JSON, or PostgreSQL's full text. */
import type { ImpliedTable, Index } from "../../../model/schema";
import { isUnknown, type Maybe, type Unknown } from "../../../model/unknown";
import type { SchemaContext } from "./context";

const identifier = String.raw`(?:"[^"]+"|\x60[^\x60]+\x60|\w+)`;
const start = String.raw`^\s*create\s+(unique\s+)?index\s+(?:concurrently\s+)?(?:if\s+not\s+exists\s+)?(?!on\s)(${identifier})`;
const namePattern = new RegExp(String.raw`${start}|\badd\s+(?:constraint|(?:\w+\s+)?index)\s+(${identifier})`, "i");
const plainPattern = new RegExp(
  String.raw`${start}\s+on\s+\S+?\s*(?:\susing\s+(\w+)\s*)?\(([^()]+)\)\s*(?:where\s+(.*?))?[\s;]*$`,
  "is",
);

function unquoted(name: string): string {
  return name.trim().replace(/^["`](.*)["`]$/, "$1");
}

/** One over plain columns is compared like any other. Of the rest only the name is, as MikroORM does. */
export function indexMadeBy(table: ImpliedTable, name: Maybe<string>, statement: Maybe<string>): Index<Unknown> {
  const byName: Index<Unknown> = { name, statement, columns: [], unique: false, managed: false };
  if (isUnknown(statement)) return byName;
  const [, unique, created, added] = namePattern.exec(statement) ?? [];
  const written = created ?? added;
  const named = { ...byName, name: written ? unquoted(written) : name, unique: unique !== undefined };
  const [, , , method, list, where] = plainPattern.exec(statement) ?? [];
  const columns = list?.split(",").map(unquoted);
  if (!columns?.every((each) => table.columns.some((column) => column.name === each))) return named;
  const kind = method?.toLowerCase();
  return { ...named, columns, where, method: kind === "btree" ? undefined : kind, managed: undefined };
}

interface Wanted {
  name: string;
  columns: string[];
  unique: boolean;
  where?: string;
  /** The type that MySQL is to give a value in JSON. */
  returning?: string;
}

function createIndex({ dialect }: SchemaContext, table: ImpliedTable, index: Wanted, parts: string): Maybe<string> {
  const { name, schema } = table;
  if (isUnknown(name) || isUnknown(schema)) return [name, schema].find(isUnknown)!;
  const on = dialect.ddl.qualified({ name, schema });
  const where = index.where ? ` where ${index.where}` : "";
  return `create ${index.unique ? "unique " : ""}index ${dialect.quote(index.name)} on ${on} ${parts}${where}`;
}

export function jsonIndexStatement(context: SchemaContext, table: ImpliedTable, index: Wanted): Maybe<string> {
  const { dialect, platform } = context;
  const parts = index.columns.map((column) => {
    const [root = "", ...path] = column.split(".");
    return path.length === 0 ? dialect.quote(root) : `(${platform.jsonValue(root, path, index.returning)})`;
  });
  return createIndex(context, table, index, `(${parts.join(", ")})`);
}

export function fullTextStatement(context: SchemaContext, table: ImpliedTable, index: Wanted): Maybe<string> {
  const text = index.columns.map(context.dialect.quote).join(" || ' ' || ");
  const isVector =
    index.columns.length === 1 &&
    table.columns.some(({ name, type }) => name === index.columns[0] && type === "tsvector");
  return createIndex(context, table, index, `using gin (${isVector ? text : `to_tsvector('simple', ${text})`})`);
}
