/** Column properties that come and go, and which of them make the primary key. */
import type { NewDecorator } from "../../../model/change";
import { columnsOf, type ColumnProperty, type Property } from "../../../model/entity";
import type { Column } from "../../../model/schema";
import type { Site } from "../../adopter";
import type { Changes } from "../../spelling";
import type { SchemaContext } from "../schema/context";
import { given, optionArgs, together, type Options } from "../../options";
import { decoratorBeside, renameDecorator } from "../spelling/decorators";
import { fitsGeneratedKey, formOf, isUsualKeyType, primaryKeyName, type ColumnForm } from "./column-forms";
import { alterOptions, unlessDefault } from "./options";
import { loadedType } from "../../property-types";

export function addColumn(context: SchemaContext, site: Site, name: string, live: Column): Changes {
  const { entity } = site;
  const isPrimary = site.live.primaryKey?.columns.includes(live.name) ?? false;
  const column = isPrimary ? { ...live, nullable: false } : live;
  const form = formOf(context, site, column);
  const isView = entity.kind === "view";
  // A type that TypeORM lacks would be the next difference, and its migration would change the column.
  if (form.type.approximate && !isView) return undefined;
  const named = { name: unlessDefault(column.name, context.naming("columnName", name, undefined, [])) };
  const decorator = isView
    ? decoratorBeside(entity.decorator, "ViewColumn", ...optionArgs(named))
    : columnDecorator(context, site, { ...form, options: { ...named, ...form.options } }, isPrimary);
  const loaded = loadedType(column, isView ? { ...form.type, holds: form.type.holdsInView } : form.type);
  const type = column.nullable && loaded[0] !== "unknown" ? [...loaded, " | null"] : loaded;
  return [{ kind: "add-member", on: entity.nameAt, place: "last", member: { name, type, decorators: [decorator] } }];
}

function columnDecorator(context: SchemaContext, site: Site, form: ColumnForm, isPrimary: boolean): NewDecorator {
  const { type, strategy } = form;
  const { decorator } = site.entity;
  const options: Options = { ...form.options, generated: strategy };
  if (!isPrimary) return decoratorBeside(decorator, "Column", ...optionArgs(options));
  options.primaryKeyConstraintName = primaryKeyName(context, site);
  if (!strategy || !fitsGeneratedKey(strategy, type.name, Object.keys(given(options))))
    return decoratorBeside(decorator, "PrimaryColumn", ...optionArgs(options));
  const written = isUsualKeyType(context, strategy, type.name) ? undefined : type.name;
  const args = optionArgs({ ...options, type: written, generated: undefined });
  return decoratorBeside(
    decorator,
    "PrimaryGeneratedColumn",
    ...(strategy === "increment" ? args : [strategy, ...args]),
  );
}

export function removeProperty({ member }: Property): Changes {
  return member.kind === "field" ? [{ kind: "remove-member", on: member.nameAt }] : undefined;
}

export function setPrimaryKey(context: SchemaContext, site: Site, keyColumns: ColumnProperty[]): Changes {
  const name = primaryKeyName(context, site);
  const leaving = columnsOf(site.entity).filter((column) => column.primary !== false && !keyColumns.includes(column));
  return together(...keyColumns.map((column) => enterKey(column, name)), ...leaving.map(leaveKey));
}

function enterKey(column: ColumnProperty, primaryKeyConstraintName: string | undefined): Changes {
  if (column.primary === true) return alterOptions(column, { primaryKeyConstraintName });
  // Only `@Column` heeds `unique`.
  if (column.decorator.name !== "Column" || column.options.entries.has("unique"))
    return alterOptions(column, { primary: true, nullable: undefined, primaryKeyConstraintName });
  return together(
    renameDecorator(column.decorator, "PrimaryColumn"),
    alterOptions(column, { nullable: undefined, primaryKeyConstraintName }),
  );
}

function leaveKey(column: ColumnProperty): Changes {
  const { name, args } = column.decorator;
  const unkeyed = { primary: undefined, primaryKeyConstraintName: undefined };
  if (name === "PrimaryColumn")
    return together(renameDecorator(column.decorator, "Column"), alterOptions(column, unkeyed));
  if (name !== "PrimaryGeneratedColumn") return alterOptions(column, unkeyed);
  if (args[0]?.kind === "literal") return undefined;
  return together(
    renameDecorator(column.decorator, "Column"),
    alterOptions(column, { ...unkeyed, generated: "increment" }),
  );
}
