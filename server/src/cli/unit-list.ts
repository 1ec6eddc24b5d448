import type { UnitSummary } from "../workspace/api";
import { count, displayPath, tell } from "./terminal";

/** For a command that needs one unit, and found several. */
export function listUnits(units: UnitSummary[]): void {
  const namesDiffer = new Set(units.map(({ name }) => name)).size === units.length;
  const how = namesDiffer ? "--unit" : "--unit, or by naming its folder";
  tell(`error: There are ${units.length} units with different schemas. Choose one with ${how}:`);
  for (const { name, dialect, entities, root } of units) {
    const size = count(entities.length, "entity", "entities");
    tell(`  ${name} (${dialect ?? "no dialect"}, ${size}, in ${displayPath(root)})`);
  }
}
