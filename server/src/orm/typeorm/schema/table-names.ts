import type { Entity } from "../../../model/entity";
import type { ObjectValue } from "../../../model/facts";
import { isUnknown, unknown, type Maybe } from "../../../model/unknown";
import { option, textOption } from "../../../model/values";
import type { SchemaContext } from "./context";

export interface TableName {
  name: Maybe<string>;
  /** Without the unit's `entityPrefix`, as link tables use it. */
  bare: Maybe<string>;
  schema: Maybe<string | undefined>;
}

export function tableNameOf(context: SchemaContext, entity: Entity): TableName {
  const root = context.rootOf(entity);
  const bare = context.naming("tableName", root.name, root.tableName?.value);
  return prefixed(context, bare, schemaIn(context, root.options) ?? unitSchemaOf(context));
}

export function unitSchemaOf({ driver, options }: SchemaContext): Maybe<string | undefined> {
  return driver.schemaOption === "schema" ? textOption(options, "schema") : undefined;
}

export function schemaIn(context: SchemaContext, options: ObjectValue): Maybe<string | undefined> {
  const { schemaOption, attachesFiles } = context.driver;
  if (schemaOption) return textOption(options, schemaOption);
  // Without a dialect, `database` may as well be meant for a server.
  const file = attachesFiles && context.info.dialect ? textOption(options, "database") : undefined;
  if (file === undefined || file === textOption(context.options, "database")) return undefined;
  return isUnknown(file)
    ? file
    : unknown(`TypeORM attaches the file "${file}" at run time`, option(options, "database")!.at);
}

export function prefixed(context: SchemaContext, bare: Maybe<string>, schema: TableName["schema"]): TableName {
  const prefix = textOption(context.options, "entityPrefix");
  const name =
    prefix === undefined ? bare : isUnknown(prefix) ? prefix : context.naming("prefixTableName", prefix, bare);
  return { name, bare, schema };
}
