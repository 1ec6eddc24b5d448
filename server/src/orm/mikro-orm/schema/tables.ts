import type { Entity, RelationProperty } from "../../../model/entity";
import { emptyTable, type ImpliedColumn, type ImpliedTable, type Origin } from "../../../model/schema";
import { allKnown, isUnknown, type Unknown } from "../../../model/unknown";
import { textOption } from "../../../model/values";
import { isVirtual } from "../read/entity";
import { isStored } from "../read/members";
import { isPolymorphic } from "../read/relations";
import { isPrimary, scalarColumn } from "./columns";
import { addConstraint, type ColumnsByPath } from "./constraints";
import type { SchemaContext } from "./context";
import { embeddedDiscriminators, isOfOneKind, jsonConstraints } from "./embeddables";
import { addDiscriminator, addEnumCheck } from "./enums";
import { foreignKeyOf, impliedRules } from "./foreign-keys";
import { discriminatorOf, familyOf, parentTypeOf, type Family } from "./inheritance";
import { joinColumns, joinOf } from "./joins";
import { addJoinIndex, addKeys } from "./keys";
import { columnNameOf, tableNameOf } from "./names";
import { pivotTableOf } from "./pivot-tables";
import { polymorphicJoinOf } from "./polymorphic";
import { asView } from "./views";

/** An entity's table, then the pivot tables that it owns. A virtual entity has none. */
export function impliedTables(context: SchemaContext, root: Entity): ImpliedTable[] {
  if (isVirtual(root)) return [];
  const family = familyOf(context, root);
  const { name, schema } = tableNameOf(context, root);
  const origin: Origin = { role: "entity", entity: root, at: root.tableName?.at ?? root.nameAt };
  const table: ImpliedTable = {
    schema,
    ...emptyTable<Unknown>(root.kind === "view" ? "view" : "table", name),
    terse: true,
    gaps: family.gaps.map(({ cause }) => cause),
    origin,
  };
  fill(context, table, root, family);
  if (root.kind === "view") return [asView(context, table, root)];
  if (context.platform.hasComments) table.comment = textOption(root.options, "comment");
  // A type with a table of its own gets a pivot table of its own for each relation that it inherits.
  const inherited = (parentTypeOf(context, root)?.properties ?? [])
    .filter((property) => property.kind === "relation" && !property.linkTable?.name)
    .map((property) => ({ entity: root, property }));
  const pivots = [...family.properties, ...inherited].flatMap(({ entity, property }) =>
    property.kind === "relation" && property.linkTable && !property.options.entries.has("pivotEntity")
      ? [pivotTableOf(context, entity, property, property.linkTable)]
      : [],
  );
  return [table, ...pivots];
}

function fill(context: SchemaContext, table: ImpliedTable, root: Entity, family: Family): void {
  const byPath = addProperties(context, table, family);
  const properties = family.properties.map(({ property }) => property);
  const scalars = properties.filter((property) => property.kind === "column");
  const discriminators = [discriminatorOf(context, root) ?? [], embeddedDiscriminators(context, properties)].flat();
  for (const discriminator of discriminators) addDiscriminator(context, table, root, discriminator);
  for (const column of table.columns.filter(({ origin }) => origin?.role === "column")) {
    const namesakes = scalars.filter(({ path }) => path === column.origin!.property!.path);
    addEnumCheck(context, table, column, namesakes);
  }
  for (const property of scalars.filter(({ decorator, role }) => decorator.name === "Embedded" && role !== "virtual"))
    for (const constraint of jsonConstraints(context, property, byPath))
      addConstraint(context, table, byPath, root, constraint);
  addKeys(context, table, root, family, byPath);
}

/** The columns of the properties, with the keys and indexes that relations bring. */
function addProperties(context: SchemaContext, table: ImpliedTable, family: Family): ColumnsByPath {
  const byPath: ColumnsByPath = new Map();
  for (const { property } of family.properties)
    if (property.kind === "column") byPath.set(property.path, [columnNameOf(context, property)]);
  const joins = new Map(
    family.properties.flatMap(({ property }) =>
      property.kind === "relation" && property.join
        ? [[property, (isPolymorphic(property) ? polymorphicJoinOf : joinOf)(context, property)] as const]
        : [],
    ),
  );
  for (const [{ path }, join] of joins)
    byPath.set(path, isUnknown(join) ? [join] : join.columns.map(({ name }) => name));

  for (const { entity, property, optional: isOfChild } of family.properties) {
    const optional = (isOfChild && isPrimary(property) !== true) || isOfOneKind(context, property);
    const stored = isStored(property, property);
    const doubt = property.doubt ?? property.decorator.condition ?? (isUnknown(stored) ? stored : undefined);
    if (doubt && !table.gaps!.includes(doubt)) table.gaps!.push(doubt);
    if (stored !== true) continue;
    if (property.kind === "column") {
      const column = scalarColumn(context, entity, property, (path) => byPath.get(path)?.[0], table);
      addColumn(table, column, optional);
      continue;
    }
    const join = joins.get(property);
    if (isUnknown(join)) table.gaps!.push(join);
    if (!join || isUnknown(join)) continue;
    for (const column of joinColumns(context, entity, property, join)) addColumn(table, column, optional);
    const origin: Origin = { role: "join-column", entity, property, at: property.decorator.nameAt };
    const rules = impliedRules(context, entity, optional ? asNullable(property) : property, join.target);
    for (const key of foreignKeyOf(context, { name: table.name, schema: table.schema }, property, join, rules, origin))
      table.foreignKeys = [...table.foreignKeys.filter(({ name }) => isUnknown(name) || name !== key.name), key];
    addJoinIndex(context, table, family, property, allKnown(byPath.get(property.path)!), origin);
  }
  return byPath;
}

/** Of two properties with one column, the later gives it all but its place and nullability. */
function addColumn({ columns }: ImpliedTable, fresh: ImpliedColumn, optional: boolean): void {
  const column = optional ? { ...fresh, nullable: true } : fresh;
  const index = columns.findIndex(({ name }) => name === column.name);
  if (index < 0) columns.push(column);
  else
    columns[index] = {
      ...column,
      nullable: optional || columns[index]!.nullable,
      generation: columns[index]!.generation ?? column.generation,
    };
}

function asNullable(relation: RelationProperty): RelationProperty {
  const { options } = relation;
  const entries = new Map(options.entries).set("nullable", { kind: "literal", value: true, at: options.at });
  return { ...relation, options: { ...options, entries } };
}
