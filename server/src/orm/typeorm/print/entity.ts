/** An entity's class. */
import { decorator, lines, object, type Decorator } from "../../print/code";
import { columnMember } from "./columns";
import { constraintsOf } from "./constraints";
import type { EntityClass } from "../../print/classes";
import type { PrintContext } from "./context";
import { foreignKeysOf } from "./foreign-keys";
import type { Plan } from "./plan";
import { relationMember } from "./relations";
import { unlessUsual } from "../../print/drafts";
import { bareNameOf, schemaOption } from "./target";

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
