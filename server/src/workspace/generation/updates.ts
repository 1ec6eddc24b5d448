/** Makes the entities that are there follow their tables. */
import type { Entity } from "../../model/entity";
import { pendingColumns, pendingRemovals, pendingUpdates } from "../../rules/database/adopt/updates";
import type { RuleContext } from "../../rules/rules";
import { updateEntity } from "../update-entity";
import type { Mapping } from "./existing";
import type { Scratch } from "./scratch";
import type { Target } from "./target";

export interface Outcome {
  isChanged: boolean;
  /** The properties that are left without a column, and could be removed. */
  missing: string[];
  /** Whole sentences about what still differs. */
  left: string[];
}

export function updateInPlace(mapping: Mapping, removeMissing: boolean, target: Target, scratch: Scratch): Outcome {
  const { ref } = mapping.entity;
  // An entity that the ORM is told to leave alone may lack keys and indexes on purpose, so only its columns follow.
  const isManaged = (mapping.implied?.managed ?? true) === true;
  const context = isManaged ? target.context() : target.contextIfAllManaged();
  const adoptions = isManaged ? pendingUpdates : pendingColumns;
  const pending = (entity: Entity, context: RuleContext): ReturnType<typeof adoptions> => [
    ...adoptions(entity, context),
    ...(removeMissing ? pendingRemovals(entity, context) : []),
  ];
  const before = context.unit.entity(ref)!;
  if (context.differencesOf(before).length === 0) return { isChanged: false, missing: [], left: [] };

  const { edits, left } = updateEntity(ref, context, scratch.files, pending);
  const locked = edits.find(({ at }) => !scratch.isEditable(at.file));
  if (locked) {
    const reason = `${ref.name} is not updated, because ${locked.at.file} has a syntax error or is outside the project.`;
    return { isChanged: false, missing: [], left: [reason] };
  }
  scratch.edit(edits);
  return {
    isChanged: edits.length > 0,
    missing: [...new Set(pendingRemovals(context.unit.entity(ref)!, context).map(({ key }) => key))],
    left: isManaged ? left : [],
  };
}
