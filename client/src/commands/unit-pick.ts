import { window } from "vscode";
import type { UnitInfo } from "../../../server/src/protocol";
import { unitFolder, unitSummary } from "../views/entities";
import { withoutIcons } from "../wording";

/** Asks only when there are several. */
export async function pickUnit(units: UnitInfo[], title: string): Promise<UnitInfo | undefined> {
  if (units.length === 1) return units[0];
  const items = units.map((unit) => ({
    unit,
    label: `$(package) ${withoutIcons(unit.name)}`,
    description: withoutIcons([unitSummary(unit), unitFolder(unit)].join(" · ")),
  }));
  return (await window.showQuickPick(items, { title, placeHolder: "For which unit?" }))?.unit;
}
