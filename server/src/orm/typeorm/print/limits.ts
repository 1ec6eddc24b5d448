/** Fits drafts to what TypeORM can take. */
import type { EntityDraft, RelationDraft, SkippedTable } from "../../../model/draft";

/** What an entity's file may import from TypeORM. */
const importedNames = new Set(
  `Check Column Entity Index JoinColumn JoinTable ManyToMany ManyToOne OneToMany OneToOne PrimaryColumn
  PrimaryGeneratedColumn Relation Unique ViewColumn ViewEntity`.split(/\s+/),
);

/** Leaves out the tables that TypeORM cannot query. Keys to them stay as their plain columns. */
export function withoutUnqueryable(drafts: EntityDraft[]): { entities: EntityDraft[]; skipped: SkippedTable[] } {
  const reasons = new Map<string, string>();
  const refuse = (table: string, columns: string[]): boolean => {
    const reason = whyUnqueryable(table, columns);
    if (reason !== undefined) reasons.set(table, reason);
    return reason !== undefined;
  };
  const kept = drafts.filter(({ table, columns }) => {
    const names = columns.map(({ column }) => column.name);
    return !refuse(table, names);
  });
  const classNames = new Set(kept.map((entity) => entity.className));
  const survives = (relation: RelationDraft, entity: EntityDraft): boolean => {
    const hasBothEnds = classNames.has(entity.className) && classNames.has(relation.target);
    if (relation.kind !== "link") return hasBothEnds;
    if (!hasBothEnds) reasons.set(relation.table, "one of the tables that it links is skipped");
    const names = [...relation.near.columns, ...relation.far.columns].map(({ name }) => name);
    return hasBothEnds && !refuse(relation.table, names);
  };
  const entities = drafts
    .map((entity) => ({ ...entity, relations: entity.relations.filter((relation) => survives(relation, entity)) }))
    .filter((entity) => classNames.has(entity.className));
  return { entities, skipped: [...reasons].map(([table, reason]) => ({ table, reason })) };
}

function whyUnqueryable(table: string, columns: string[]): string | undefined {
  if (table.includes(".")) return "TypeORM reads a dot in a table's name as the end of a schema's name";
  if (table === "" || columns.includes("")) return "TypeORM cannot refer to a table or column with an empty name";
  return undefined;
}

/** Renames the classes that would clash with an import: `Column` becomes `ColumnEntity`. */
export function withoutImportClashes(entities: EntityDraft[]): EntityDraft[] {
  const taken = new Set(entities.map((entity) => entity.className.toUpperCase()));
  const renamed = new Map<string, string>();
  for (const { className } of entities.filter((entity) => importedNames.has(entity.className))) {
    const base = className + (className.endsWith("Entity") ? "Record" : "Entity");
    let name = base;
    for (let number = 2; taken.has(name.toUpperCase()); number++) name = base + number;
    taken.add(name.toUpperCase());
    renamed.set(className, name);
  }
  const rename = (name: string): string => renamed.get(name) ?? name;
  return entities.map((entity) => ({
    ...entity,
    className: rename(entity.className),
    relations: entity.relations.map((relation) => ({ ...relation, target: rename(relation.target) })),
  }));
}

/** TypeORM does not start on a cycle of required relations. These are the ones that close a cycle. */
export function findCycleBreakers(
  entities: EntityDraft[],
  entityNamed: (className: string) => EntityDraft,
): Set<RelationDraft> {
  const breakers = new Set<RelationDraft>();
  const states = new Map<string, "open" | "done">();
  const visit = (entity: EntityDraft): void => {
    if (states.has(entity.className)) return;
    states.set(entity.className, "open");
    for (const relation of entity.relations) {
      if (relation.kind !== "key" || relation.nullable) continue;
      if (states.get(relation.target) === "open") breakers.add(relation);
      else visit(entityNamed(relation.target));
    }
    states.set(entity.className, "done");
  };
  entities.forEach(visit);
  return breakers;
}
