/** Turns an array column into a one-to-many, with a row for each item in a table of its own. */
import type { Expression, NewDecorator, NewMember } from "../../../model/change";
import type { ColumnProperty, Declared, Entity } from "../../../model/entity";
import type { DeclarationRef } from "../../../model/facts";
import { valueTypes } from "../../../model/type-facts";
import type { UnitInfo } from "../../../model/unit";
import type { Changes } from "../../spelling";
import { columnTypeChoices, typeOption } from "../spelling/column-types";
import { isEditable, object } from "../../options";
import { decoratorBeside } from "../spelling/decorators";

export interface NewChild {
  ref: DeclarationRef;
  /** Its property that leads back to the owner. */
  back: string;
}

/** These describe an item, and move to its column. */
const itemOptions = ["length", "precision", "scale", "unsigned", "charset", "collation", "comment"];
/** These describe the list, and mean nothing once it has no column. */
const listOptions = ["name", "nullable", "array"];

function literalOptions({ options }: Declared, keys: string[]): Record<string, Expression> | undefined {
  const entries: Record<string, Expression> = {};
  for (const key of keys) {
    const given = options.entries.get(key);
    if (!given) continue;
    const value = given.kind === "literal" ? given.value : undefined;
    if (value === undefined || value === null || typeof value === "bigint") return undefined;
    entries[key] = value;
  }
  return entries;
}

function itemTypeText(written: string): string {
  const list = written.replace(/\s*\|\s*(null|undefined)\s*$/g, "");
  const item = /^(?:readonly\s+)?([\w$.]+)\[\]$|^\(([^()]+)\)\[\]$|^(?:Readonly)?Array<([^<>]+)>$/.exec(list);
  return item?.slice(1).find(Boolean) ?? `NonNullable<${written}>[number]`;
}

function itemMember(column: ColumnProperty, unit: UnitInfo): NewMember | undefined {
  const { member, decorator, options } = column;
  const [list, other] = member.annotation ? valueTypes(member.annotation.type) : [];
  const carried = literalOptions(column, itemOptions);
  const losesOption = [...options.entries.keys()].some((key) => ![...itemOptions, ...listOptions].includes(key));
  if (list?.kind !== "array" || other || !carried || losesOption) return undefined;
  const annotation = { ...member.annotation!, type: list.element };
  const entries = new Map([...options.entries].filter(([key]) => itemOptions.includes(key)));
  const item = { ...column, options: { ...options, entries }, member: { ...member, annotation } };
  const name = columnTypeChoices(item, unit).find(({ label }) => !label.endsWith("[]"))?.label;
  if (name === undefined) return undefined;
  const nullable = list.element.kind === "union" && valueTypes(list.element).length < list.element.members.length;
  const written = object({ type: typeOption(name), ...carried, ...(nullable && { nullable }) });
  const decorators = [decoratorBeside(decorator, "Column", written)];
  return { name: "value", type: [itemTypeText(annotation.text)], decorators };
}

export function extractChildEntity(owner: Entity, column: ColumnProperty, child: NewChild, unit: UnitInfo): Changes {
  const { member, decorator } = column;
  const value = itemMember(column, unit);
  const place = literalOptions(owner, ["schema", "database"]);
  if (!value || !place || !isEditable(decorator) || member.kind !== "field") return undefined;
  // TypeORM refuses a relation that starts as an array, and an empty one is all that can go unmissed.
  const { initializer } = member;
  if (initializer && initializer.end - initializer.start > "[]".length) return undefined;

  const relation = (name: string, to: DeclarationRef, path: string, options: Expression): NewDecorator => {
    const parameter = to.name.charAt(0).toLowerCase() + to.name.slice(1);
    const inverse: Expression = { kind: "selector", parameter, path: [path] };
    return decoratorBeside(decorator, name, { kind: "thunk", returns: to }, inverse, options);
  };
  // As in a column, the items are loaded, saved, replaced and deleted with their owner.
  const toItems = relation("OneToMany", child.ref, child.back, object({ cascade: true, eager: true }));
  const dependent = object({ nullable: false, onDelete: "CASCADE", orphanedRowAction: "delete" });
  const members: NewMember[] = [
    { name: "id", type: ["number"], decorators: [decoratorBeside(decorator, "PrimaryGeneratedColumn")] },
    value,
    { name: child.back, type: [owner.ref], decorators: [relation("ManyToOne", owner.ref, column.name, dependent)] },
  ];
  const entity = decoratorBeside(decorator, "Entity", ...(Object.keys(place).length > 0 ? [object(place)] : []));
  const typeAt = { ...member.nameAt, start: member.nameAt.end, end: (initializer ?? member.annotation!.at).end };
  return [
    { kind: "remove-decorator", decorator: decorator.at },
    { kind: "add-decorator", on: member.nameAt, decorator: toItems },
    { kind: "replace", at: typeAt, code: `${member.optional ? "?" : "!"}: ${child.ref.name}[]` },
    { kind: "add-class", on: owner.nameAt, name: child.ref.name, decorators: [entity], members },
  ];
}
