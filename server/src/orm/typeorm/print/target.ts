/** The TypeORM that the code is for: its versions, and the names that it gives by itself. */
import type { Drafts, TableRef } from "../../../model/draft";
import type { UnitInfo } from "../../../model/unit";
import { ifKnown, isUnknown } from "../../../model/unknown";
import { textOption } from "../../../model/values";
import { supportedTypes } from "../columns/supported-types";
import type { Driver } from "../drivers/driver";
import { driverFor } from "../drivers/drivers";
import { ask, defaultStrategy, type Strategy } from "../naming/strategies";
import type { SchemaContext } from "../schema/context";
import { unitSchemaOf } from "../schema/table-names";
import { isAtLeast } from "../../versions";

type Version = [major: number, minor?: number, patch?: number];

export interface Target {
  driver: Driver;
  /** Whether every version that the code is for is at least this one. */
  isAtLeast(...version: Version): boolean;
  /** Whether every one is older. */
  isBefore(...version: Version): boolean;
  hasType(name: string): boolean;
  /** Undefined where the strategy's answer is not known, or differs between the versions. */
  name<M extends keyof Strategy>(method: M, ...args: Parameters<Strategy[M]>): string | undefined;
  prefix?: string;
  /** Where a table is looked for when its entity does not say. Undefined when that is not known. */
  schema?: string;
  /** The default that a generated UUID gets. */
  uuidCall: string;
}

/** Code for an unknown version must suit both. */
const judgedVersions: UnitInfo["ormVersion"][] = [
  [0, 3, 31],
  [1, 1, 4],
];

export function targetOf({ dialect, live }: Drafts, unit?: SchemaContext): Target {
  const versions = unit?.info.ormVersion ? [unit.info.ormVersion] : judgedVersions;
  const infos = versions.map((ormVersion): UnitInfo => ({ name: "", root: "", orm: "typeorm", ormVersion, dialect }));
  const types = infos.map((info) => new Set(supportedTypes(dialect, info)));
  const strategies = infos.map((info) => defaultStrategy(!isAtLeast(info, 1)));
  const setting = (name: string): string | undefined => unit && ifKnown(textOption(unit.options, name));
  const driver = driverFor(dialect, setting("type"));
  const schema = unit && unitSchemaOf({ ...unit, driver });
  return {
    driver,
    isAtLeast: (...version) => infos.every((info) => isAtLeast(info, ...version)),
    isBefore: (...version) => infos.every((info) => !isAtLeast(info, ...version)),
    hasType: (name) => types.every((known) => known.has(name)),
    name(method, ...args) {
      if (unit) return ifKnown(unit.naming(method, ...(args as never)));
      const [first, ...others] = strategies.map((strategy) => ask(strategy, method, args));
      return others.every((name) => name === first) ? ifKnown(first) : undefined;
    },
    prefix: setting("entityPrefix"),
    // A schema that comes from the environment is most likely the one that the connection is in.
    schema: isUnknown(schema) ? live.defaultSchema : (schema ?? live.defaultSchema),
    uuidCall: setting("uuidExtension") === "pgcrypto" ? "gen_random_uuid()" : "uuid_generate_v4()",
  };
}

/** A table's name without the data source's `entityPrefix`. Undefined when it lacks the prefix. */
export function bareNameOf({ name }: TableRef, target: Target): string | undefined {
  const { prefix } = target;
  if (prefix === undefined) return name;
  const [before, after] = (target.name("prefixTableName", prefix, "\0") ?? `${prefix}\0`).split("\0");
  if (after === undefined || !name.startsWith(before!) || !name.endsWith(after)) return undefined;
  return name.slice(before!.length, name.length - after.length) || undefined;
}

/** The option that puts a table in its schema, unless it would be there anyway. */
export function schemaOption({ schema }: TableRef, target: Target, usual = target.schema): Record<string, string> {
  const key = target.driver.schemaOption;
  return key && schema !== undefined && schema !== usual ? { [key]: schema } : {};
}
