import type { DialectId } from "../../../model/schema";
import type { Driver } from "./driver";
import { mariadb, mysql } from "./mysql";
import { postgres } from "./postgres";
import { sqlite } from "./sqlite";

const drivers = new Map<DialectId, Driver>([
  ["sqlite", sqlite],
  ["postgres", postgres],
  ["mysql", mysql],
  ["mariadb", mariadb],
]);

/**
 * Names and keys do not depend on the database, so a unit without a dialect is mapped as for SQLite.
 * Between MySQL and MariaDB, TypeORM goes by the data source's `type`, whichever of them the server is.
 */
export function driverFor(dialect: DialectId | undefined, type?: unknown): Driver {
  const kin = [mysql, mariadb];
  const driver = (dialect && drivers.get(dialect)) ?? sqlite;
  return (kin.includes(driver) && kin.find(({ optionTypes }) => optionTypes.includes(type as string))) || driver;
}

/** The dialect of a data source's `type`. */
export function dialectOfType(type: unknown): DialectId | undefined {
  return [...drivers].find(([, driver]) => driver.optionTypes.includes(type as string))?.[0];
}
