/** Fits drafts to what TypeORM can take. */
import type { EntityDraft, EnumDraft, RelationDraft, SkippedTable } from "../../../model/draft";
import type { Table } from "../../../model/schema";
import { bareNameOf, type Target } from "./target";

/** What an entity's file may import from TypeORM. */
const importedNames = new Set(
  `BaseEntity Check Column Entity Exclusion ForeignKey Index JoinColumn JoinTable ManyToMany ManyToOne OneToMany OneToOne
  PrimaryColumn PrimaryGeneratedColumn Relation Unique ViewColumn ViewEntity`.split(/\s+/),
);

const activeRecordMembers = new Set(["hasId", "save", "remove", "softRemove", "recover", "reload"]);

/** Leaves out the tables that TypeORM cannot query. Keys to them stay as their plain columns. */
export function withoutUnqueryable(
  drafts: EntityDraft[],
  quoteMark: string,
  target: Target,
): { entities: EntityDraft[]; skipped: SkippedTable[] } {
  const reasons = new Map<string, string>();
  const accepts = (label: string, reason: string | undefined): boolean => {
    if (reason !== undefined) reasons.set(label, reason);
    return reason === undefined;
  };
  const kept = drafts.filter(
    (entity) =>
      entity.existing ??
      accepts(entity.label, whyUnqueryable(entity.table, quoteMark, target) ?? whyMisnamed(entity, target)),
  );
  const classNames = new Set(kept.map((entity) => entity.className));
  const survives = (relation: RelationDraft, entity: EntityDraft): boolean => {
    const hasBothEnds = classNames.has(entity.className) && classNames.has(relation.target);
    if (relation.kind !== "link") return hasBothEnds;
    const reason = hasBothEnds
      ? whyUnqueryable(relation.table, quoteMark, target)
      : "one of the tables that it links is skipped";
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

function whyUnqueryable(table: Table, quoteMark: string, target: Target): string | undefined {
  const path = (table.schema ?? "") + table.name;
  const names = [table.name, ...table.columns.map(({ name }) => name)];
  if (path.includes(".")) return "TypeORM reads a dot in a table's name as the end of a schema's name";
  if (names.includes("")) return "TypeORM cannot refer to a table or column with an empty name";
  if (!target.isAtLeast(1) && [path, ...names].some((name) => name.includes(quoteMark)))
    return `TypeORM 0.3 does not escape the ${quoteMark} in one of its names`;
  if (bareNameOf(table, target) === undefined) return `its name lacks the data source's prefix "${target.prefix}"`;
  return undefined;
}

/** A strategy may change even a name that is written out. */
function whyMisnamed({ className, table, columns }: EntityDraft, target: Target): string | undefined {
  const isBeyond = (name: string, ask: (given?: string) => string | undefined): boolean =>
    ask() !== name && (ask(name) ?? name) !== name;
  const bare = bareNameOf(table, target)!;
  const beyond = isBeyond(bare, (given) => target.name("tableName", className, given))
    ? table
    : columns.find(({ property, column }) =>
        isBeyond(column.name, (given) => target.name("columnName", property, given, [])),
      )?.column;
  return beyond && `the naming strategy cannot arrive at the name ${beyond.name}`;
}

/** Renames what would clash with an import or an inherited method: `Column` becomes `ColumnEntity`, and `save` `saveValue`. */
export function withoutClashes(entities: EntityDraft[], activeRecord: boolean): EntityDraft[] {
  const enums = new Set(entities.flatMap(({ columns }) => columns.flatMap((column) => column.enum ?? [])));
  const typeNames = [...entities.map(({ className }) => className), ...[...enums].map(({ name }) => name)];
  const taken = new Set(typeNames.map((name) => name.toUpperCase()));
  function free(name: string, suffix: string): string {
    if (!importedNames.has(name)) return name;
    const fresh = numbered(name + suffix, (each) => taken.has(each.toUpperCase()));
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
    if (!activeRecord || existing || !activeRecordMembers.has(name)) return name;
    return numbered(`${name}Value`, (each) => [...columns, ...relations].some(({ property }) => property === each));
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

function numbered(base: string, isTaken: (name: string) => boolean): string {
  let name = base;
  for (let number = 2; isTaken(name); number++) name = base + number;
  return name;
}
