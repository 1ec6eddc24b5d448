/** The lists of join columns that a relation writes out, and what they refer to. */
import { columnsOf, type ColumnProperty, type Entity, type JoinColumn } from "../../../model/entity";
import type { DecoratorFact } from "../../../model/facts";
import type { Severity } from "../../../model/finding";
import type { ImpliedTable } from "../../../model/schema";
import { allKnown, ifKnown, isUnknown } from "../../../model/unknown";
import type { JoinList } from "../../../orm/typeorm/spelling/joins";
import type { UnitModel } from "../../../orm/unit-model";
import { hasJoinColumns, mainTable, withChildren } from "../../../orm/entities";
import type { End } from "../../shared/relation-ends";
import { isConstrained } from "./key-options";
import { endsWhere } from "./pairs";

export interface Reference {
  end: End;
  list: JoinList;
  decorator: DecoratorFact;
  entries: JoinColumn[];
  /** The properties that the entries name. */
  names: string[];
  /** The entity that has those properties. */
  to: Entity;
}

export function referencesOf(entity: Entity, unit: UnitModel): Reference[] {
  return endsWhere(entity, unit, ({ join, linkTable }) => Boolean(join ?? linkTable)).flatMap((end) => {
    const { relation, target } = end;
    const { join, linkTable } = relation;
    const reference = (list: JoinList, decorator: DecoratorFact, to: Entity, entries?: JoinColumn[]): Reference[] => {
      const names = allKnown(entries?.flatMap(({ referenced }) => (referenced ? [referenced.value] : [])) ?? []);
      return entries && !isUnknown(names) ? [{ end, list, decorator, entries, names, to }] : [];
    };
    if (join && hasJoinColumns(relation)) return reference("join", join.decorator, target, ifKnown(join.columns));
    if (!linkTable || relation.cardinality !== "many-to-many") return [];
    return [
      ...reference("joinColumn", linkTable.decorator, entity, ifKnown(linkTable.ownerColumns)),
      ...reference("inverseJoinColumn", linkTable.decorator, target, ifKnown(linkTable.inverseColumns)),
    ];
  });
}

/** The columns among which TypeORM looks. Only the owner's side of a link table sees into embeddeds. */
export function referableColumns({ list, to }: Reference, unit: UnitModel): ColumnProperty[] {
  return withChildren(unit.rootOf(to), unit)
    .flatMap(columnsOf)
    .filter(({ embeddedIn }) => list === "joinColumn" || embeddedIn.length === 0);
}

/** Empty when the key is not known for sure. */
export function primaryKeyOf(entity: Entity): ColumnProperty[] {
  const key = columnsOf(entity).filter(({ primary }) => primary !== false);
  return entity.gaps.length === 0 && key.every(({ primary, doubt }) => primary === true && !doubt) ? key : [];
}

export function isPartOfKey({ names, to }: Reference): boolean {
  const key = primaryKeyOf(to).map(({ name }) => name);
  return names.length > 0 && names.length < key.length && names.every((name) => key.includes(name));
}

function columnNames(table: ImpliedTable, properties: string[]): string[] | undefined {
  const names = properties.map((property) =>
    ifKnown(table.columns.find(({ origin }) => origin?.role === "column" && origin.property?.name === property)?.name),
  );
  return names.every((name) => name !== undefined) ? names : undefined;
}

export interface Outcome {
  severity: Severity;
  effect: string;
}

/** What comes of a foreign key to these properties. Undefined if they are unique, or may be. */
export function unlessUnique({ end, to }: Reference, properties: string[], unit: UnitModel): Outcome | undefined {
  const table = mainTable(to, unit);
  const isOurs = table?.kind === "table" && table.managed === true && !table.gaps?.length;
  const names = isOurs && columnNames(table, properties);
  if (!names || end.entity.kind === "view" || !isConstrained(end.relation)) return undefined;
  if (mainTable(end.entity, unit)?.managed !== true) return undefined;
  if (table.indexes.some(({ managed }) => managed !== undefined && managed !== true)) return undefined;
  const uniques = [
    ...(table.primaryKey ? [table.primaryKey] : []),
    ...table.uniques,
    ...table.indexes.filter(({ unique, where }) => unique !== false && typeof where !== "string"),
  ];
  const isSame = (columns: string[]): boolean =>
    columns.length === names.length && columns.every((name) => names.includes(name));
  if (uniques.some(({ columns }) => isUnknown(columns) || isSame(columns))) return undefined;

  const { dialect } = unit.info;
  if (dialect === "sqlite") return { severity: "error", effect: "SQLite refuses every write to the referring table." };
  // InnoDB is content with any index that starts with the columns, and gives each foreign key one.
  const isIndexed = [...uniques, ...table.indexes, ...table.foreignKeys].some(
    ({ columns }) => isUnknown(columns) || isSame(columns.slice(0, names.length)),
  );
  return dialect === "postgres" || (dialect && !isIndexed)
    ? { severity: "error", effect: "The database refuses the foreign key." }
    : { severity: "warning", effect: "One key can match several rows." };
}
