/** Fits drafts to what TypeORM can take. */
import type { EntityDraft, SkippedTable } from "../../../model/draft";
import type { Table } from "../../../model/schema";
import { renameClashes, withoutTables } from "../../print/limits";
import { bareNameOf, type Target } from "./target";

/** What an entity's file may import from TypeORM. */
const importedNames = new Set(
  `BaseEntity Check Column Entity Exclusion ForeignKey Index JoinColumn JoinTable ManyToMany ManyToOne OneToMany OneToOne
  PrimaryColumn PrimaryGeneratedColumn Relation Unique ViewColumn ViewEntity`.split(/\s+/),
);

/** The methods that an entity inherits from `BaseEntity`. */
export const activeRecordMembers = ["hasId", "save", "remove", "softRemove", "recover", "reload"];

export function withoutClashes(entities: EntityDraft[], activeRecord: boolean): EntityDraft[] {
  return renameClashes(entities, importedNames, new Set(activeRecord ? activeRecordMembers : []));
}

export function withoutUnqueryable(
  drafts: EntityDraft[],
  quoteMark: string,
  target: Target,
): { entities: EntityDraft[]; skipped: SkippedTable[] } {
  return withoutTables(
    drafts,
    (table, entity) => whyUnqueryable(table, quoteMark, target) ?? (entity && whyMisnamed(entity, target)),
  );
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
