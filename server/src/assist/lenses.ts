import type { Lens } from "../model/information";
import { mainTable } from "../orm/entities";
import { qualifiedName, type Subject } from "./mapped";
import { syncStateOf } from "./sync-state";

/** One for each entity that the file declares, and for each unit that has more to say of it. */
export function lensesIn(file: string, subjects: Subject[]): Lens[] {
  const lenses = subjects.filter(({ entity }) => entity.at.file === file).map(lensOf);
  return lenses
    .filter(
      ({ at, title }, index) => lenses.findIndex((it) => it.at.start === at.start && it.title === title) === index,
    )
    .sort((a, b) => a.at.start - b.at.start);
}

function lensOf(subject: Subject): Lens {
  const { entity, unit, unitId } = subject;
  const table = mainTable(entity, unit);
  const name = (table && qualifiedName(table)) ?? "name unknown";
  const { state, text } = syncStateOf(subject, (label) => label);
  const isVirtual = !table && entity.kind === "view";
  const title = isVirtual
    ? "Virtual entity"
    : `${entity.kind === "view" ? "View" : "Table"} ${name} · ${text}`.replace(/\s+/g, " ");
  return { at: entity.at, title, state, entity: { unit: unitId, ...entity.ref } };
}
