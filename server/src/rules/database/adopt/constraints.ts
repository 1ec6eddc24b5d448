/** Keys, indexes and checks that only one side has, or that differ. */
import type { ConstraintDifference } from "../../../diff/difference";
import { relationsOf, type RelationProperty } from "../../../model/entity";
import { sameRef } from "../../../model/facts";
import type { Fix } from "../../../model/finding";
import { sameSet } from "../../../model/names";
import type { Key, Origin } from "../../../model/schema";
import type { LiveConstraint } from "../../../orm/adopter";
import type { Changes } from "../../../orm/spelling";
import { allEntities, hasJoinColumns, targetEntity } from "../../../orm/entities";
import { offer, plainName } from "../../rule";
import { adoptForeignKey } from "./foreign-keys";
import { propertiesFor } from "./new-properties";
import { mappingOf, releaseLinkTable, valueChecksOf, type Scope } from "./scope";

const nouns = { unique: "unique key", index: "index", check: "check", exclusion: "exclusion" };

export function adoptConstraint(scope: Scope, difference: ConstraintDifference): Fix[] {
  if (difference.of === "foreign-key") return adoptForeignKey(scope, difference);
  const { entity, implied, adopter } = scope;
  if (implied.origin?.role !== "entity") return releaseLinkTable(scope);
  const { of, wanted, actual, aspects } = difference;
  if (of === "primary-key")
    return actual ? adoptPrimaryKey(scope, actual as Key, aspects.includes("columns") || !wanted) : [];

  const relation = wanted?.origin?.role === "join-column" ? wanted.origin.property : undefined;
  if (adopter.joins && relation?.kind === "relation" && (of === "index" || of === "unique"))
    return adoptJoinIndex(scope, relation, difference as IndexDifference);

  const name = actual ? actual.name : wanted?.origin?.constraint?.name?.value;
  const what = `the ${nouns[of]}${typeof name === "string" ? ` ${name}` : ""}`;
  if (!actual) return removal(scope, wanted?.origin, `Remove ${what} from ${entity.name}`);
  const found = withProperties(scope, { of, actual } as LiveConstraint);
  if (!found) return [];
  const { constraint, additions } = found;
  if (!wanted) return offer(`Add ${what} to ${entity.name}`, ...additions, adopter.addConstraint(scope, constraint));

  const { origin } = wanted;
  const title = `Change ${entity.name} to the database's ${what.slice("the ".length)}`;
  if (origin?.constraint) {
    const site = { entity: origin.entity, live: scope.live };
    return offer(title, ...additions, adopter.alterConstraint(site, origin.constraint, constraint));
  }
  const [release] = removal(scope, origin, title);
  return release ? offer(title, release.changes, ...additions, adopter.addConstraint(scope, constraint)) : [];
}

type IndexDifference = Extract<ConstraintDifference, { of: "index" }>;

/** What a relation brings by itself. */
function adoptJoinIndex(scope: Scope, relation: RelationProperty, { wanted, actual, aspects }: IndexDifference): Fix[] {
  const kind = wanted!.unique === false ? "index" : "unique";
  if (aspects.some((aspect) => aspect !== "name")) return [];
  const title = actual
    ? `Name the ${nouns[kind]} of ${plainName(relation)} ${actual.name}`
    : `Declare ${plainName(relation)} without its ${nouns[kind]}`;
  return offer(title, scope.adopter.joins!.alterIndex(scope, relation, kind, actual));
}

function withProperties(
  scope: Scope,
  constraint: LiveConstraint,
): { constraint: LiveConstraint; additions: Changes[] } | undefined {
  const { of, actual } = constraint;
  if (constraint.of === "check") {
    const lists = valueChecksOf(scope).find(({ check }) => check === actual);
    return { constraint: { ...constraint, lists }, additions: [] };
  }
  if ((of !== "index" && of !== "unique") || ("hasExpressions" in actual && actual.hasExpressions))
    return { constraint, additions: [] };
  const own = propertiesFor(scope, (actual as Key).columns);
  return own && { constraint: { ...constraint, properties: own.paths } as LiveConstraint, additions: own.additions };
}

function removal({ adopter }: Scope, origin: Origin | undefined, title: string): Fix[] {
  if (origin?.constraint) return offer(title, adopter.dropConstraint(origin.constraint, origin.entity));
  const relation = origin?.property;
  if (relation?.kind !== "relation") return [];
  return offer(`Change ${plainName(relation)} to many-to-one`, adopter.dropUniqueness(relation));
}

function adoptPrimaryKey(scope: Scope, key: Key, changesColumns: boolean): Fix[] {
  const { entity, adopter } = scope;
  const mapped = key.columns.flatMap((name) => mappingOf(scope, name) ?? []).map(({ origin }) => origin?.property);
  const columns = mapped.filter((property) => property?.kind === "column");
  const additions = propertiesFor(scope, key.columns)?.additions;
  if (!additions || columns.length < mapped.length || (changesColumns && isFollowed(scope, key))) return [];
  const title = changesColumns
    ? `Change the primary key of ${entity.name} to (${key.columns.join(", ")})`
    : `Name the primary key of ${entity.name} ${key.name}`;
  return offer(title, adopter.setPrimaryKey(scope, columns), ...additions);
}

/** Whether relations take their columns from the key, while the database's foreign keys have not moved with it. */
function isFollowed({ unit, entity, live, database }: Scope, key: Key): boolean {
  const keys = database.schema.tables
    .flatMap(({ foreignKeys }) => foreignKeys)
    .filter(({ target }) => database.table(target.name, target.schema) === live);
  if (keys.length > 0 && keys.every(({ target }) => sameSet(target.columns, key.columns))) return false;
  return allEntities(unit).some((owner) =>
    relationsOf(owner).some((relation) => {
      const isTarget = sameRef(targetEntity(relation, unit)?.ref ?? owner.ref, entity.ref);
      return relation.linkTable ? isTarget || sameRef(owner.ref, entity.ref) : hasJoinColumns(relation) && isTarget;
    }),
  );
}
