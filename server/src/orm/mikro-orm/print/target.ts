/** The MikroORM that the code is for: its version, and the names that it gives by itself. */
import { dialectById } from "../../../db/dialects";
import type { Drafts, EntityDraft, ExistingEntity, PrintOptions, TableRef } from "../../../model/draft";
import type { Schema, Table } from "../../../model/schema";
import { ifKnown } from "../../../model/unknown";
import { textOf } from "../../../model/values";
import type { ConstraintKind } from "../naming";
import { corePackage } from "../packages";
import { platformFor } from "../platforms/platforms";
import type { SchemaContext } from "../schema/context";
import { constraintName } from "../schema/names";
import { decoratorFor } from "../spelling/imports";

export interface Target extends Pick<SchemaContext, "isV7" | "dialect" | "platform" | "naming" | "options"> {
  live: Schema;
  /** Where a file takes its decorators from. */
  decoratorsFor(file: string): string;
  /** Whether an entity is a schema, and so no type. */
  isSchema(entity: ExistingEntity): boolean;
}

/** What printing one entity needs to know about the others. */
export interface PrintContext {
  options: PrintOptions;
  target: Target;
  entity(className: string): EntityDraft;
  /** The class of a link table that MikroORM would make in another way. */
  pivotOf(table: Table): EntityDraft | undefined;
}

export function targetOf({ dialect, live }: Pick<Drafts, "dialect" | "live">, unit: SchemaContext): Target {
  return {
    live,
    isV7: unit.isV7,
    dialect: dialectById(unit.info.dialect ?? dialect)!,
    platform: platformFor(dialect),
    naming: unit.naming,
    options: unit.options,
    isSchema: ({ file, className: name }) => unit.entity({ file, name })?.decorator.standsFor !== undefined,
    decoratorsFor: (file) => (unit.isV7 ? decoratorFor(unit, file, "Entity").module : corePackage),
  };
}

export function usualName(target: Target, table: Table, columns: string[], kind: ConstraintKind): string | undefined {
  return ifKnown(constraintName(target, table.name, columns, kind));
}

/** Undefined where the table would be in its schema anyway. */
export function schemaOf({ schema }: TableRef, { live, options, platform }: Target): string | undefined {
  const usual = ifKnown(textOf(options.entries.get("schema"))) ?? platform.defaultSchema ?? live.defaultSchema;
  return schema === usual ? undefined : schema;
}

/** With its schema only where that needs saying. */
export function placed(table: Table, target: Target): Table {
  return { ...table, schema: schemaOf(table, target) };
}
