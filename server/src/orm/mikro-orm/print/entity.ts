/** An entity's class and file. */
import type { PrintedFile } from "../../../model/draft";
import { ifKnown } from "../../../model/unknown";
import type { EntityClass, Member } from "../../print/classes";
import { decorator, object, printImport, quote, type Decorator } from "../../print/code";
import { unlessUsual } from "../../print/drafts";
import { classFile, fileOf, namesUsedBy } from "../../print/files";
import { corePackage } from "../packages";
import { constraintsOf, type Constraints } from "./constraints";
import { isCoreName, typeNames } from "./limits";
import type { Plan } from "./plan";
import { scalarMember } from "./properties";
import { inverseMember, joinMember, linkMember } from "./relations";
import { placed, schemaOf, type PrintContext } from "./target";

export function entityFile(plan: Plan, context: PrintContext): PrintedFile {
  const { options, target } = context;
  const declared = classOf(plan, context);
  const used = namesUsedBy(declared);
  const decorators = [declared, ...declared.members].flatMap((each) => each.decorators.map(({ name }) => name));
  if (declared.base) used.add(declared.base);
  if (declared.members[0]?.optional) used.add("PrimaryKeyProp");
  const modules = new Map([[corePackage, [...used].filter(isCoreName)]]);
  const from = target.decoratorsFor(fileOf(plan.entity, options));
  modules.set(from, [...(modules.get(from) ?? []), ...new Set(decorators)]);
  // Under `isolatedModules`, a type in a decorated signature must be imported as one.
  const binding = (name: string): string => (typeNames.has(name) ? `type ${name}` : name);
  const imports = [...modules].flatMap(([module, names]) =>
    names.length > 0 ? printImport(names.sort().map(binding), module, options.style) : [],
  );
  return classFile(plan.entity, declared, { imports, provides: isCoreName, declarations: [] }, context);
}

function classOf(plan: Plan, context: PrintContext): EntityClass {
  const { entity, unsynchronized } = plan;
  const isView = entity.table.kind === "view";
  const constraints = constraintsOf(plan, context.target);
  const lastResort = isView
    ? context.target.isV7 &&
      "List this view in schemaGenerator.skipViews: MikroORM manages a view only if it has a key."
    : unsynchronized && `List this table in schemaGenerator.skipTables: ${unsynchronized}.`;
  return {
    name: entity.className,
    base: context.options.activeRecord ? "BaseEntity" : undefined,
    doc: entity.table.comment,
    remarks: [...(lastResort ? [lastResort] : []), ...constraints.remarks],
    decorators: [entityDecorator(plan, context), ...(isView ? [] : constraints.decorators)],
    members: [...keyHint(plan, context), ...membersOf(plan, constraints, context)],
  };
}

export function membersOf(plan: Plan, { options }: Constraints, context: PrintContext): Member[] {
  return [
    ...plan.slots.map((slot) =>
      "key" in slot
        ? joinMember(slot, options.get(slot) ?? {}, plan, context)
        : scalarMember(slot, options.get(slot) ?? {}, plan, context),
    ),
    ...plan.entity.relations.flatMap((relation) => {
      if (relation.kind === "key") return [];
      return relation.kind === "link" ? linkMember(relation, plan, context) : inverseMember(relation, context);
    }),
  ];
}

/** MikroORM's types know a key by these names only. */
function keyHint({ primary, slots }: Plan, { options }: PrintContext): Member[] {
  const names = primary.map(({ property }) => property);
  const guess = ["id", "uuid"].find((name) => slots.some(({ property }) => property === name));
  if (names.length === 0 || (names.length === 1 && names[0] === guess)) return [];
  const list = names.map((name) => quote(name, options.style)).join(", ");
  return [{ name: "[PrimaryKeyProp]", optional: true, type: [names.length > 1 ? `[${list}]` : list], decorators: [] }];
}

function entityDecorator({ entity }: Plan, { target }: PrintContext): Decorator {
  const { table, className } = entity;
  const schema = schemaOf(table, target);
  if (table.kind === "view") {
    // `view: true` would need a key, and MikroORM would merge the rows that agree in an invented one.
    const expression = `select * from ${target.dialect.ddl.qualified(placed(table, target))}`;
    return decorator("Entity", object({ tableName: table.name, schema, expression }));
  }
  const tableName = unlessUsual(table.name, ifKnown(target.naming("classToTableName", className)));
  return decorator("Entity", object({ tableName, schema, comment: table.comment }));
}
