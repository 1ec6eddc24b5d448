/** Indexes, unique keys and checks. What concerns one column goes on its property, and the rest on the class. */
import type { EntityDraft, IndexDraft, KeyDraft } from "../../../model/draft";
import { decorator, object, type Code, type Decorator } from "./code";
import { oneLine } from "./sql-text";

export function classConstraints(entity: EntityDraft): Decorator[] {
  const uniques = declaredUniques(entity).filter((key) => !fitsColumnOption(key, entity));
  const indexes = entity.indexes.filter((index) => index.properties?.length !== 1);
  return [
    ...uniques.map((key) => decorator("Unique", key.name, key.properties)),
    ...indexes.map((index) => decorator("Index", index.name, index.properties, indexOptions(index))),
    ...entity.checks.map((check) => decorator("Check", check.name, oneLine(check.expression))),
  ];
}

export function columnIndexes(property: string, entity: EntityDraft): Decorator[] {
  return entity.indexes
    .filter(({ properties }) => properties?.length === 1 && properties[0] === property)
    .map((index) => decorator("Index", index.name, indexOptions(index)));
}

export function hasUniqueOption(property: string, entity: EntityDraft): boolean {
  return declaredUniques(entity).some((key) => key.properties[0] === property && fitsColumnOption(key, entity));
}

function indexOptions({ properties, unique, where }: IndexDraft): Code | undefined {
  // TypeORM cannot describe an index on expressions. Knowing its name keeps it from being dropped.
  if (!properties) return object({ synchronize: false });
  return object({ unique: unique || undefined, where: where && oneLine(where) });
}

function fitsColumnOption({ name, properties }: KeyDraft, entity: EntityDraft): boolean {
  const inPrimaryKey = properties.some((property) => entity.primaryKey?.properties.includes(property));
  return name === undefined && properties.length === 1 && !inPrimaryKey;
}

/** A one-to-one brings its own unique key, so that needs declaring only to keep a name that someone chose. */
function declaredUniques(entity: EntityDraft): KeyDraft[] {
  return entity.uniques.filter((key) => {
    const hasChosenName = key.name !== undefined && !/^REL_[0-9a-f]{26}$/.test(key.name);
    return hasChosenName || !isKeyOfOneToOne(key, entity);
  });
}

function isKeyOfOneToOne({ properties }: KeyDraft, entity: EntityDraft): boolean {
  if (properties.every((property) => entity.primaryKey?.properties.includes(property))) return false;
  const names = entity.columns.filter(({ property }) => properties.includes(property)).map(({ column }) => column.name);
  return entity.relations.some(
    (relation) =>
      relation.kind === "key" &&
      relation.cardinality === "one-to-one" &&
      relation.join.columns.length === names.length &&
      relation.join.columns.every(({ name }) => names.includes(name)),
  );
}
