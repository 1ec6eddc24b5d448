import type { Dialect } from "../../../db/dialect";
import type { Entity, Written } from "../../../model/entity";
import type { DeclarationRef, ObjectValue, Value } from "../../../model/facts";
import type { UnitInfo } from "../../../model/unit";
import { ifKnown, type Maybe } from "../../../model/unknown";
import { asOptions, option, textOf } from "../../../model/values";
import type { Source } from "../../../source/source";
import type { UnitModel } from "../../unit-model";
import type { Naming } from "../naming";
import type { Platform } from "../platforms/platform";
import type { Provider } from "./providers";

/** All that a unit brings to its entities' tables. */
export interface SchemaContext {
  info: UnitInfo;
  /** The ORM's configuration. */
  options: ObjectValue;
  source: Source;
  /** The class as it is written, even where a schema describes it. */
  plainClass: Source["classFact"];
  isV7: boolean;
  /** SQLite's, where `info` has no dialect. */
  dialect: Dialect;
  platform: Platform;
  naming: Naming;
  /** Each that the unit may be using. */
  providers: Provider[];
  entity(ref: DeclarationRef): Entity | undefined;
  rootOf(entity: Entity): Entity;
  childrenOf(root: Entity): Entity[];
  resolve(written: Written<DeclarationRef | string>): Maybe<Entity>;
}

/** For what is asked of finished tables, or of all the entities. */
export interface UnitContext extends SchemaContext {
  unit: UnitModel;
}

/**
 * An option within a group, such as `schemaGenerator`. Applications seldom change these, so a configuration that is
 * only partly in sight is taken to leave them alone.
 */
export function setting({ options }: Pick<SchemaContext, "options">, group: string, name: string): Value | undefined {
  return option(asOptions(options.entries.get(group), options.at), name);
}

/** Without its schema. */
export function migrationsTableOf(context: Pick<SchemaContext, "options">): string {
  const name = ifKnown(textOf(setting(context, "migrations", "tableName"))) ?? "mikro_orm_migrations";
  return name.slice(name.indexOf(".") + 1);
}
