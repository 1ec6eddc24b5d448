/** The names that may stand in a string. What the string is for is read from the model, and so through wrappers too. */
import { liveTableOf } from "../diff/differences";
import {
  columnsOf,
  type ColumnProperty,
  type Constraint,
  type Declared,
  type Entity,
  type JoinColumn,
  type Property,
  type RelationProperty,
  type Written,
} from "../model/entity";
import type { Completion } from "../model/information";
import type { ImpliedColumn, ImpliedTable } from "../model/schema";
import { contains, type Span } from "../model/span";
import { ifKnown, isUnknown, type Maybe } from "../model/unknown";
import { hasJoinColumns, mainTable, targetEntity } from "../orm/entities";
import { endsBack } from "../rules/shared/relation-ends";
import type { TypedString } from "../source/cursor";
import { describeColumn, sqlType } from "./column-text";
import { columnsFor, linkTableFor, type Subject } from "./mapped";

type Offer = Omit<Completion, "edit">;

interface Site extends Subject {
  literal: Span;
}

/** Heirs of one base class have much the same to offer. */
const mostEntities = 20;

export function completeString({ literal, content, spell }: TypedString, subjects: Subject[]): Completion[] {
  const isAround = ({ member }: Property): boolean => contains(member.at, literal);
  const [first = new Map<string, Offer>(), ...others] = subjects
    .filter(
      ({ entity }) =>
        contains(entity.at, literal) ||
        entity.properties.some(isAround) ||
        entity.constraints.some(({ decorator }) => contains(decorator.at, literal)),
    )
    .slice(0, mostEntities)
    .map((subject) => new Map(offersAt({ literal, ...subject }).map((offer) => [offer.label, offer])))
    .filter(({ size }) => size > 0);
  // Shared code has to be right for each entity that uses it.
  return [...first.values()]
    .filter(({ label }) => others.every((offers) => offers.has(label)))
    .map((offer) => ({ edit: { at: content, text: spell(offer.label) }, ...offer }));
}

function isAt<T extends { at: Span }>(written: T | undefined, { literal }: Site): written is T {
  return written?.at.start === literal.start && contains(written.at, literal);
}

function offersAt(site: Site): Offer[] {
  const { entity, unit } = site;
  return [
    ...(isAt(entity.tableName, site) ? tables(mainTable(entity, unit), entity.tableName, site) : []),
    ...schemas(entity, site),
    ...entity.properties.flatMap((it) => (it.kind === "column" ? inColumn(it, site) : inRelation(it, site))),
    ...entity.constraints.flatMap((constraint) => inConstraint(constraint, site)),
  ];
}

function inColumn(property: ColumnProperty, site: Site): Offer[] {
  const { entity, unit } = site;
  if (isAt(property.columnType, site))
    return unit.vocabulary.columnTypes(property).map((label) => ({ label, kind: "type" }));
  if (!isAt(property.columnName, site)) return [];
  return columns(mainTable(entity, unit), columnsFor(entity, property, unit), property.columnName, "column", site);
}

function inRelation(relation: RelationProperty, site: Site): Offer[] {
  const { entity, unit, literal } = site;
  if (!contains(relation.member.at, literal)) return [];
  if (isAt(relation.target, site)) return entities(site);
  const target = targetEntity(relation, unit);
  if (isAt(relation.inverse, site))
    return target ? properties(endsBack({ entity, relation, target }, unit).map((end) => end.relation)) : [];

  const { join, linkTable } = relation;
  const link = linkTable && linkTableFor(entity, relation, unit);
  function inJoin(list: Maybe<JoinColumn[] | undefined>, to: Entity | undefined, table?: ImpliedTable): Offer[] {
    return (ifKnown(list) ?? []).flatMap(({ name, referenced }) => {
      // The ORM looks a referenced column up by its bare name, also in an embedded.
      if (isAt(referenced, site)) return to ? properties(columnsOf(to).filter(isStored), ({ name }) => name) : [];
      if (!isAt(name, site)) return [];
      const own = table?.columns.filter(({ origin }) => isAt(origin, site)) ?? [];
      return columns(table, own, name, link ? "link-column" : "join-column", site);
    });
  }
  return [
    ...inJoin(join?.columns, target, mainTable(entity, unit)),
    ...inJoin(linkTable?.ownerColumns, entity, link),
    ...inJoin(linkTable?.inverseColumns, target, link),
    ...(isAt(linkTable?.name, site) ? tables(link, linkTable.name, site) : []),
    ...(linkTable ? schemas(linkTable, site) : []),
  ];
}

