import type { ColumnDraft, EntityDraft } from "../../../model/draft";
import type { Column } from "../../../model/schema";
import { arrow, decorator, object, type Decorator, type Value } from "./code";
import type { ColumnType } from "./column-types";
import { columnIndexes, hasUniqueOption } from "./constraints";
import type { Member, PrintContext } from "./context";
import { oneLine } from "./sql-text";

export function columnMember(draft: ColumnDraft, entity: EntityDraft, context: PrintContext): Member {
  const { property, column } = draft;
  const type = effectiveType(draft, entity, context);
  const name = column.name === property ? undefined : column.name;
  if (entity.kind === "view") {
    const decorators = [decorator("ViewColumn", object({ name }))];
    return { name: property, type: union(type.holdsInView, column.nullable), decorators };
  }
  const decorators = [...columnIndexes(property, entity), columnDecorator(draft, name, type, entity, context)];
  return { name: property, type: union(type.holds, column.nullable), decorators };
}

function columnDecorator(
  { property, column }: ColumnDraft,
  name: string | undefined,
  type: ColumnType,
  entity: EntityDraft,
  context: PrintContext,
): Decorator {
  const primary = entity.primaryKey?.properties.includes(property) ?? false;
  const primaryKeyConstraintName = primary ? entity.primaryKey?.name : undefined;
  if (primary && column.generation === "increment") {
    const unusualType = type.name === "integer" ? undefined : type.name;
    return decorator("PrimaryGeneratedColumn", object({ name, type: unusualType, primaryKeyConstraintName }));
  }
  const { computed } = column;
  const options = object({
    name,
    // Always written: reflection fails on `string | null`, and esbuild emits no metadata at all.
    type: type.name,
    length: type.length,
    precision: type.precision,
    scale: type.scale,
    collation: column.collation,
    nullable: column.nullable || undefined,
    unique: hasUniqueOption(property, entity) || undefined,
    default: defaultOf(column, type, context),
    asExpression: computed && oneLine(computed.expression),
    generatedType: computed && (computed.stored ? "STORED" : "VIRTUAL"),
    // TypeORM would otherwise write to a computed column, which the database refuses.
    insert: computed && false,
    update: computed && false,
    primaryKeyConstraintName,
  });
  return decorator(primary ? "PrimaryColumn" : "Column", options);
}

/** TypeORM gives a join column the type of the column that it refers to, whatever its decorator says. */
export function effectiveType(
  draft: ColumnDraft,
  entity: EntityDraft,
  context: PrintContext,
  visited = new Set<ColumnDraft>(),
): ColumnType {
  const own = context.types.typeOf(draft.column);
  visited.add(draft);
  for (const relation of entity.relations) {
    if (relation.kind !== "key") continue;
    const target = context.entity(relation.target);
    const pair = relation.join.columns.find(({ name }) => name === draft.column.name);
    const referenced = target.columns.find(({ property }) => property === pair?.referenced);
    if (!referenced || visited.has(referenced)) continue;
    const imposed = effectiveType(referenced, target, context, visited);
    if (isSameType(imposed.name, own.name)) return own;
    const stored = draft.column.type === "" ? [] : own.holds;
    return { ...imposed, holds: [...new Set([...imposed.holds, ...stored])] };
  }
  return own;
}

export function isSameType(a: string, b: string): boolean {
  const spell = (name: string): string => (name === "int" ? "integer" : name);
  return spell(a) === spell(b);
}

function union(members: string[], nullable: boolean): string {
  return members.includes("unknown") ? "unknown" : [...members, ...(nullable ? ["null"] : [])].join(" | ");
}

/** A literal where TypeORM would turn it back into the same SQL, or else a function that returns the SQL. */
function defaultOf(column: Column, type: ColumnType, context: PrintContext): Value | undefined {
  const expression = column.default;
  if (expression === undefined || /^null$/i.test(expression)) return undefined;
  if (type.holds.includes("boolean") && /^[01]$/.test(expression)) return expression === "1";
  if (type.holds.includes("number") && /^-?[\d.]+$/.test(expression) && String(Number(expression)) === expression) {
    return Number(expression);
  }
  const text = context.types.textOfDefault(expression);
  if (text === undefined) return arrow("", oneLine(expression));
  // TypeORM puts quotes around a string without escaping those within.
  return type.holds.includes("string") && !text.includes("'") ? text : arrow("", `'${text.replaceAll("'", "''")}'`);
}
