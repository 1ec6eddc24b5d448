/** What TypeORM or the database would hold against a new class. */
import type { Entity } from "../../../model/entity";
import { refOf, type NewClass, type NewProperty } from "../../../model/scaffold";
import { ifKnown, type Maybe } from "../../../model/unknown";
import { inheritedFrom, mappedClass } from "../../scaffolds/classes";
import { asRelation, holdsKey, isKeyedByLinks } from "../../scaffolds/new-class";
import {
  targetOf,
  toColumnNames,
  toInverses,
  toMemberNames,
  toSize,
  toTableName,
  type Objection,
} from "../../scaffolds/objections";
import { namesFor } from "../schema/mapped-column";
import { prefixed, unitSchemaOf } from "../schema/table-names";
import type { ScaffoldContext } from "./context";
import { canRepeat, keyOf, keyPropertyName } from "./link-keys";
import { columnTypeOf } from "./property-types";

export function objectionTo(wanted: NewClass, context: ScaffoldContext): Objection {
  return (
    wanted.properties.map((property) => toProperty(property, context)).find(Boolean) ??
    toTable(wanted, context) ??
    toMembers(wanted, context) ??
    toInverses(wanted, context, (name) => context.naming("joinColumnName", name, "id")) ??
    toColumns(wanted, context)
  );
}

function toProperty(property: NewProperty, context: ScaffoldContext): Objection {
  const { type, values = [] } = property;
  if (!columnTypeOf(property, context) && !(type.includes("#") && mappedClass(context, refOf(type))))
    return `There is no type "${type}" for this database.`;
  // TypeORM puts them into SQL without escaping them alike in every version, and splits them at commas.
  if (values.some((value) => /['"\\,()]/.test(value))) return "A value cannot hold a quote, bracket or backslash.";
  return toSize(property, context);
}

function toTable({ kind, name, table }: NewClass, context: ScaffoldContext): Objection {
  if (table === undefined || (kind !== "entity" && kind !== "association")) return undefined;
  if (/[."'`\\]/.test(table)) return "TypeORM cannot map a table whose name holds a dot, a quote or a backslash.";
  const schema = ifKnown(unitSchemaOf(context));
  const full = ifKnown(prefixed(context, context.naming("tableName", name, table), schema).name) ?? table;
  return toTableName(full, schema, context);
}

function toMembers(wanted: NewClass, context: ScaffoldContext): Objection {
  const keyedLinks = isKeyedByLinks(wanted, context) ? wanted.links : [];
  const keys = keyedLinks.map((link) => ({ link, key: keyOf(targetOf(link.target, context)!, context) }));
  const odd = keys.find((each) => !canRepeat(each.key));
  if (odd) return `The key of ${refOf(odd.link.target!).name} cannot be part of this one. Choose a key of its own.`;
  const names = keys.flatMap((each) => each.key.map((column) => keyPropertyName(each.link.name, column)));
  return toMemberNames(wanted, names, context);
}

function toColumns(wanted: NewClass, context: ScaffoldContext): Objection {
  const { key, base, links, properties, relations } = wanted;
  const { naming } = context;
  const joined = (name: string, target: Entity | undefined): Maybe<string>[] =>
    (target ? keyOf(target, context).map(({ propertyName }) => propertyName) : ["id"]).map((referenced) =>
      naming("joinColumnName", name, referenced),
    );
  const declared = (property: NewProperty): Maybe<string>[] => {
    if (columnTypeOf(property, context)) return [naming("columnName", property.name, undefined, [])];
    return mappedClass(context, refOf(property.type))!.properties.flatMap((inner) =>
      inner.kind === "column" && inner.embeddedIn.length === 0
        ? naming("columnName", inner.name, inner.columnName?.value, [property.name])
        : [],
    );
  };
  const inherited = inheritedFrom(base, context).properties.flatMap((each) =>
    each.kind === "column" ? namesFor(context, each.name, each.columnName?.value, each.embeddedIn).name : [],
  );
  const names = [
    ...new Set(inherited),
    ...(key === undefined ? [] : [naming("columnName", "id", undefined, [])]),
    ...properties.flatMap(declared),
    ...[...links.map(asRelation), ...relations]
      .filter(holdsKey)
      .flatMap(({ name, target }) => joined(name, targetOf(target, context))),
  ];
  return toColumnNames(wanted, names, context);
}
