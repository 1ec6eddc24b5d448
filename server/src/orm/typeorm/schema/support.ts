/** What TypeORM creates beside the entities' tables: extensions, and its record of views and computed columns. */
import type { Ddl } from "../../../db/ddl";
import { emptyTable, type Column, type Omission, type Table } from "../../../model/schema";
import { isUnknown } from "../../../model/unknown";
import { textOption } from "../../../model/values";
import type { SchemaSupport } from "../../unit-model";
import type { MetadataRow } from "../drivers/driver";
import type { SchemaContext } from "./context";
import { unitSchemaOf } from "./table-names";

type Row = MetadataRow & { type: string; value: string };

export function supportFor(context: SchemaContext, tables: Table[], ddl: Ddl): SchemaSupport {
  const needed = [...new Set(context.driver.extensionsFor?.(tables, context))];
  const omissions = needed.filter(isUnknown).map((cause): Omission => ({ what: "an extension", cause }));
  const extensions = needed.filter((name) => typeof name === "string");
  const rows = tables.flatMap((table) => metadataRowsOf(context, table, ddl));
  const without: SchemaSupport = { extensions, tables: [], rows: [], omissions };
  if (rows.length === 0) return without;

  const name = textOption(context.options, "metadataTableName") ?? "typeorm_metadata";
  const schema = unitSchemaOf(context);
  if (isUnknown(name) || isUnknown(schema)) {
    omissions.push({ what: "TypeORM's record of views and computed columns", cause: [name, schema].find(isUnknown)! });
    return without;
  }
  const table: Table = { ...emptyTable<never>("table", name), schema, columns: metadataColumns(context) };
  context.driver.finishTable(table, context);
  return { ...without, tables: [table], rows: rows.map((row) => insertInto(table, row, ddl)) };
}

/** TypeORM compares these texts with the mapping's, and drops and creates again what has none. */
function metadataRowsOf(context: SchemaContext, table: Table, ddl: Ddl): Row[] {
  const row = (type: string, value: string, column?: Column): Row => ({
    type: ddl.literal(type),
    ...context.driver.metadataRow(table, column, ddl, context),
    value: ddl.literal(value),
  });
  if (table.kind === "view") return [row(table.materialized ? "MATERIALIZED_VIEW" : "VIEW", table.definition ?? "")];
  return table.columns.flatMap((column) =>
    column.computed ? [row("GENERATED_COLUMN", column.computed.expression, column)] : [],
  );
}

function metadataColumns({ driver }: SchemaContext): Column[] {
  const names = ["type", "database", "schema", "table", "name"];
  return [
    ...names.map((name) => ({ name, ...driver.metadataTextType, nullable: name !== "type" })),
    { name: "value", type: "text", nullable: true },
  ];
}

function insertInto(table: Table, row: Row, ddl: Ddl): string {
  const cells = Object.entries(row).filter(([, value]) => value !== undefined);
  const names = cells.map(([name]) => ddl.qualified({ name })).join(", ");
  return `INSERT INTO ${ddl.qualified(table)} (${names}) VALUES (${cells.map(([, value]) => value).join(", ")})`;
}
