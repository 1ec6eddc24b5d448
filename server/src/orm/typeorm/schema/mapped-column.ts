/** A column as TypeORM's metadata has it: named, but with TypeORM's type and options rather than the database's. */
import type { ColumnProperty, ColumnRole, Embedding, Entity } from "../../../model/entity";
import type { ObjectValue, Primitive, Value } from "../../../model/facts";
import type { Origin } from "../../../model/schema";
import type { Span } from "../../../model/span";
import { allKnown, isUnknown, mapKnown, unknown, type Maybe } from "../../../model/unknown";
import { flagOption, option, primitiveOf } from "../../../model/values";
import type { SchemaContext } from "./context";

export interface MappedColumn {
  propertyName: string;
  /** What an index calls it. */
  path: string;
  embeddedIn: Embedding[];
  name: Maybe<string>;
  /** The name without embedded prefixes, by which a join column finds a declared one. */
  bareName: Maybe<string>;
  type: Maybe<string>;
  role: ColumnRole;
  options: ObjectValue;
  primary: Maybe<boolean>;
  nullable: Maybe<boolean>;
  generation?: ColumnProperty["generation"];
  origin: Origin;
}

type Names = Pick<MappedColumn, "propertyName" | "path" | "embeddedIn" | "name" | "bareName">;

export function namesFor(
  { naming }: SchemaContext,
  propertyName: string,
  given: Maybe<string | undefined>,
  embeddedIn: Embedding[] = [],
): Names {
  const prefixes = mapKnown(allKnown(embeddedIn.map(prefixOf)), (all) => all.filter((prefix) => prefix !== ""));
  const bareName = naming("columnName", propertyName, given, []);
  return {
    propertyName,
    path: [...embeddedIn.map(({ name }) => name), propertyName].join("."),
    embeddedIn,
    name: embeddedIn.length > 0 ? naming("columnName", propertyName, given, prefixes) : bareName,
    bareName,
  };
}

function prefixOf({ name, options }: Embedding): Maybe<string> {
  return mapKnown(primitiveOf(option(options, "prefix")), (prefix) =>
    typeof prefix === "string" ? prefix : prefix === false ? "" : name,
  );
}

export function mapColumn(context: SchemaContext, entity: Entity, property: ColumnProperty): MappedColumn {
  const { options, role, doubt, columnName, member } = property;
  const given = option(options, "default");
  const nullByDefault = given?.kind === "literal" && given.value === null;
  const names = namesFor(context, property.name, columnName?.value, property.embeddedIn);
  return {
    role,
    ...names,
    name: doubt ?? names.name,
    type: doubt ?? declaredType(context, property),
    options,
    primary: property.primary && (doubt ?? property.primary),
    nullable: role === "delete-date" || flagOption(options, "nullable", nullByDefault),
    generation: property.generation,
    origin: { role: "column", entity, property, at: columnName?.at ?? member.nameAt },
  };
}

function declaredType({ driver }: SchemaContext, property: ColumnProperty): Maybe<string> {
  const { role, columnType, decorator, generation, member } = property;
  if (role === "version" || role === "tree-level") return "Number";
  if (columnType) return columnType.value;
  if (role.endsWith("-date")) return driver.timestamp.type;
  if (decorator.name === "PrimaryGeneratedColumn")
    return isUnknown(generation) || generation === "uuid" ? generation : "Number";
  return member.reflected ?? unknown("the column has no type, and none is emitted for the property", member.nameAt);
}

/** Options for a column that TypeORM makes: some taken over from the column that it refers to, some fixed. */
export function madeOptions(
  at: Span,
  fixed: Record<string, Primitive>,
  from?: ObjectValue,
  keys: string[] = [],
): ObjectValue {
  const entries = new Map<string, Value>();
  for (const key of keys) {
    const value = from && option(from, key);
    if (value) entries.set(key, value);
  }
  for (const [key, value] of Object.entries(fixed)) entries.set(key, { kind: "literal", value, at });
  return { kind: "object", entries, at };
}
