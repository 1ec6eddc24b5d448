/** What a property really maps to, with the live column beside it. */
import { liveTableOf } from "../diff/differences";
import { relationsOf, type Entity, type Property, type RelationProperty } from "../model/entity";
import type { ImpliedColumn, ImpliedTable } from "../model/schema";
import { ifKnown, isUnknown, type Unknown } from "../model/unknown";
import { isOwner, mainTable } from "../orm/entities";
import { endsBack } from "../rules/shared/relation-ends";
import { describeColumn } from "./column-text";
import { columnsFor, linkTableFor, qualifiedName, type Subject } from "./mapped";
import { bullets, code, paragraphs, prose } from "./markdown";

const traitNames: Record<string, string | undefined> = {
  nullable: "nullability",
  onUpdate: "value on update",
  computed: "expression",
  enum: "list of values",
  enumValues: "values",
  enumName: "enum name",
  unsigned: "sign",
  array: "dimension",
  spatial: "spatial type",
};

export function unknownLine(what: string, { reason }: Unknown): string {
  return `${what} is unknown, because ${prose(reason)}`;
}

export function describeProperty(property: Property, subject: Subject): string {
  if (property.kind === "relation") return describeRelation(property, subject);
  if (property.role === "virtual") return "**Virtual column**: no table stores it.";
  if (property.doubt) return unknownLine("Its column", property.doubt);
  return columnsText(subject.entity, property, subject);
}

function columnsText(entity: Entity, property: Property, subject: Subject): string {
  const table = mainTable(entity, subject.unit);
  const columns = columnsFor(entity, property, subject.unit);
  return paragraphs(columns.map((column) => columnText(column, table!, entity, subject)));
}

function columnText(column: ImpliedColumn, table: ImpliedTable, entity: Entity, subject: Subject): string {
  const { dialect } = subject.unit.info;
  const tableName = qualifiedName(table);
  const name = isUnknown(column.name) ? "of unknown name" : code(column.name);
  const property = column.origin?.property;
  const written = property?.kind === "column" ? ifKnown(property.columnType?.value) : undefined;
  const traits = [!dialect && written && code(written), describeColumn(column, table, dialect)].filter(Boolean);
  return paragraphs([
    `**Column** ${name} in ${tableName === undefined ? `the table of ${code(entity.name)}` : code(tableName)}`,
    bullets([
      traits.length > 0 && `Mapped: ${traits.join(", ")}`,
      liveLine(column, table, entity, subject),
      !dialect && "The SQL type is unknown, because the project does not say which database it uses",
      ...unknownLines(column),
      isUnknown(table.name) && unknownLine("The table's name", table.name),
    ]),
  ]);
}

/** A line for each cause, since unreadable options leave a dozen traits unknown at once. */
function unknownLines(column: ImpliedColumn): string[] {
  const traits = new Map<string, string[]>();
  for (const [key, value] of Object.entries(column))
    if (isUnknown(value)) traits.set(value.reason, [...(traits.get(value.reason) ?? []), traitNames[key] ?? key]);
  return [...traits].map(
    ([reason, names]) => `The ${names.join(", ")} ${names.length > 1 ? "are" : "is"} unknown, because ${prose(reason)}`,
  );
}

function liveLine(column: ImpliedColumn, table: ImpliedTable, entity: Entity, subject: Subject): string | undefined {
  const { database, unit, isStale } = subject;
  const { name } = column;
  if (!database || isUnknown(name) || isUnknown(table.name) || isUnknown(table.schema)) return undefined;
  const where = `In ${code(database.label)}${isStale ? " as last known" : ""}`;
  const live = liveTableOf(table, database);
  if (!live) return `${where}: ${database.lacksTable(table.name, table.schema) ? "no such table" : "not visible"}`;
  if (live.unreadable !== undefined) return `${where}: the table cannot be read`;
  const actual = database.column(live, name);
  if (!actual) return `${where}: ${database.lacksColumn(live, name) ? "no such column" : "not visible"}`;
  const aspects = subject
    .differencesOf(unit.rootOf(entity))
    .flatMap((it) => (it.kind === "column-differs" && it.actual === actual ? it.aspects : []))
    .map((aspect) => traitNames[aspect] ?? aspect);
  const comment = actual.comment ? `, comment ${code(actual.comment)}` : "";
  const verdict = aspects.length > 0 ? `. **Differs** in ${aspects.join(", ")}` : "";
  return `${where}: ${describeColumn(actual, live, database.dialect.id)}${comment}${verdict}`;
}

function describeRelation(relation: RelationProperty, subject: Subject): string {
  const { entity, unit } = subject;
  const kind = `**${relation.cardinality[0]!.toUpperCase()}${relation.cardinality.slice(1)}**`;
  const found = relation.doubt ?? unit.targetOf(relation);
  if (isUnknown(found)) return paragraphs([kind, unknownLine(relation.doubt ? "Its mapping" : "The target", found)]);
  if (!("entity" in found))
    return `${kind} to ${code(found.kind === "plain-class" ? found.fact.name : found.name)}, which is no entity`;

  const target = found.entity;
  const names = relation.inverse?.value;
  const other = isUnknown(names)
    ? undefined
    : names === undefined
      ? endsBack({ entity, relation, target }, unit).find((end) => end.names === relation.path)?.relation
      : relationsOf(target).find(({ path }) => path === names);
  const otherName = code(`${target.name}.${other?.path ?? ifKnown(names)}`);
  const owner = isOwner(relation)
    ? { entity, relation }
    : other && isOwner(other) && { entity: target, relation: other };
  const owned = relation.cardinality === "many-to-many" ? "the link table" : "the foreign key";

  function otherEndLine(): string {
    if (isUnknown(names)) return unknownLine("The other end", names);
    if (other) return `Other end: ${otherName}`;
    return names === undefined
      ? "No other end"
      : `Names ${otherName} as its other end, but no such relation is in sight`;
  }

  function ownerLine(): string {
    if (owner) return `${owner.relation === relation ? "This end" : otherName} owns ${owned}`;
    return other ? `Neither end owns ${owned}` : `This end does not own ${owned}`;
  }

  return paragraphs([
    `${kind} to ${code(target.name)}`,
    bullets([otherEndLine(), ownerLine()]),
    owner && storageText(owner.entity, owner.relation, subject),
  ]);
}

function storageText(entity: Entity, relation: RelationProperty, subject: Subject): string {
  const link = linkTableFor(entity, relation, subject.unit);
  const through = relation.linkTable?.entity && subject.unit.entityNamedBy(relation.linkTable.entity);
  const linking = through && mainTable(through, subject.unit);
  if (linking)
    return `**Link table** ${code(qualifiedName(linking) ?? "of unknown name")}, mapped by ${code(through.name)}`;
  if (!link) {
    const gap = mainTable(entity, subject.unit)?.gaps?.[0];
    return columnsText(entity, relation, subject) || (gap ? unknownLine("The join column", gap) : "");
  }
  const name = qualifiedName(link);
  return paragraphs([
    isUnknown(link.name) ? unknownLine("The link table's name", link.name) : `**Link table** ${code(name!)}`,
    ...link.columns.map((column) => columnText(column, link, entity, subject)),
    link.gaps?.[0] && unknownLine("What it holds", link.gaps[0]),
  ]);
}
