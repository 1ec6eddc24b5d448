/** Properties for columns and foreign keys that have none, named as generated entities name them. */
import { columnWords, isNullable } from "../../../generate/columns";
import { columnNames, uniqueColumnSets, type Reference } from "../../../generate/keys";
import { nounOf, propertyScope, type Scope as Names } from "../../../generate/names";
import { roleOf } from "../../../generate/roles";
import type { Entity } from "../../../model/entity";
import { sameSet } from "../../../model/names";
import type { Column, Key } from "../../../model/schema";
import type { Changes } from "../../../orm/spelling";
import { closesCycle, type MappedReference } from "./references";
import { mappingOf, pathInConstraint, valueChecksOf, type Scope } from "./scope";

export function scopeOfNames({ members }: Entity): Names {
  return propertyScope(members.map(({ name }) => name));
}

export function newColumn(
  scope: Scope,
  column: Column,
  names: Names,
  references: Reference[] = [],
): { name: string; changes: Changes } {
  const name = names.claim(columnWords(column, references));
  const lists = valueChecksOf(scope).find((each) => each.column === column);
  return { name, changes: scope.adopter.addColumn(scope, name, column, lists) };
}

/** What is being added to an entity. */
export interface Addition {
  title: string;
  changes: Changes[];
  /** The new properties, by the live column that each maps. */
  added: Map<string, string>;
  /** The live keys that it declares. */
  covers: Key[];
}

/** The properties of some columns, with the changes that add those that are missing. */
export function propertiesFor(
  scope: Scope,
  columns: string[],
  names = scopeOfNames(scope.entity),
  references: Reference[] = [],
): { paths: string[]; additions: Changes[]; added: Map<string, string> } | undefined {
  const additions: Changes[] = [];
  const added = new Map<string, string>();
  const paths = columns.map((name) => {
    const column = scope.database.column(scope.live, name);
    const mapping = mappingOf(scope, name);
    if (mapping || !column) return mapping && pathInConstraint(mapping);
    if (scope.added?.has(column.name)) return scope.added.get(column.name);
    const property = newColumn(scope, column, names, references);
    additions.push(property.changes);
    added.set(column.name, property.name);
    return property.name;
  });
  return paths.every((path) => path !== undefined) ? { paths, additions, added } : undefined;
}

/** A relation, or only a foreign key where a relation would change the columns. */
export function mapReference(scope: Scope, reference: MappedReference): Addition | undefined {
  const { entity, live, implied, adopter } = scope;
  const { key, resolved, target, unlike } = reference;
  const columns = columnNames(resolved);
  if (adopter.joins) return mapWithoutSharing(scope, reference);
  const names = scopeOfNames(entity);
  const own = propertiesFor(scope, columns, names, [resolved]);
  if (!own) return undefined;
  if (unlike === "type" || !columns.every((name) => mayShare(scope, name))) {
    const title = `Add the foreign key from ${entity.name} to ${target.name}`;
    const changes = [...own.additions, adopter.addForeignKey(scope, reference, own.paths)];
    return { title, changes, added: own.added, covers: [key] };
  }

  const nullable = resolved.pairs.some(({ column }) => isNullable(live, column)) || closesCycle(scope, target);
  const saysMore = ({ column }: Reference["pairs"][number]): boolean =>
    column.nullable !== nullable ||
    [column.default, column.computed, column.generation, column.enum].some((part) => part !== undefined) ||
    (live.primaryKey?.columns.includes(column.name) ?? false);
  const needsColumns = unlike !== undefined || columns.length > 1 || resolved.pairs.some(saysMore);
  const isDeclared = ({ name }: Key): boolean =>
    [...implied.uniques, ...implied.indexes].some((each) => each.name === name);
  const unique = [...live.uniques, ...live.indexes].find(
    (each) => sameSet(each.columns, columns) && !isDeclared(each) && adopter.impliesUnique(scope, each),
  );
  const role = roleOf(resolved);
  const name = names.claim(role, [...role, ...nounOf(resolved.to)]);
  const relation = adopter.addRelation(scope, { ...reference, name, nullable, isOneToOne: unique !== undefined });
  return {
    title: `Add the relation ${entity.name}.${name}`,
    changes: [...(needsColumns ? own.additions : []), relation],
    added: needsColumns ? own.added : new Map([...own.added.keys()].map((column) => [column, name])),
    covers: unique ? [key, unique] : [key],
  };
}

/** A relation for columns that nothing maps, and else the key on the properties that do. */
function mapWithoutSharing(scope: Scope, reference: MappedReference): Addition | undefined {
  const { entity, live, adopter } = scope;
  const { key, resolved, target } = reference;
  const columns = columnNames(resolved);
  const paths = columns
    .flatMap((name) => mappingOf(scope, name) ?? [])
    .flatMap((column) => pathInConstraint(column) ?? []);
  if (paths.length > 0) {
    const title = `Add the foreign key from ${entity.name} to ${target.name}`;
    const changes = paths.length === columns.length ? adopter.addForeignKey(scope, reference, paths) : undefined;
    return { title, changes: [changes], added: new Map(), covers: [key] };
  }
  const role = roleOf(resolved);
  const name = scopeOfNames(entity).claim(role, [...role, ...nounOf(resolved.to)]);
  const nullable = resolved.pairs.some(({ column }) => isNullable(live, column));
  const isOneToOne = uniqueColumnSets(live).some((unique) => sameSet(unique, columns));
  return {
    title: `Add the relation ${entity.name}.${name}`,
    changes: [adopter.addRelation(scope, { ...reference, name, nullable, isOneToOne })],
    added: new Map(columns.map((column) => [column, name])),
    covers: [key, ...adopter.joins!.indexesOf(scope, columns)],
  };
}

/** Whether a relation that names the column would find the property that maps it, if one does. */
function mayShare(scope: Scope, column: string): boolean {
  const mapping = mappingOf(scope, column);
  const property = mapping?.origin?.property;
  return !mapping || (mapping.name === column && property?.kind === "column" && property.embeddedIn.length === 0);
}
