import { window, type QuickPickItem } from "vscode";
import type { UnitInfo } from "../../../server/src/protocol";
import type { Server } from "../server";
import { unitFolder, unitSummary, withoutIcons } from "../wording";

export async function unitsWithEntities(server: Server): Promise<UnitInfo[]> {
  return (await server.request("entityLens/units", {})).filter(({ entities }) => entities.length > 0);
}

export function unitItem(unit: UnitInfo): QuickPickItem {
  return {
    label: `$(package) ${withoutIcons(unit.name)}`,
    description: withoutIcons(`${unitSummary(unit)} · ${unitFolder(unit)}`),
  };
}

/** Asks only when there are several. */
export async function pickUnit(units: UnitInfo[], title: string): Promise<UnitInfo | undefined> {
  if (units.length === 1) return units[0];
  const items = units.map((unit) => ({ unit, ...unitItem(unit) }));
  return (await window.showQuickPick(items, { title, placeHolder: "For which unit?" }))?.unit;
}
