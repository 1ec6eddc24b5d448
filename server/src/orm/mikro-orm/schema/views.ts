import type { Entity } from "../../../model/entity";
import { emptyTable, type ImpliedTable } from "../../../model/schema";
import { mapKnown, unknown, type Unknown } from "../../../model/unknown";
import { asOptions, flagOption, option } from "../../../model/values";
import type { SchemaContext } from "./context";
import { sqlOf } from "./sql-text";

/** A view's columns get their types from its query. */
export function asView(context: SchemaContext, table: ImpliedTable, { options, nameAt }: Entity): ImpliedTable {
  const view = option(options, "view")!;
  const materialized = view.kind === "object" && flagOption(asOptions(view, view.at), "materialized");
  const keys = [...table.uniques, ...(table.primaryKey ? [table.primaryKey] : [])];
  const query = option(options, "expression")!;
  const definition =
    query.kind === "function" && query.returns.kind !== "literal"
      ? unknown("the view's query is built at run time", nameAt)
      : sqlOf(context, query);
  return {
    ...table,
    ...emptyTable<Unknown>("view", table.name),
    columns: table.columns.map(({ name, origin }) => ({ name, type: "", nullable: true, origin })),
    primaryKey: undefined,
    indexes: materialized
      ? [
          ...table.indexes,
          ...keys.map((key) => ({ name: key.name!, columns: key.columns, unique: true, origin: key.origin })),
        ]
      : [],
    definition: mapKnown(definition, (text) => text.trim()),
    materialized,
  };
}
