/** The columns of an entity's table that do not depend on another table: declared ones, and those that TypeORM adds. */
import type { Constraint, Entity, Gap, Property } from "../../../model/entity";
import type { DecoratorFact } from "../../../model/facts";
import { contains } from "../../../model/span";
import { isUnknown, unknown, type Maybe } from "../../../model/unknown";
import { asOptions, flagOption, option, present, textOf, textOption } from "../../../model/values";
import type { SchemaContext } from "./context";
import { madeOptions, mapColumn, namesFor, type MappedColumn } from "./mapped-column";

/** A root entity together with its child entities. */
export interface Family {
  root: Entity;
  properties: { entity: Entity; property: Property }[];
  constraints: { entity: Entity; constraint: Constraint }[];
  gaps: Gap[];
}

export interface DeclaredColumns {
  family: Family;
  columns: MappedColumn[];
  discriminator?: MappedColumn;
}

/** Unlike columns, these are not inherited. */
export function ownClassDecorator(entity: Entity, name: string): DecoratorFact | undefined {
  return entity.classDecorators.find((decorator) => decorator.name === name && contains(entity.at, decorator.at));
}

function familyOf(context: SchemaContext, root: Entity): Family {
  const family: Family = { root, properties: [], constraints: [], gaps: [] };
  for (const entity of [root, ...context.childrenOf(root)]) {
    const isNew = (property: Property): boolean =>
      !family.properties.some(
        (known) => known.property.kind === property.kind && known.property.path === property.path,
      );
    const properties = entity === root ? root.properties : entity.properties.filter(isNew);
    const constraints = entity.constraints.filter(
      (constraint) =>
        entity === root || !family.constraints.some((known) => known.constraint.decorator === constraint.decorator),
    );
    family.properties.push(...properties.map((property) => ({ entity, property })));
    family.constraints.push(...constraints.map((constraint) => ({ entity, constraint })));
    family.gaps.push(...entity.gaps);
  }
  return family;
}

export function declaredColumns(context: SchemaContext, root: Entity): DeclaredColumns {
  const family = familyOf(context, root);
  const inheritance = ownClassDecorator(root, "TableInheritance");
  const columns = family.properties.flatMap(({ entity, property }) => {
    if (property.kind !== "column") return [];
    const column = mapColumn(context, entity, property);
    // Rows of the other kinds have no value for a child's columns. TypeORM treats all outer embeddeds alike.
    const depth = property.embeddedIn.length;
    return [inheritance && (depth === 0 ? entity !== root : depth === 1) ? { ...column, nullable: true } : column];
  });
  const discriminator = inheritance && discriminatorOf(context, root, inheritance, columns);
  if (discriminator && !columns.includes(discriminator)) columns.push(discriminator);
  return { family, columns: [...columns, ...treeColumns(context, root)], discriminator };
}

export function implicitColumn(
  context: SchemaContext,
  entity: Entity,
  name: Maybe<string>,
  details: Pick<MappedColumn, "type" | "options"> & Partial<MappedColumn>,
): MappedColumn {
  const names = namesFor(context, isUnknown(name) ? "" : name, name);
  const origin = { role: "implicit", entity, at: details.options.at } as const;
  return { ...names, role: "regular", primary: false, nullable: false, origin, ...details };
}

function discriminatorOf(
  context: SchemaContext,
  root: Entity,
  decorator: DecoratorFact,
  columns: MappedColumn[],
): MappedColumn | undefined {
  const given = present(option(asOptions(decorator.args[0], decorator.nameAt), "column"));
  if (!given) return undefined;
  const options = given.kind === "literal" ? madeOptions(given.at, { name: given.value }) : asOptions(given, given.at);
  const name = textOption(options, "name") ?? "type";
  const declared = columns.find((column) => column.path === name);
  const written = option(options, "type");
  const type = written?.kind === "external" ? written.name : textOf(written);
  return (
    declared ??
    implicitColumn(context, root, name, {
      type: type ?? unknown("the discriminator column has no type", given.at),
      options,
      nullable: flagOption(options, "nullable"),
    })
  );
}

function treeColumns(context: SchemaContext, root: Entity): MappedColumn[] {
  const tree = ownClassDecorator(root, "Tree");
  if (!tree) return [];
  const kind = textOf(tree.args[0]);
  const column = (name: Maybe<string>, type: string, start: string | number): MappedColumn =>
    implicitColumn(context, root, name, {
      type,
      options: madeOptions(tree.nameAt, { default: start }),
      nullable: start === "",
    });
  if (isUnknown(kind)) return [column(kind, "String", "")];
  if (kind === "materialized-path") {
    const path = column(context.naming("materializedPathColumnName"), "String", "");
    return [{ ...path, path: "mpath" }];
  }
  const bound = (side: "left" | "right", start: number): MappedColumn =>
    column(context.naming("nestedSetColumnName", side), "Number", start);
  return kind === "nested-set" ? [bound("left", 1), bound("right", 2)] : [];
}
