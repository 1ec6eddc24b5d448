import type { Column, Table } from "../../model/schema";
import { type AlteredColumn, differsIn, isRetyped } from "../alter-changes";
import { conversion } from "./alter-conversions";
import { ddl } from "./ddl";
import { MAX_NAME_BYTES, quote } from "./names";

const { literal, qualified } = ddl;

/** The name that `serial` gives its sequence. An ORM may know a generated column by it. */
export function sequenceOf(table: Pick<Table, "schema" | "name">, column: string): { schema?: string; name: string } {
  const parts: [string[], string[]] = [[...table.name], [...column]];
  const size = (letters: string[]): number => Buffer.byteLength(letters.join(""));
  while (size(parts[0]) + size(parts[1]) + "__seq".length > MAX_NAME_BYTES) {
    parts[size(parts[0]) > size(parts[1]) ? 0 : 1].pop();
  }
  return { schema: table.schema, name: `${parts[0].join("")}_${parts[1].join("")}_seq` };
}

export function commentOnColumn(table: Table, { name, comment }: Column): string {
  return `COMMENT ON COLUMN ${qualified(table)}.${quote(name)} IS ${comment ? literal(comment) : "NULL"}`;
}

/** `followsType` is for a column whose enum type is changed under it. */
export function alterColumn(table: Table, change: AlteredColumn, followsType: boolean): string[] {
  const { before, after } = change;
  const name = quote(after.name);
  const alter = (action: string): string => `ALTER TABLE ${qualified(table)} ALTER COLUMN ${name} ${action}`;
  const sequence = qualified(sequenceOf(table, after.name));
  const retyped = isRetyped(change) && !followsType;
  const [was, is] = [before.generation, after.generation];
  const [wasIdentity, isIdentity] = [was, is].map((generation) => generation?.startsWith("identity"));
  const identity = `GENERATED ${is === "identity-always" ? "ALWAYS" : "BY DEFAULT"}`;
  // A default is not converted by USING, so it steps aside for a new type.
  const resetsDefault = differsIn(before, after, ["default"]) || retyped;
  const setsDefault = resetsDefault && after.default !== undefined && !is;
  const startsCounting = is !== undefined && was !== is && !(wasIdentity && isIdentity);
  const counter = `pg_get_serial_sequence(${literal(qualified(table))}, ${literal(after.name)})`;
  return [
    before.computed && !after.computed && alter("DROP EXPRESSION"),
    wasIdentity && !isIdentity && alter("DROP IDENTITY"),
    ...(was === "increment" && is !== was ? [alter("DROP DEFAULT"), `DROP SEQUENCE IF EXISTS ${sequence}`] : []),
    resetsDefault && before.default !== undefined && (retyped || !setsDefault) && alter("DROP DEFAULT"),
    retyped && alter(newType(before, after)),
    retyped && was === "increment" && is === was && `ALTER SEQUENCE IF EXISTS ${sequence} AS ${after.type}`,
    before.nullable !== after.nullable && alter(after.nullable ? "DROP NOT NULL" : "SET NOT NULL"),
    setsDefault && alter(`SET DEFAULT ${after.default}`),
    ...(is === "increment" && was !== is
      ? [
          `CREATE SEQUENCE ${sequence} AS ${after.type} OWNED BY ${qualified(table)}.${name}`,
          alter(`SET DEFAULT nextval(${literal(sequence)})`),
        ]
      : []),
    isIdentity && was !== is && alter(wasIdentity ? `SET ${identity}` : `ADD ${identity} AS IDENTITY`),
    startsCounting && `SELECT setval(${counter}, max(${name})) FROM ${qualified(table)} WHERE ${name} > 0`,
    differsIn(before, after, ["comment"]) && commentOnColumn(table, after),
  ].filter((statement) => typeof statement === "string");
}

function newType(before: Column, after: Column): string {
  const name = quote(after.name);
  const unsized = ddl.columnType({ ...after, length: undefined, precision: undefined, array: undefined });
  const using = after.computed ? name : conversion(name, before, after, unsized);
  const collation = after.collation ? ` COLLATE ${quote(after.collation)}` : "";
  return `TYPE ${declaredType(after)}${collation}${using === name ? "" : ` USING ${using}`}`;
}

export function declaredType(column: Column): string {
  return column.domain ? qualified(column.domain) + (column.array ? "[]" : "") : ddl.columnType(column);
}
