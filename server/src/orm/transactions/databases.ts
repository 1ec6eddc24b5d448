/** Isolation levels, and the databases that a message about them names. */
import { dialectById } from "../../db/dialects";
import type { UnitModel } from "../unit-model";

/** From the weakest to the strictest. */
const isolationLevels = ["READ UNCOMMITTED", "READ COMMITTED", "REPEATABLE READ", "SERIALIZABLE"];

export function databaseLabel(units: UnitModel[]): string {
  const labels = units.flatMap(({ info }) => (info.dialect && dialectById(info.dialect)?.label) ?? []);
  return [...new Set(labels)].join(" or ");
}

/** The levels that a transaction may run at, in words, if each is surely weaker than the one wanted. */
export function weakerThan(wanted: string, levels: (string | undefined)[]): string | undefined {
  const isWeaker = (level = ""): boolean =>
    isolationLevels.includes(level) && isolationLevels.indexOf(level) < isolationLevels.indexOf(wanted);
  return levels.every(isWeaker) ? [...new Set(levels)].map((level) => `\`${level}\``).join(" or ") : undefined;
}
