import type { ColumnDraft, EntityDraft } from "../../../model/draft";
import { arrow, decorator, named, object, type Decorator, type Value } from "../../print/code";
import { columnOptions, type ColumnOptions, type OptionValue } from "./column-options";
import type { ColumnType } from "./column-types";
import type { Member, MemberType } from "../../print/classes";
import type { PrintContext } from "./context";
import { keyRelationsOf, unlessUsual } from "../../print/drafts";
import { type Plan } from "./plan";
import type { Generation } from "./reading/reading";

type Options = Record<string, Value | undefined>;

/** What `@PrimaryGeneratedColumn` takes. */
const generatedKeyOptions: Record<Generation, string[]> = {
  increment: ["unsigned"],
  identity: ["generatedIdentity"],
  uuid: [],
};

export function columnMember(draft: ColumnDraft, unique: boolean, plan: Plan, context: PrintContext): Member {
  const { property, column } = draft;
  const { entity } = plan;
  const type = effectiveType(draft, entity, context);
  const name = unlessUsual(column.name, context.target.name("columnName", property, undefined, []));
  const nullable = column.nullable && !entity.identity.includes(column.name);
  const isView = entity.table.kind === "view";
  const declaration = isView
    ? decorator("ViewColumn", object({ name }))
    : columnDecorator(draft, { name, unique: unique || undefined }, type, plan, context);
  return {
    name: property,
    type: propertyType(draft, isView ? type.holdsInView : type.holds, nullable),
    doc: column.comment,
    decorators: [declaration],
  };
}

function columnDecorator(
  draft: ColumnDraft,
  own: Options,
  type: ColumnType,
  plan: Plan,
  context: PrintContext,
): Decorator {
  const { column } = draft;
  const { entity, reading } = plan;
  const primary = entity.identity.includes(column.name);
  const { generation, options: needed, settling } = reading.column(column);
  const stated = { ...column, nullable: column.nullable && !primary };
  const { width, zerofill, ...described }: ColumnOptions = Object.assign(
    columnOptions(stated, type, context.types),
    needed,
    settling,
  );
  const options: Options = { name: own.name };
  for (const key in described) options[key] = codeOf(key, described[key], draft);
  options.unique = own.unique;
  options.primaryKeyConstraintName = primary ? primaryKeyName(entity, context) : undefined;
  // Only a spread gets what 0.3 needs past the types of 1.0.
  const display = { width, zerofill } as Options;
  Object.assign(options, context.target.isBefore(1) ? display : { "...": object(display) });

  if (primary && generation && fitsGeneratedKey(generation, type, options)) {
    options.type = /^(int|integer|uuid)$/.test(type.name) ? undefined : type.name;
    return decorator("PrimaryGeneratedColumn", unlessUsual(generation, "increment"), object(options));
  }
  // `@PrimaryColumn` refuses to be nullable, which an SQLite key is unless its table says otherwise.
  const isPlainKey = primary && !options.nullable;
  const head = {
    name: own.name,
    type: type.name,
    primary: (primary && !isPlainKey) || undefined,
    generated: generation,
  };
  return decorator(isPlainKey ? "PrimaryColumn" : "Column", object(Object.assign(head, options)));
}

function fitsGeneratedKey(generation: Generation, type: ColumnType, options: Options): boolean {
  const accepted = ["name", "type", "comment", "primaryKeyConstraintName", ...generatedKeyOptions[generation]];
  const takesType = /^(\w*int|integer|uuid)$/.test(type.name);
  return takesType && Object.keys(options).every((key) => options[key] === undefined || accepted.includes(key));
}

/** TypeORM never renames a primary key, so the name that a server gives one needs no saying either. */
function primaryKeyName({ table }: EntityDraft, { target }: PrintContext): string | undefined {
  const { name, columns = [] } = table.primaryKey ?? {};
  if (!target.driver.namesPrimaryKeys || name === undefined || name === `${table.name}_pkey`) return undefined;
  return unlessUsual(name, target.name("primaryKeyName", table.name, columns));
}

function codeOf(key: string, value: OptionValue | undefined, draft: ColumnDraft): Value | undefined {
  if (draft.enum && key === "enum") return named(draft.enum.name);
  const member = key === "default" ? draft.enum?.members.find((each) => each.value === value) : undefined;
  if (member && !draft.column.array) return named(draft.enum!.name, member.name);
  if (typeof value !== "object") return value;
  return value.kind === "array" ? value.items : arrow("", value.text);
}

function propertyType({ column, enum: type }: ColumnDraft, holds: string[], nullable: boolean): MemberType {
  if (holds.includes("unknown")) return [column.array ? `unknown[]${nullable ? " | null" : ""}` : "unknown"];
  // The driver leaves an array of an enum as text, and TypeORM parses it only where it knows the enum.
  const isList = column.enum ? type !== undefined && (column.array ?? holds[0] === "string[]") : column.array;
  return [type ? { name: type.name } : holds.join(" | "), isList ? "[]" : "", nullable ? " | null" : ""];
}

/** TypeORM gives a join column the type of the column that it refers to, whatever its decorator says. */
function effectiveType(
  draft: ColumnDraft,
  entity: EntityDraft,
  context: PrintContext,
  visited = new Set<ColumnDraft>(),
): ColumnType {
  const own = knownType(draft, context);
  visited.add(draft);
  for (const { key, target: className } of keyRelationsOf(entity)) {
    const position = key.columns.indexOf(draft.column.name);
    if (position < 0) continue;
    const target = context.entity(className);
    const referenced = target.columns.find(({ column }) => column.name === key.target.columns[position]);
    if (!referenced || visited.has(referenced)) continue;
    const imposed = effectiveType(referenced, target, context, visited);
    if (spell(imposed.name) === spell(own.name)) return own;
    const stored = draft.column.type === "" ? [] : own.holds;
    return { ...imposed, holds: [...new Set([...imposed.holds, ...stored])] };
  }
  return own;
}

/** TypeORM does not start with a type that came after its version. */
function knownType({ column }: ColumnDraft, { types, target }: PrintContext): ColumnType {
  const type = types.typeOf(column);
  return target.hasType(type.name) ? type : { name: "text", holds: ["string"], holdsInView: type.holdsInView };
}

function spell(name: string): string {
  return name === "int" ? "integer" : name;
}
