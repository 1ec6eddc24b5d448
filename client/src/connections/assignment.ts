/** Which units are checked against which connection. */
import { window, type QuickPickItem } from "vscode";
import type { UnitInfo } from "../../../server/src/protocol";
import { ask, runSteps, type Answer, type Position } from "../commands/steps";
import type { Server } from "../server";
import { unitFolder, count, withoutIcons } from "../wording";
import { connectionItem, pickConnection, type Target } from "./pick";
import type { SavedConnections } from "./saved-connections";

const TITLE = "Assign Connection";

/** From a connection it asks for units, and from a unit for a connection. */
export async function assignConnection(
  server: Server,
  saved: SavedConnections,
  target?: Target & { unit?: string },
): Promise<void> {
  if (target?.unit === undefined) await chooseUnits(server, saved, target);
  else await chooseConnection(server, saved, target.unit);
  await server.sendEditorState();
}

async function chooseUnits(server: Server, saved: SavedConnections, target: Target | undefined): Promise<void> {
  const choice = { title: TITLE, offers: () => true, ifNone: "There is no connection to assign." };
  const connection = await pickConnection(server, target, choice);
  if (!connection) return;
  const { id, label } = connection;
  const assigned = saved.find(id)?.units ?? [];
  const units = await assignableUnits(server, id, assigned);
  if (units.length === 0) return void window.showInformationMessage("There is no other unit to assign it to.");
  await runSteps([
    async (position) => {
      const chosen = await askForUnits(server, label, units, assigned, { ...position, step: 0, totalSteps: 0 });
      if (!Array.isArray(chosen)) return undefined;
      await saved.save({ id, units: chosen });
      return "next";
    },
  ]);
}

/** A unit that names the connection itself cannot be taken from it. */
export async function assignableUnits(server: Server, connection: string, assigned: string[]): Promise<UnitInfo[]> {
  const units = await server.request("entityLens/units", {});
  return units.filter((unit) => unit.connection !== connection || assigned.includes(unit.id));
}

/** A ticked unit that is not listed stays, since it may be on another branch. */
export function askForUnits(
  server: Server,
  database: string,
  units: UnitInfo[],
  ticked: string[],
  position: Position,
): Promise<Answer<string[]>> {
  const items = units.map((unit) => {
    const current = server.connections.find(({ id }) => id === unit.connection);
    const size = count(unit.entities.length, "entity", "entities");
    const description = withoutIcons(current ? `${size}, now checked against ${current.label}` : size);
    return { id: unit.id, label: withoutIcons(unit.name), description, detail: withoutIcons(unitFolder(unit)) };
  });
  const picker = Object.assign(window.createQuickPick<(typeof items)[number]>(), {
    title: `Check which entities against ${database}?`,
    placeholder: "Tick none to only browse it",
    canSelectMany: true,
    items,
  });
  picker.selectedItems = items.filter(({ id }) => ticked.includes(id));
  const unlisted = ticked.filter((id) => !units.some((unit) => unit.id === id));
  return ask(picker, position, () => [...unlisted, ...picker.selectedItems.map(({ id }) => id)]);
}

async function chooseConnection(server: Server, saved: SavedConnections, unit: string): Promise<void> {
  const items: (QuickPickItem & { id?: string })[] = server.connections.map((connection) => ({
    id: connection.id,
    ...connectionItem(connection, connection.units.includes(unit) ? "check" : "database"),
  }));
  if (saved.list().some(({ units }) => units.includes(unit))) {
    items.push({ label: "$(discard) Take It Back", description: "Use what the project names, if anything" });
  }
  if (items.length === 0) return void window.showInformationMessage("There is no connection to assign.");
  const picked = await window.showQuickPick(items, { title: TITLE, placeHolder: "Check these entities against…" });
  if (!picked) return;
  const { id } = picked;
  await (id === undefined ? saved.unassign(unit) : saved.save({ id, units: [...(saved.find(id)?.units ?? []), unit] }));
}

/** A connection that was added before the package had entities had no unit to be given to. */
export async function assignNewUnits(
  server: Server,
  saved: SavedConnections,
  id: string,
  uris: string[],
): Promise<void> {
  const connection = saved.find(id);
  if (!connection) return;
  const units = (await server.request("entityLens/units", {}))
    .filter((unit) => !unit.connection && unit.entities.some(({ uri }) => uris.includes(uri)))
    .map((unit) => unit.id);
  await saved.save({ id, units: [...connection.units, ...units] });
  await server.sendEditorState();
}
