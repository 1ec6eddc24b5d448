import type { DialectId } from "../../../model/schema";
import type { Driver } from "./driver";
import { sqlite } from "./sqlite";

const drivers = new Map<DialectId, Driver>([["sqlite", sqlite]]);

/** Names and keys do not depend on the database, so a unit without a dialect is mapped as for SQLite. */
export function driverFor(dialect: DialectId | undefined): Driver {
  return (dialect && drivers.get(dialect)) ?? sqlite;
}

/** The dialect of a data source's `type`. */
export function dialectOfType(type: unknown): DialectId | undefined {
  return [...drivers].find(([, driver]) => driver.optionTypes.includes(type as string))?.[0];
}
