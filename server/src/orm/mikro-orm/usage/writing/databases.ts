/** How the databases of some units treat transactions. Each answer is no where a database is not known. */
import type { UnitModel } from "../../../unit-model";
import type { Platform } from "../../platforms/platform";
import { platformFor } from "../../platforms/platforms";

function transactionsOf({ info }: UnitModel): Platform["transactions"] | undefined {
  return info.dialect && platformFor(info.dialect).transactions;
}

export function areServers(units: UnitModel[]): boolean {
  return units.every((unit) => transactionsOf(unit)?.isServer === true);
}

export function areFiles(units: UnitModel[]): boolean {
  return units.every((unit) => transactionsOf(unit)?.isServer === false);
}

/** Version 6 can be told to open a file more than once. */
export function sharesOneConnection(units: UnitModel[]): boolean {
  return areFiles(units) && !units.some((unit) => isConfigured(unit, "pool"));
}

/** The level of a transaction that names none. */
export function defaultLevelOf(unit: UnitModel): string | undefined {
  return transactionsOf(unit)?.defaultLevel;
}

export function isConfigured({ environment }: UnitModel, option: string): boolean {
  return environment.options().entries.has(option);
}
