/** Gives the entities that are there their ends of the new associations, and records those that are left out. */
import { columnNames } from "../../generate/keys";
import { idOf } from "../../generate/references";
import type { SourceChange } from "../../model/change";
import type { PrintedEntities } from "../../model/draft";
import type { DeclarationRef } from "../../model/facts";
import { groupBy } from "../../model/groups";
import { propertiesFor } from "../../rules/database/adopt/new-properties";
import { referenceOf } from "../../rules/database/adopt/references";
import { textEditsFor } from "../../source/edits";
import { decline, mayDecline, withdraw } from "./declined-links";
import { scopeFor, type Mapping } from "./existing";
import type { Scratch } from "./scratch";
import type { Survey } from "./survey";
import type { Target } from "./target";

/** Gives the entities that gained members. */
export function addMembers(
  additions: PrintedEntities["additions"],
  { existing }: Survey,
  target: Target,
  scratch: Scratch,
): DeclarationRef[] {
  return [...groupBy(additions, ({ entity }) => entity)].map(([described, group]) => {
    const { ref } = existing.mappings[existing.entities.indexOf(described)]!.entity;
    // Read again, since another entity of its file may have grown.
    const { unit } = target.context();
    const [entity, members] = [unit.entity(ref)!, group.map(({ member }) => member)];
    const changes = unit.spelling.addMembers
      ? unit.spelling.addMembers(entity, members)
      : members.map((member): SourceChange => ({ kind: "add-member", on: entity.nameAt, place: "last", member }));
    const names = members.map(({ name }) => name).join(", ");
    if (!changes)
      throw new Error(
        `Cannot add ${names} to ${described.className}, whose properties are written elsewhere. Make the association one-way, or leave it out.`,
      );
    const edits = scratch.isEditable(ref.file) ? textEditsFor(changes, scratch.files.text) : [];
    if (edits.length === 0) {
      throw new Error(`Cannot add ${names} to ${described.className}. Mend the syntax of ${ref.file} first.`);
    }
    scratch.edit(edits);
    return ref;
  });
}

/** Declares the keys that are to be no relations, which an update would otherwise make them. Whether there were any. */
export function declareLeftOutKeys(mapping: Mapping, { choices }: Survey, target: Target, scratch: Scratch): boolean {
  if (!Object.values(choices).some(({ keep }) => keep === "none") || !scratch.isEditable(mapping.entity.ref.file))
    return false;
  const made = mapping.table!.foreignKeys.filter((key) => {
    const scope = scopeFor(mapping, target);
    const reference = referenceOf(scope, key);
    if (!reference || choices[idOf(reference.resolved, scope.database)]?.keep !== "none") return false;
    const columns = columnNames(reference.resolved).join();
    if (scope.implied.foreignKeys.some((own) => String(own.columns).toLowerCase() === columns.toLowerCase()))
      return false;
    const own = propertiesFor(scope, key.columns);
    const changes = own ? [...own.additions, scope.adopter.addForeignKey(scope, reference, own.paths)] : [];
    const edits = changes.every((it) => it !== undefined) ? textEditsFor(changes.flat(), scratch.files.text) : [];
    scratch.edit(edits);
    return edits.length > 0;
  });
  return made.length > 0;
}

/** `entities` are the new and the existing ones. Gives those whose file changed. */
export function recordLinks({ associations }: Survey, entities: DeclarationRef[], scratch: Scratch): DeclarationRef[] {
  const textOf = (file: string): string => scratch.files.text(file) ?? "";
  const marked = entities.filter(({ file }) => mayDecline(textOf(file)));
  return associations
    .filter(({ cardinality }) => cardinality === "many-to-many")
    .flatMap(({ via, keep, owner }) => {
      const places = keep === "none" ? entities.filter(({ name }) => name === owner.className).slice(0, 1) : marked;
      return places.filter(({ file }) => {
        const edits = scratch.isEditable(file) ? (keep === "none" ? decline : withdraw)(via, file, textOf(file)) : [];
        scratch.edit(edits);
        return edits.length > 0;
      });
    });
}
