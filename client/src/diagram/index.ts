import { window } from "vscode";
import type { DiagramChoices, EntityKey, TableName } from "../../../server/src/protocol";
import { unitItem, unitsWithEntities } from "../commands/unit-pick";
import type { Feature, Services } from "../feature";
import type { Server } from "../server";
import { withoutIcons } from "../wording";
import { openPanel, type DiagramPanel } from "./panel";

/** A node of either view. */
interface Clicked {
  unit?: string;
  entity?: EntityKey;
  connection?: string;
  table?: TableName;
}

type Subject = Pick<DiagramChoices, "of" | "around">;

/** A unit or a database has one panel, which shows the whole or a neighbourhood. */
export function startDiagram(services: Services): Feature<"entityLens.showDiagram"> {
  const panels = new Map<string, DiagramPanel>();

  async function showDiagram(clicked?: Clicked): Promise<void> {
    const subject = subjectOf(clicked) ?? (await pickSubject(services.server));
    if (!subject) return;
    const key = JSON.stringify(subject.of);
    if (!panels.has(key))
      panels.set(
        key,
        openPanel(services, subject.of, () => panels.delete(key)),
      );
    panels.get(key)!.show(subject.around);
  }

  return {
    commands: { "entityLens.showDiagram": showDiagram },
    dispose: () => panels.forEach((panel) => panel.dispose()),
  };
}

function subjectOf({ unit, entity, connection, table }: Clicked = {}): Subject | undefined {
  if (entity) return { of: { unit: entity.unit }, around: { entity } };
  if (connection !== undefined) return { of: { connection }, around: table && { table } };
  return unit === undefined ? undefined : { of: { unit } };
}

async function pickSubject(server: Server): Promise<Subject | undefined> {
  const units = await unitsWithEntities(server);
  const databases = server.connections.filter(({ state }) => state === "connected" || state === "stale");
  const items = [
    ...units.map((unit) => ({ of: { unit: unit.id }, ...unitItem(unit) })),
    ...databases.map(({ id, label, dialect }) => ({
      of: { connection: id },
      label: `$(database) ${withoutIcons(label)}`,
      description: `${dialect} · the database's tables`,
    })),
  ];
  if (items.length === 0) throw new Error("There is nothing to draw: no entities, and no connected database.");
  const options = { title: "Show Diagram", placeHolder: "Of which entities, or which database?" };
  const chosen = items.length === 1 ? items[0] : await window.showQuickPick(items, options);
  return chosen && { of: chosen.of };
}
