/** What MikroORM must be given to save an entity. */
import { columnsOf, relationsOf, type ColumnProperty, type Entity, type Property } from "../../../model/entity";
import { ifKnown } from "../../../model/unknown";
import { flagOption, present } from "../../../model/values";
import { deepestEmbedding } from "../../placement";
import type { NeededValue, Parent } from "../../scaffolds/rows";
import { enumMembersOf, heldBy } from "../persistence/held-values";
import { isStored, mappingWithin } from "../read/members";
import { isNullable, isPrimary, scalarColumn } from "../schema/columns";
import { builtInType } from "../schema/custom-types";
import { discriminatorOf } from "../schema/inheritance";
import { joinOf } from "../schema/joins";
import { columnNameOf } from "../schema/names";
import { scalarTypeOf } from "../schema/scalar-types";
import type { ScaffoldContext } from "./context";

function isRequired(property: Property, context: ScaffoldContext): boolean {
  return (
    isStored(property, property) !== false && (isPrimary(property) === true || isNullable(context, property) !== true)
  );
}

export function parentsOf(entity: Entity, context: ScaffoldContext): Parent[] {
  return relationsOf(entity).flatMap((relation): Parent[] => {
    if (!relation.join || !isRequired(relation, context) || relation.options.entries.has("onCreate")) return [];
    const { target, columns = [] } = ifKnown(joinOf(context, relation)) ?? {};
    const isExclusive = relation.cardinality === "one-to-one" || isPrimary(relation) === true;
    if (flagOption(relation.options, "mapToPk") === true && columns.length === 1)
      return [{ target, isExclusive, copies: [[relation.path, columns[0]!.property]] }];
    const copies = columnsOf(entity).flatMap((own): Parent["copies"] => {
      const shared = own.role !== "virtual" && columns.find(({ name }) => name === columnNameOf(context, own));
      return shared ? [[own.path, shared.property]] : [];
    });
    return [{ relation, target, copies, isExclusive }];
  });
}

function isUnique(property: ColumnProperty, { constraints }: Entity): boolean {
  const lists = constraints.filter(({ kind }) => kind === "unique").map(({ properties }) => ifKnown(properties) ?? []);
  return property.primary === true || lists.flat().some(({ value }) => value === property.path);
}

/** Whether its class or a hook gives it a value. A literal would not do for a second row of a unique column. */
function fillsItself({ member, options }: ColumnProperty, unique: boolean): boolean {
  const initial = present(member.initial);
  if (options.entries.has("onCreate")) return true;
  return initial?.kind === "literal" ? !unique : Boolean(member.initializer ?? (initial && initial.kind !== "unknown"));
}

/** The TypeScript type of a plain value. */
function loadedAs(property: ColumnProperty, sql: string, mapped: string): string | undefined {
  const type = property.options.entries.get("type");
  const mode = type?.kind === "call" && builtInType(type) ? type.args[0] : undefined;
  const { annotation } = property.member;
  if (mode?.kind === "literal" && typeof mode.value === "string") return mode.value;
  if (/^(bigint|decimal)$/.test(mapped) && annotation?.type.kind === "keyword") return annotation.type.name;
  if (mapped === "bigint") return "bigint";
  if (/int|^(float|double)$/.test(mapped) && !/^(interval|uint8array)$/.test(mapped)) return "number";
  return /^(string|character|text|uuid|decimal|date|time)$/.test(mapped) && !/^(tsvector|xml)/.test(sql)
    ? "string"
    : undefined;
}

function neededBy(property: ColumnProperty, entity: Entity, context: ScaffoldContext): NeededValue[] {
  const { path, role, options, decorator, embeddedIn } = property;
  const unique = isUnique(property, entity);
  if (role !== "regular" || !isRequired(property, context) || fillsItself(property, unique)) return [];
  const isList = flagOption(options, "array") === true;
  if (decorator.name === "Embedded" && !isList) {
    const mapping = embeddedIn.length < deepestEmbedding ? mappingWithin(context.source, property) : undefined;
    if (!mapping) return [{ path }];
    return mapping.properties.flatMap((inner) => (inner.kind === "column" ? neededBy(inner, entity, context) : []));
  }
  const column = scalarColumn(context, entity, property, () => undefined);
  if (column.generation || column.computed || (column.default !== undefined && !unique)) return [];
  const [scalar, sql, held] = [
    ifKnown(scalarTypeOf(context, property)),
    ifKnown(column.type),
    heldBy(context, property),
  ];
  if (!scalar || sql === undefined) return [{ path }];
  const given = options.entries.get("type");
  const isUuid = given && (given.kind === "literal" ? given.value : builtInType(given)) === "uuid";
  const members = enumMembersOf(context, property);
  const plain = members ? undefined : loadedAs(property, sql, scalar.mapped);
  const slot = {
    property,
    column,
    type: held === "json" ? "json" : isUuid ? "uuid" : sql,
    loaded: held === "date" ? "Date" : held === "boolean" ? held : plain,
    isArray: isList || held === "array",
    members,
    isConverted: held === "custom",
    isSelected: ["lazy", "ref"].every((flag) => flagOption(options, flag) === false),
    isUnique: unique,
  };
  return [{ path, slot }];
}

export function neededValues(entity: Entity, context: ScaffoldContext): NeededValue[] {
  const discriminator = discriminatorOf(context, context.rootOf(entity))?.property;
  return columnsOf(entity).flatMap((each) => (each.path === discriminator ? [] : neededBy(each, entity, context)));
}
