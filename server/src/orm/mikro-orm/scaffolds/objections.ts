/** What MikroORM or the database would hold against a new class. */
import { refOf, type NewClass, type NewProperty } from "../../../model/scaffold";
import { ifKnown, type Maybe } from "../../../model/unknown";
import { inheritedFrom, mappedClass, ormBase } from "../../scaffolds/classes";
import { asRelation, holdsKey } from "../../scaffolds/new-class";
import {
  targetOf,
  toColumnNames,
  toInverses,
  toMemberNames,
  toSize,
  toTableName,
  type Objection,
} from "../../scaffolds/objections";
import { primaryProperties } from "../schema/columns";
import { keyColumnsOf } from "../schema/joins";
import { columnNameOf, qualified } from "../schema/names";
import { classOf } from "../spelling/properties";
import type { ScaffoldContext } from "./context";
import { isEmbedded } from "./property-types";

export function objectionTo(wanted: NewClass, context: ScaffoldContext): Objection {
  return (
    wanted.properties.map((property) => toProperty(property, context)).find(Boolean) ??
    toTable(wanted, context) ??
    toMemberNames(wanted, [], context) ??
    toVersions(wanted, context) ??
    toInverses(wanted, context, (name) => context.naming("joinKeyColumnName", name, "id", false)) ??
    toImportCycle(wanted, context) ??
    toColumns(wanted, context)
  );
}

function toProperty(property: NewProperty, context: ScaffoldContext): Objection {
  const { type, values = [] } = property;
  if (isEmbedded(property) && !(type.includes("#") && mappedClass(context, refOf(type))))
    return `There is no type "${type}" for this database.`;
  // MikroORM reads them back out of a check's SQL, and would find the schema changed for ever.
  if (values.some((value) => /['"\\,()]/.test(value))) return "A value cannot hold a quote, bracket or backslash.";
  return toSize(property, context);
}

function toTable({ kind, table }: NewClass, context: ScaffoldContext): Objection {
  if (table === undefined || (kind !== "entity" && kind !== "association")) return undefined;
  if (/[."'`\\?]/.test(table)) return "A table's name cannot hold a dot, a quote, a question mark or a backslash.";
  return toTableName(table, ifKnown(qualified(context, table, undefined).schema), context);
}

function toVersions({ kind, name, base, properties }: NewClass, context: ScaffoldContext): Objection {
  const own = properties.filter(({ type }) => type === "version");
  if (kind === "embeddable" && own.length > 0) return "Only an entity can have a version.";
  const inherited = inheritedFrom(base, context).properties.filter(
    (each) => each.kind === "column" && each.role === "version",
  );
  return own.length > 0 && own.length + inherited.length > 1 ? `${name} can have only one version.` : undefined;
}

/** A target that loads with the base class or an embeddable would import the new class before those exist. */
function toImportCycle({ base, properties, links, relations }: NewClass, context: ScaffoldContext): Objection {
  const embedded = context.definesEntities ? [] : properties.filter(isEmbedded).map(({ type }) => type);
  const needed = [...(base === undefined || base === ormBase ? [] : [base]), ...embedded].map(refOf);
  for (const { target, inverse } of [...links, ...relations]) {
    const entity = inverse === undefined ? undefined : targetOf(target, context);
    if (!entity) continue;
    const files = [entity.ref.file, classOf(context, entity)?.file];
    const loader = needed.find(({ file }) => context.source.loadedWith(file).some((each) => files.includes(each)));
    if (loader)
      return `${loader.name} loads ${entity.name}, which cannot import this class in turn. Make the relation one-way.`;
  }
  return undefined;
}

function toColumns(wanted: NewClass, context: ScaffoldContext): Objection {
  const { key, base, links, properties, relations } = wanted;
  const { naming } = context;
  const joined = (name: string, target: string | undefined): Maybe<string>[] => {
    const entity = targetOf(target, context);
    const keys = entity ? (ifKnown(keyColumnsOf(context, entity)) ?? []) : [{ name: "id" }];
    const isComposite = entity !== undefined && primaryProperties(entity).length > 1;
    return keys.map((each) => naming("joinKeyColumnName", name, each.name, isComposite));
  };
  const declared = (property: NewProperty): Maybe<string>[] => {
    const inner = isEmbedded(property) ? mappedClass(context, refOf(property.type))!.properties : undefined;
    const names = inner?.map(({ path }) => `${property.name}_${path.replaceAll(".", "_")}`) ?? [property.name];
    return names.map((name) => naming("propertyToColumnName", name));
  };
  const inherited = inheritedFrom(base, context).properties.flatMap((each) =>
    each.kind === "column" && each.role !== "virtual" ? columnNameOf(context, each) : [],
  );
  const names = [
    ...new Set(inherited),
    ...(key === undefined ? [] : [naming("propertyToColumnName", "id")]),
    ...properties.flatMap(declared),
    ...[...links.map(asRelation), ...relations].filter(holdsKey).flatMap(({ name, target }) => joined(name, target)),
  ];
  return toColumnNames(wanted, names, context);
}
