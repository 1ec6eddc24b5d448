import type { ColumnDraft, EntityDraft } from "../../../model/draft";
import { arrow, decorator, object, type Decorator, type Value } from "./code";
import { columnOptions, type OptionValue } from "./column-options";
import type { ColumnType } from "./column-types";
import { columnIndexes, hasUniqueOption } from "./constraints";
import type { Member, PrintContext } from "./context";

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
  const unique = hasUniqueOption(property, entity) || undefined;
  const shared = Object.entries(columnOptions(column, type, context.types)).map(([key, value]) => [key, codeOf(value)]);
  const options = object({ name, ...Object.fromEntries(shared), unique, primaryKeyConstraintName });
  return decorator(primary ? "PrimaryColumn" : "Column", options);
}

function codeOf(value: OptionValue | undefined): Value | undefined {
  if (typeof value !== "object") return value;
  return value.kind === "array" ? value.items : arrow("", value.text);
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
