/** An entity's class. */
import type { CodeStyle } from "../../../model/conventions";
import { decorator, fits, lines, object, printDecorator, statement, type Decorator } from "./code";
import { columnMember } from "./columns";
import { printDoc, printRemark } from "./comments";
import { constraintsOf } from "./constraints";
import type { Decoration, Member, PrintContext } from "./context";
import { foreignKeysOf } from "./foreign-keys";
import type { Plan } from "./plan";
import { relationMember } from "./relations";
import { bareNameOf, schemaOption, unlessUsual } from "./target";

export interface EntityClass extends Decoration {
  name: string;
  base?: string;
  members: Member[];
}

export function classOf(plan: Plan, context: PrintContext): EntityClass {
  const { entity, unsynchronized } = plan;
  const isView = entity.table.kind === "view";
  const constraints = constraintsOf(plan, context);
  const placed = isView ? [] : [...constraints.placed, ...foreignKeysOf(plan, context)];
  const on = (column: string | undefined): Decorator[] =>
    placed.filter((each) => each.column === column).map((each) => each.decorator);
  const columns = entity.columns.map((draft) => {
    const member = columnMember(draft, constraints.uniqueColumns.includes(draft.column.name), plan, context);
    member.decorators.unshift(...on(draft.column.name));
    return member;
  });
  const reason = isView ? "TypeORM would try to create the view again" : unsynchronized;
  return {
    name: entity.className,
    base: context.options.activeRecord ? "BaseEntity" : undefined,
    doc: entity.table.comment,
    remarks: [...(reason === undefined ? [] : [`Not synchronized: ${reason}.`]), ...constraints.remarks],
    decorators: [entityDecorator(plan, context), ...on(undefined)],
    members: [...columns, ...entity.relations.map((relation) => relationMember(relation, plan, context))],
  };
}

function entityDecorator({ entity, unsynchronized }: Plan, { target }: PrintContext): Decorator {
  const { table } = entity;
  const name = unlessUsual(bareNameOf(table, target), target.name("tableName", entity.className, undefined));
  const schema = schemaOption(table, target);
  if (table.kind === "view") {
    const expression = table.definition === undefined ? undefined : lines(table.definition);
    const options = { name, ...schema, materialized: table.materialized, expression, synchronize: false };
    return decorator("ViewEntity", object(options));
  }
  const options = object({
    ...schema,
    engine: unlessUsual(table.engine, "InnoDB"),
    withoutRowid: table.withoutRowid || undefined,
    comment: target.isAtLeast(0, 3, 20) ? table.comment : undefined,
    synchronize: unsynchronized === undefined && undefined,
  });
  return decorator("Entity", name, options);
}

export function printClass(entity: EntityClass, style: CodeStyle): string {
  const head = `export class ${entity.name}${entity.base ? ` extends ${entity.base}` : ""} {`;
  const members = entity.members.map((member) =>
    [...printDecoration(member, style.indent, style), printProperty(member, style)].join("\n"),
  );
  return [...printDecoration(entity, "", style), head, members.join("\n\n"), "}"].join("\n");
}

function printProperty({ name, type }: Member, style: CodeStyle): string {
  const text = type.map((piece) => (typeof piece === "string" ? piece : piece.name)).join("");
  const oneLine = statement(`${style.indent}${name}!: ${text}`, style);
  // Prettier keeps a named type and its `null` together.
  const isBreakable = text.includes(" | ") && !/^([A-Z_{]|[^ -~])[^|]*(?<!\])( \| null>?)$/.test(text);
  if (!isBreakable || fits(oneLine, style)) return oneLine;
  const inner = style.indent.repeat(2);
  const below = statement(inner + text, style);
  const apart = statement(
    text
      .split(" | ")
      .map((member) => `${inner}| ${member}`)
      .join("\n"),
    style,
  );
  return `${style.indent}${name}!:\n${fits(below, style) ? below : apart}`;
}

function printDecoration({ doc, remarks = [], decorators }: Decoration, indent: string, style: CodeStyle): string[] {
  return [
    ...remarks.flatMap((remark) => printRemark(remark, indent, style)),
    ...printDoc(doc, indent, style),
    ...decorators.map((each) => printDecorator(each, indent, style)),
  ];
}
