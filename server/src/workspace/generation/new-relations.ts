/** Finishes the relations that an existing entity has gained. Those that it had are as they are meant to be. */
import { inverseSides } from "../../assist/refactor/refactorings";
import { idOf } from "../../generate/references";
import type { AssociationChoice } from "../../model/draft";
import { relationsOf, type RelationProperty } from "../../model/entity";
import type { DeclarationRef } from "../../model/facts";
import { newColumn, scopeOfNames } from "../../rules/database/adopt/new-properties";
import { referenceOf, type MappedReference } from "../../rules/database/adopt/references";
import { mappingOf, type Scope } from "../../rules/database/adopt/scope";
import { textEditsFor } from "../../source/edits";
import { scopeFor, type Mapping } from "./existing";
import type { Scratch } from "./scratch";
import type { Target } from "./target";

interface NewRelation {
  scope: Scope;
  relation: RelationProperty;
  reference: MappedReference;
}

/** Those with a foreign key. Each is read when its turn comes, since the edits for the last have moved it. */
function* newRelations(mapping: Mapping, target: Target): Generator<NewRelation> {
  const known = new Set(mapping.entity.properties.map(({ path }) => path));
  for (const { path } of relationsOf(scopeFor(mapping, target).entity).filter(({ path }) => !known.has(path))) {
    const scope = scopeFor(mapping, target);
    const relation = relationsOf(scope.entity).find((each) => each.path === path)!;
    const implied = scope.implied.foreignKeys.find(({ origin }) => origin?.property === relation);
    const key = scope.live.foreignKeys.find(({ columns }) => String(columns) === String(implied?.columns));
    const reference = key && referenceOf(scope, key);
    if (reference) yield { scope, relation, reference };
  }
}

/** Gives the entities that gained an inverse side. */
export function addInverseSides(
  mapping: Mapping,
  choices: Record<string, AssociationChoice>,
  target: Target,
  scratch: Scratch,
): DeclarationRef[] {
  const gained: DeclarationRef[] = [];
  for (const { scope, relation, reference } of newRelations(mapping, target)) {
    if ((choices[idOf(reference.resolved, scope.database)]?.keep ?? "two-way") !== "two-way") continue;
    const [inverse] = inverseSides(scope.entity, relation.member.nameAt, scope.unit, { textOf: scratch.files.text });
    if (!inverse?.edits.every(({ at }) => scratch.isEditable(at.file))) continue;
    scratch.edit(inverse.edits);
    gained.push(reference.target.ref);
  }
  return gained;
}

/** Gives a warning for each key that the ORM would still want to make again. */
export function settleKeys(mapping: Mapping, target: Target, scratch: Scratch): string[] {
  if (mapping.implied?.managed === false) return [];
  const { name: table } = mapping.table!;
  const create = target.database.schema.wordings?.find(({ name }) => name === table)?.create;
  const warnings: string[] = [];
  for (const added of newRelations(mapping, target)) {
    if (!added.scope.adopter.missesKey(added.reference.key, create) || detachKey(added, scratch)) continue;
    const cause = `The ORM cannot read a name on the key of ${mapping.entity.name}.${added.relation.path}`;
    warnings.push(`${cause}, and would rebuild ${table} to give it one. Read the next migration before you run it.`);
  }
  return warnings;
}

function detachKey({ scope, relation, reference }: NewRelation, scratch: Scratch): boolean {
  const { entity, adopter } = scope;
  const names = scopeOfNames(entity);
  const properties = reference.resolved.pairs.map(({ column }) => {
    const property = mappingOf(scope, column.name)?.origin?.property;
    if (property?.kind === "column") return { name: property.path, changes: [] };
    return newColumn(scope, column, names, [reference.resolved]);
  });
  const paths = properties.map(({ name }) => name);
  const changes = [adopter.detachKey(scope, relation, reference, paths), ...properties.map(({ changes }) => changes)];
  const edits = changes.every((each) => each !== undefined) ? textEditsFor(changes.flat(), scratch.files.text) : [];
  scratch.edit(edits);
  return edits.length > 0;
}
