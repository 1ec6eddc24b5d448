/** Makes the entities that are there follow their tables. */
import { inverseSides } from "../../assist/refactor/refactorings";
import { idOf } from "../../generate/references";
import type { AssociationChoice } from "../../model/draft";
import { relationsOf, type Entity } from "../../model/entity";
import type { DeclarationRef } from "../../model/facts";
import { referenceOf } from "../../rules/database/adopt/references";
import { pendingColumns, pendingRemovals, pendingUpdates } from "../../rules/database/adopt/updates";
import type { RuleContext } from "../../rules/rules";
import { updateEntity } from "../update-entity";
import type { Mapping } from "./existing";
import type { Scratch } from "./scratch";
import type { Target } from "./target";

export interface UpdateChoices {
  removeMissing: boolean;
  associations: Record<string, AssociationChoice>;
}

export interface Outcome {
  /** The entity itself, and those that gained an inverse side. */
  changed: DeclarationRef[];
  /** The properties that are left without a column, and could be removed. */
  missing: string[];
  /** Whole sentences about what still differs. */
  left: string[];
}

export function updateInPlace(mapping: Mapping, choices: UpdateChoices, target: Target, scratch: Scratch): Outcome {
  const { ref } = mapping.entity;
  // An entity that the ORM is told to leave alone may lack keys and indexes on purpose, so only its columns follow.
  const isManaged = (mapping.implied?.managed ?? true) === true;
  const context = isManaged ? target.context() : target.contextIfAllManaged();
  const adoptions = isManaged ? pendingUpdates : pendingColumns;
  const pending = (entity: Entity, context: RuleContext): ReturnType<typeof adoptions> => [
    ...adoptions(entity, context),
    ...(choices.removeMissing ? pendingRemovals(entity, context) : []),
  ];
  const before = context.unit.entity(ref)!;
  if (context.differencesOf(before).length === 0) return { changed: [], missing: [], left: [] };

  const { edits, left } = updateEntity(ref, context, scratch.files, pending);
  const locked = edits.find(({ at }) => !scratch.isEditable(at.file));
  if (locked) {
    const reason = `${ref.name} is not updated, because ${locked.at.file} has a syntax error or is outside the project.`;
    return { changed: [], missing: [], left: [reason] };
  }
  scratch.edit(edits);
  return {
    changed: edits.length > 0 ? [ref, ...addInverseSides(before, mapping, choices, target, scratch)] : [],
    missing: [...new Set(pendingRemovals(context.unit.entity(ref)!, context).map(({ key }) => key))],
    left: isManaged ? left : [],
  };
}

/** Only of the relations that the update brought: one that was one-way before is meant to be. */
function addInverseSides(
  before: Entity,
  { table: live }: Mapping,
  { associations }: UpdateChoices,
  target: Target,
  scratch: Scratch,
): DeclarationRef[] {
  const context = target.context();
  const { unit } = context;
  const { database } = target;
  const known = new Set(before.members.map(({ name }) => name));
  const added = relationsOf(unit.entity(before.ref)!).filter(({ path }) => !known.has(path));
  return added.flatMap(({ path }) => {
    const entity = unit.entity(before.ref)!;
    const relation = relationsOf(entity).find((each) => each.path === path)!;
    const scope = {
      ...context,
      database,
      adopter: unit.adopter,
      entity,
      implied: unit.tablesOf(entity)[0]!,
      live: live!,
    };
    const columns = String(scope.implied.foreignKeys.find(({ origin }) => origin?.property === relation)?.columns);
    const key = live!.foreignKeys.find((each) => String(each.columns) === columns);
    const reference = key && referenceOf(scope, key);
    if (!reference || (associations[idOf(reference.resolved, database)]?.keep ?? "two-way") !== "two-way") return [];
    const [refactoring] = inverseSides(entity, relation.member.nameAt, unit, { textOf: scratch.files.text });
    if (!refactoring?.edits.every(({ at }) => scratch.isEditable(at.file))) return [];
    scratch.edit(refactoring.edits);
    return [reference.target.ref];
  });
}
