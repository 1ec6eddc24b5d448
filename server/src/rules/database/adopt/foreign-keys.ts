/** Foreign keys that only one side has, or that differ. */
import type { ConstraintDifference } from "../../../diff/difference";
import { relationsOf, type RelationProperty } from "../../../model/entity";
import type { Fix } from "../../../model/finding";
import type { ForeignKey } from "../../../model/schema";
import { ifKnown } from "../../../model/unknown";
import { hasJoinColumns, targetEntity } from "../../../orm/entities";
import { offer, plainName } from "../../rule";
import { joinsSharing } from "../../shared/shared-columns";
import { mapReference, propertiesFor } from "./new-properties";
import { referenceOf } from "./references";
import { mappingOf, releaseLinkTable, type Scope } from "./scope";

type Differing = Extract<ConstraintDifference, { of: "foreign-key" }>;

export function adoptForeignKey(scope: Scope, difference: Differing): Fix[] {
  const { adopter, entity, implied } = scope;
  const { wanted, actual, aspects } = difference;
  if (implied.origin?.role !== "entity") return adoptLinkKey(scope, difference);
  if (!wanted) return actual ? adoptUndeclared(scope, actual) : [];

  const { property, constraint } = wanted.origin ?? {};
  const hasMoved = aspects.includes("target") || aspects.includes("columns");
  const reference = actual && hasMoved ? referenceOf(scope, actual) : undefined;
  if (hasMoved && !reference) return [];
  if (property?.kind === "relation") {
    if (!actual) return withoutKey(scope, property);
    if (reference?.unlike === "type") return [];
    return offer(followTitle(property), adopter.alterRelationKey(scope, property, actual, reference));
  }
  if (!constraint) return [];
  const dropped = adopter.dropConstraint(constraint, entity);
  if (!actual) return offer(`Remove the foreign key from ${entity.name}`, dropped);
  const title = `Change ${entity.name} to the database's foreign key`;
  if (!reference) return offer(title, adopter.alterForeignKey(scope, constraint, actual));
  const own = propertiesFor(scope, actual.columns);
  return own ? offer(title, dropped, ...own.additions, adopter.addForeignKey(scope, reference, own.paths)) : [];
}

function followTitle(relation: RelationProperty): string {
  return `Change ${plainName(relation)} to the database's foreign key`;
}

function withoutKey(scope: Scope, relation: RelationProperty): Fix[] {
  return offer(`Declare ${plainName(relation)} without a foreign key`, scope.adopter.alterRelationKey(scope, relation));
}

function adoptUndeclared(scope: Scope, key: ForeignKey): Fix[] {
  const reference = referenceOf(scope, key);
  if (!reference) return [];
  const relation = relationsOver(scope, key.columns).find(
    (each) => targetEntity(each, scope.unit) === reference.target,
  );
  if (!relation) {
    const addition = mapReference(scope, reference);
    return addition ? offer(addition.title, ...addition.changes) : [];
  }
  const isUnconstrained = !scope.implied.foreignKeys.some(({ origin }) => origin?.property === relation);
  return isUnconstrained ? offer(followTitle(relation), scope.adopter.alterRelationKey(scope, relation, key)) : [];
}

/** The relations that have each of these columns among their join columns. */
function relationsOver(scope: Scope, columns: string[]): RelationProperty[] {
  const users = columns.map((name): RelationProperty[] => {
    const { property, entity } = mappingOf(scope, name)?.origin ?? {};
    if (!property || !entity) return [];
    if (property.kind === "relation") return [property];
    return (ifKnown(joinsSharing(property, entity, scope.unit)) ?? []).map(({ relation }) => relation);
  });
  return (users[0] ?? []).filter(
    (relation) => hasJoinColumns(relation) && users.every((list) => list.includes(relation)),
  );
}

function adoptLinkKey(scope: Scope, { wanted, actual, aspects }: Differing): Fix[] {
  const { implied, live, unit, adopter } = scope;
  const owner = implied.origin?.property;
  if (owner?.kind !== "relation") return [];
  const release = releaseLinkTable(scope);
  if (live.foreignKeys.length === 0) return [...withoutKey(scope, owner), ...release];
  const isAboutRules = aspects.every((aspect) => ["onDelete", "onUpdate", "deferrable"].includes(aspect));
  if (!wanted || !actual || !isAboutRules) return release;
  const isOwner = mappingOf(scope, actual.columns[0]!)?.origin?.join?.side === "owner";
  const target = targetEntity(owner, unit);
  const relation = isOwner ? owner : target && relationsOf(target).find(({ path }) => path === owner.inverse?.value);
  return [...offer(followTitle(relation ?? owner), adopter.alterLinkRules(scope, owner, relation, actual)), ...release];
}
