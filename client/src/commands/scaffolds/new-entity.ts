import { Uri } from "vscode";
import type { ScaffoldChoices } from "../../../../server/src/protocol";
import type { Server } from "../../server";
import type { UnitNode } from "../../views/entities";
import { applyScaffold } from "./apply";
import { askForClass, type Unit } from "./class-questions";
import { interview } from "./questions";

/** `clicked` is a folder of the Explorer, or a node of the Entities view. */
export async function newEntity(server: Server, clicked?: Uri | Partial<UnitNode>): Promise<void> {
  const folder = clicked instanceof Uri ? clicked : undefined;
  const all = await server.request("entityLens/scaffoldUnits", { folder: folder?.toString() });
  if (all.length === 0) throw new Error("Open a folder to create an entity in.");
  const own = all.filter(({ id }) => !(clicked instanceof Uri) && id === clicked?.unit);

  // Going back asks for them again, and the answers that it repeats are places in these lists.
  const known = new Map<Unit, Promise<ScaffoldChoices>>();
  function choicesOf(unit: Unit): Promise<ScaffoldChoices> {
    if (!known.has(unit)) known.set(unit, server.request("entityLens/scaffoldChoices", { unit: unit.id }));
    return known.get(unit)!;
  }
  const setting = { server, folder, choicesOf, units: own.length > 0 ? own : all };
  const params = await interview("New Entity", (ask) => askForClass(ask, setting));
  if (!params) return;
  await applyScaffold(
    server,
    await server.request("entityLens/planNewClass", params),
    params.wanted.name,
    "symbol-class",
  );
}