function inConstraint({ properties: own, references, embeddedIn }: Constraint, site: Site): Offer[] {
  const { entity, unit } = site;
  function inList(list: Maybe<Written<string>[] | undefined>, of: () => Entity | undefined, prefix = ""): Offer[] {
    const items = ifKnown(list) ?? [];
    if (!items.some((item) => isAt(item, site))) return [];
    const listed = items.flatMap((item) => (contains(item.at, site.literal) ? [] : [item.value]));
    const free = of()?.properties.filter(
      (it) => isStored(it) && it.path.startsWith(prefix) && !listed.includes(it.path),
    );
    return properties(free ?? [], ({ path }) => path.slice(prefix.length));
  }
  function referenced(): Entity | undefined {
    const value = ifKnown(references?.target.value);
    const ref = typeof value === "string" ? unit.entityRefs().find(({ name }) => name === value) : value;
    return ref && unit.entity(ref);
  }
  return [
    ...inList(own, () => entity, embeddedIn.map(({ name }) => `${name}.`).join("")),
    ...inList(references?.properties, referenced),
    ...(isAt(references?.target, site) ? entities(site) : []),
  ];
}

function isStored(property: Property): boolean {
  return property.kind === "column" ? property.role !== "virtual" : hasJoinColumns(property);
}

function properties(all: Property[], labelOf = ({ path }: Property): string => path): Offer[] {
  return all.map((it) => ({ label: labelOf(it), kind: "property", detail: it.member.annotation?.text }));
}

function entities({ unit }: Site): Offer[] {
  return unit.entityRefs().flatMap((ref) => {
    const label = unit.entity(ref)?.name;
    return label === undefined ? [] : [{ label, kind: "entity" }];
  });
}

function schemas({ options }: Declared, site: Site): Offer[] {
  const option = site.unit.vocabulary.schemaOption();
  if (option === undefined || !isAt(options.entries.get(option), site)) return [];
  return site.database?.schema.schemas?.map((label) => ({ label, kind: "schema" })) ?? [];
}

/** What the ORM puts in front of a written name. Undefined when it does more to it, so that no name would be right. */
function prefixOf(implied: Maybe<string>, { value }: Written<string>): string | undefined {
  if (isUnknown(implied) || isUnknown(value)) return undefined;
  return implied.endsWith(value) ? implied.slice(0, implied.length - value.length) : undefined;
}

function tables(implied: ImpliedTable | undefined, written: Written<string>, { database }: Site): Offer[] {
  if (!implied || !database || isUnknown(implied.schema)) return [];
  const prefix = prefixOf(implied.name, written) ?? "";
  return database
    .tablesIn(implied.schema)
    .filter(({ name, partitionOf }) => name.startsWith(prefix) && !partitionOf)
    .sort((a, b) => Number(a.kind !== implied.kind) - Number(b.kind !== implied.kind))
    .map(({ name, kind }) => ({ label: name.slice(prefix.length), kind, detail: `${kind} in ${database.label}` }));
}

/** A column and a join column may share a name, but two of a kind may not. */
function columns(
  implied: ImpliedTable | undefined,
  own: ImpliedColumn[],
  written: Written<string>,
  role: "column" | "join-column" | "link-column",
  { database }: Site,
): Offer[] {
  const live = implied && database && liveTableOf(implied, database);
  const prefix = own[0] ? prefixOf(own[0].name, written) : "";
  if (!live || prefix === undefined) return [];
  const rivals = implied.columns.filter((column) => column.origin?.role === role && !own.includes(column));
  const taken = new Set(rivals.map(({ name }) => (isUnknown(name) ? undefined : database.column(live, name))));
  const keys = role === "column" ? [] : live.foreignKeys.flatMap((key) => key.columns);
  return live.columns
    .filter((column) => !taken.has(column) && column.name.startsWith(prefix))
    .sort((a, b) => Number(keys.includes(b.name)) - Number(keys.includes(a.name)))
    .map((column) => ({
      label: column.name.slice(prefix.length),
      kind: "column",
      detail: sqlType(column, database.dialect.id),
      documentation: describeColumn(column, live, database.dialect.id),
    }));
}
