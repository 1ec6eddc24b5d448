/** The columns by which an association is keyed: those of its links, declared again as primary ones. */
import type { Expression, NewDecorator, NewMember, TypeText } from "../../../model/change";
import type { Entity } from "../../../model/entity";
import { ifKnown, isUnknown } from "../../../model/unknown";
import { primitiveOf } from "../../../model/values";
import { upperFirst } from "../../code-names";
import { mainTable } from "../../entities";
import { referencedColumns, sharedOptions } from "../schema/joins";
import type { MappedColumn } from "../schema/mapped-column";
import { object } from "../../options";
import { typeOption } from "../spelling/column-types";
import { fromOrm, type ScaffoldContext } from "./context";

const plainNames: Record<string, string> = { Number: "int", String: "varchar" };

export function keyPropertyName(link: string, key: MappedColumn): string {
  return link + upperFirst(key.propertyName);
}

export function keyOf(target: Entity, context: ScaffoldContext): MappedColumn[] {
  return ifKnown(referencedColumns(context, target, [])) ?? [];
}

export function canRepeat(key: MappedColumn[]): boolean {
  const isPlain = ({ type, options }: MappedColumn): boolean =>
    !isUnknown(type) &&
    !options.rest &&
    !options.entries.has("enum") &&
    !options.entries.has("transformer") &&
    sharedOptions.every((name) => !isUnknown(primitiveOf(options.entries.get(name))));
  return key.length > 0 && key.every(isPlain);
}

function typeOptions(key: MappedColumn, target: Entity, context: ScaffoldContext): Record<string, Expression> {
  const type = key.type as string;
  const table = mainTable(target, context.unit);
  const length = ifKnown(table?.columns.find(({ name }) => name === key.name)?.length);
  // Where a uuid is kept as text, TypeORM fits the length only of those columns that it makes itself.
  if (type === "uuid" && length !== undefined) return { type: "varchar", length };
  const shared = sharedOptions.flatMap((name) => {
    const value = ifKnown(primitiveOf(key.options.entries.get(name)));
    return value === undefined || value === null ? [] : [[name, value]];
  });
  return { type: typeOption(plainNames[type] ?? type), ...Object.fromEntries(shared) };
}

function propertyType({ origin, path }: MappedColumn, target: Entity): TypeText {
  const type = origin.property?.member.annotation?.type;
  if (type?.kind === "keyword") return [type.name];
  if (type?.kind === "external" && type.module === "global") return [type.name];
  return [target.ref, ...path.split(".").flatMap((literal) => ["[", { literal }, "]"])];
}

/** `join` makes the relation use those columns, where the naming strategy does not see to that. */
export function linkKey(
  link: string,
  target: Entity,
  context: ScaffoldContext,
): { members: NewMember[]; join: NewDecorator[] } {
  const { naming } = context;
  const columns = keyOf(target, context).map((key) => {
    const property = keyPropertyName(link, key);
    const implied = ifKnown(naming("columnName", property, undefined, []));
    const isShared = implied !== undefined && implied === naming("joinColumnName", link, key.propertyName);
    const options = object({ ...(implied === undefined && { name: property }), ...typeOptions(key, target, context) });
    const decorators = [{ ...fromOrm("PrimaryColumn"), args: [options] }];
    const member = { name: property, type: propertyType(key, target), decorators };
    return { member, isShared, name: implied ?? property, referencedColumnName: key.propertyName };
  });
  const items = columns.map(({ name, referencedColumnName }) => object({ name, referencedColumnName }));
  const named: Expression = items.length > 1 ? { kind: "array", items } : object({ name: columns[0]!.name });
  return {
    members: columns.map(({ member }) => member),
    join: columns.every(({ isShared }) => isShared) ? [] : [{ ...fromOrm("JoinColumn"), args: [named] }],
  };
}
