/** Adds new entities to the data sources that list theirs by hand. */
import { posix } from "node:path";
import type { SourceChange } from "../../model/change";
import type { DeclarationRef } from "../../model/facts";
import type { DataSourceFact, EntityList } from "../../orm/orm";
import { textEditsFor } from "../../source/edits";
import { matcher } from "../units/entity-patterns";
import { memberOf } from "../units/plan";
import type { Scratch } from "./scratch";
import type { Target } from "./target";

const CLASSES_NAMED = 5;

/** Gives a warning for each data source that is still without some. */
export function registerEntities(entities: DeclarationRef[], target: Target, scratch: Scratch): string[] {
  const isBlank = ({ entities }: DataSourceFact): boolean => entities.listed.length + entities.globs.length === 0;
  const all = target.dataSources();
  // Beside one that has entities, a data source that lists none only runs migrations.
  const positions = all.flatMap((fact, index) => (!isBlank(fact) || all.every(isBlank) ? [index] : []));
  return positions.flatMap((position) => {
    // Read again each time, since several may share one list.
    const fact = target.dataSources()[position];
    const missing = fact ? missingFrom(fact.entities, entities) : [];
    if (!fact || missing.length === 0) return [];
    const edits = textEditsFor(changesFor(fact.entities, missing, scratch), scratch.files.text);
    scratch.edit(edits);
    if (edits.length > 0 || (!fact.entities.complete && fact.entities.listed.length === 0)) return [];
    const more = missing.length > CLASSES_NAMED ? [`and ${missing.length - CLASSES_NAMED} more`] : [];
    const names = [...missing.slice(0, CLASSES_NAMED).map(({ name }) => name), ...more].join(", ");
    const place = posix.relative(scratch.project.rootOf(fact.at.file), fact.at.file);
    return [
      `The data source in ${place} does not load ${names} yet. Add ${missing.length > 1 ? "them" : "it"} to its entities.`,
    ];
  });
}

function missingFrom({ listed, globs }: EntityList, entities: DeclarationRef[]): DeclarationRef[] {
  const [isListed, isMatched] = [memberOf([{ members: listed.map(({ ref }) => ref) }]), matcher(globs)];
  return entities.filter((ref) => !isListed(ref) && !isMatched(ref));
}

function changesFor({ listed, emptyAt }: EntityList, missing: DeclarationRef[], scratch: Scratch): SourceChange[] {
  const items = listed.filter(({ at }) => scratch.isEditable(at.file) && scratch.project.source.isListItem(at));
  const folder = posix.dirname(missing[0]!.file);
  const beside = (items.findLast(({ ref }) => posix.dirname(ref.file) === folder) ?? items[0])?.at;
  if (beside) return missing.map((item) => ({ kind: "add-item", beside, item }));
  if (!emptyAt || listed.length > 0) return [];
  return [
    {
      kind: "set-value",
      at: emptyAt,
      value: { kind: "array", items: missing.map((to) => ({ kind: "reference", to })) },
    },
  ];
}
