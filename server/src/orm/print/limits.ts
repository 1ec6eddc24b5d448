/** Fits drafts to what an ORM can take. */
import type { EntityDraft, EnumDraft, RelationDraft, SkippedTable } from "../../model/draft";
import type { Table } from "../../model/schema";
import { unusedName } from "../code-names";

/** Leaves out the tables that the ORM cannot map. Keys to them stay as their plain columns. */
export function withoutTables(
  drafts: EntityDraft[],
  whySkipped: (table: Table, entity?: EntityDraft) => string | undefined,
): { entities: EntityDraft[]; skipped: SkippedTable[] } {
  const reasons = new Map<string, string>();
  const accepts = (label: string, reason: string | undefined): boolean => {
    if (reason !== undefined) reasons.set(label, reason);
    return reason === undefined;
  };
  const kept = drafts.filter((entity) => entity.existing ?? accepts(entity.label, whySkipped(entity.table, entity)));
  const classNames = new Set(kept.map((entity) => entity.className));
  const survives = (relation: RelationDraft, entity: EntityDraft): boolean => {
    const hasBothEnds = classNames.has(entity.className) && classNames.has(relation.target);
    if (relation.kind !== "link") return hasBothEnds;
    const reason = hasBothEnds ? whySkipped(relation.table) : "one of the tables that it links is skipped";
    return accepts(relation.label, reason);
  };
  const entities = drafts.flatMap((entity) => {
    const relations = entity.relations.filter((relation) => survives(relation, entity));
    const lost = entity.relations
      .filter((relation) => relation.kind === "key")
      .filter((each) => !classNames.has(each.target));
    const plainKeys = [...entity.plainKeys, ...lost].map(({ key, target: to }) => ({
      key,
      target: to !== undefined && classNames.has(to) ? to : undefined,
    }));
    return classNames.has(entity.className) ? [{ ...entity, relations, plainKeys }] : [];
  });
  return { entities, skipped: [...reasons].map(([table, reason]) => ({ table, reason })) };
}

/** Renames what would clash with an import or an inherited method: `Column` becomes `ColumnEntity`, and `save` `saveValue`. */
export function renameClashes(
  entities: EntityDraft[],
  importedNames: ReadonlySet<string>,
  inherited: ReadonlySet<string>,
): EntityDraft[] {
  const enums = new Set(entities.flatMap(({ columns }) => columns.flatMap((column) => column.enum ?? [])));
  const typeNames = [...entities.map(({ className }) => className), ...[...enums].map(({ name }) => name)];
  const taken = new Set(typeNames.map((name) => name.toUpperCase()));
  function free(name: string, suffix: string): string {
    if (!importedNames.has(name)) return name;
    const fresh = unusedName(name + suffix, (each) => taken.has(each.toUpperCase()));
    taken.add(fresh.toUpperCase());
    return fresh;
  }
  const byName = new Map(entities.map((entity) => [entity.className, entity]));
  const classNames = new Map(
    [...byName.keys()].map((name) => [name, free(name, name.endsWith("Entity") ? "Record" : "Entity")]),
  );
  const newEnums = new Map(
    [...enums].map((type): [EnumDraft, EnumDraft] => [type, { ...type, name: free(type.name, "Enum") }]),
  );

  function memberName({ existing, columns, relations }: EntityDraft, name: string): string {
    if (existing || !inherited.has(name)) return name;
    return unusedName(`${name}Value`, (each) => [...columns, ...relations].some(({ property }) => property === each));
  }
  return entities.map((entity) => ({
    ...entity,
    className: classNames.get(entity.className)!,
    columns: entity.columns.map(({ property, column, enum: type }) => ({
      property: memberName(entity, property),
      column,
      enum: type && newEnums.get(type),
    })),
    relations: entity.relations.map((relation) => ({
      ...relation,
      property: memberName(entity, relation.property),
      target: classNames.get(relation.target)!,
      inverse: relation.inverse && memberName(byName.get(relation.target)!, relation.inverse),
    })),
    plainKeys: entity.plainKeys.map(({ key, target }) => ({ key, target: target && classNames.get(target) })),
  }));
}
