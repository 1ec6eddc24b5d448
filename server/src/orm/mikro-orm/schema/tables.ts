import type { Entity, RelationProperty } from "../../../model/entity";
import { emptyTable, type ImpliedColumn, type ImpliedTable, type Origin } from "../../../model/schema";
import { allKnown, ifKnown, isUnknown, mapKnown, unknown, type Maybe, type Unknown } from "../../../model/unknown";
import { asOptions, flagOption, option, present, textOption } from "../../../model/values";
import { declaresProperty } from "../read/decorators";
import { isVirtual } from "../read/entity";
import { isStored } from "../read/members";
import { isPolymorphic } from "../read/relations";
import { isPrimary, isSerial, primaryProperties, scalarColumn } from "./columns";
import { addConstraint, addIndex, addPrimaryKey, type ColumnsByPath } from "./constraints";
import { setting, type SchemaContext } from "./context";
import { embeddedDiscriminators, isOfOneKind, jsonConstraints } from "./embeddables";
import { addDiscriminator, addEnumCheck } from "./enums";
import { discriminatorOf, familyOf, parentTypeOf, type Family } from "./inheritance";
import { deferrableOf, foreignKeyOf, impliedRules, joinColumns, joinOf, keyColumnsOf } from "./joins";
import { columnNameOf, constraintName, tableNameOf } from "./names";
import { pivotTableOf } from "./pivot-tables";
import { polymorphicJoinOf } from "./polymorphic";
import { sqlOf } from "./sql-text";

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
    managed: !isSkipped(context, name),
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

function isSkipped(context: SchemaContext, name: Maybe<string>): boolean {
  const list = setting(context, "schemaGenerator", "skipTables");
  return (
    list?.kind === "array" &&
    list.items.some(
      (item) => item.kind === "literal" && String(item.value).toLowerCase() === ifKnown(name)?.toLowerCase(),
    )
  );
}

function fill(context: SchemaContext, table: ImpliedTable, root: Entity, family: Family): void {
  const byPath: ColumnsByPath = new Map();
  const scalars = family.properties.map(({ property }) => property).filter((property) => property.kind === "column");
  for (const property of scalars) byPath.set(property.path, [columnNameOf(context, property)]);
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
      addColumn(
        table,
        scalarColumn(context, entity, property, (path) => byPath.get(path)?.[0], table),
        optional,
      );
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

  const properties = family.properties.map(({ property }) => property);
  for (const discriminator of [
    discriminatorOf(context, root) ?? [],
    embeddedDiscriminators(context, properties),
  ].flat())
    addDiscriminator(context, table, root, discriminator);
  for (const column of table.columns.filter(({ origin }) => origin?.role === "column"))
    addEnumCheck(
      context,
      table,
      column,
      scalars.filter(({ path }) => path === column.origin!.property!.path),
    );
  for (const property of scalars.filter(({ decorator, role }) => decorator.name === "Embedded" && role !== "virtual"))
    for (const constraint of jsonConstraints(context, property, byPath))
      addConstraint(context, table, byPath, root, constraint);
  const keys = primaryProperties(root);
  for (const { entity, constraint } of family.constraints) {
    const isKeyAgain = constraint.kind === "unique" && keys.length === 1 && constraint.decorator === keys[0]!.decorator;
    const isOfNoColumn =
      declaresProperty(constraint.decorator) &&
      constraint.kind !== "check" &&
      properties.some((each) => each.decorator === constraint.decorator && isStored(each, each) === false);
    if (!isKeyAgain && !isOfNoColumn) addConstraint(context, table, byPath, entity, constraint);
  }
  const doubt = root.properties.map(isPrimary).find(isUnknown);
  addPrimaryKey(context, table, doubt ?? allKnown(keys.flatMap(({ path }) => byPath.get(path) ?? [])));
  addParentKey(context, table, root);
  // MySQL counts only in a key, so version 7 makes one, which the database names.
  for (const { name, generation, origin } of context.isV7 && context.platform.hasUnsigned ? table.columns : [])
    if (generation === "increment" && !keys.includes(origin!.property!))
      addIndex(context, table, { name, columns: allKnown([name]), unique: true, origin });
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

/** What a relation brings unless its own `index` or `unique` has a say. */
function addJoinIndex(
  context: SchemaContext,
  table: ImpliedTable,
  { constraints, properties: all }: Family,
  relation: RelationProperty,
  columns: Maybe<string[]>,
  origin: Origin,
): void {
  const { options, cardinality, path } = relation;
  if (cardinality === "one-to-one") {
    const isWholeKey = isPrimary(relation) === true && primaryProperties(origin.entity).length === 1;
    // Where several entities of a table declare it, version 7 makes it unique for each of them.
    const isShared = context.isV7 && all.filter(({ property }) => property.path === path).length > 1;
    const kind = isShared ? discriminatorColumnOf(context, table, context.rootOf(origin.entity)) : undefined;
    if (!isWholeKey && !present(option(options, "unique")))
      addIndex(context, table, {
        columns: kind === undefined ? columns : mapKnown(columns, (own) => allKnown([...own, kind])),
        unique: true,
        deferrable: deferrableOf(option(options, "deferMode")),
        origin,
      });
    return;
  }
  const isIndexed = constraints.some(({ constraint: { kind, properties, onProperty } }) => {
    const listed = ifKnown(properties);
    return kind === "index" && !onProperty && listed?.length === 1 && listed[0]!.value === path;
  });
  if (context.platform.indexesForeignKeys && !isIndexed && !present(option(options, "index")))
    addIndex(context, table, { columns, origin });
}

function discriminatorColumnOf(context: SchemaContext, table: ImpliedTable, root: Entity): Maybe<string> | undefined {
  const discriminator = discriminatorOf(context, root);
  const declared = table.columns.find(({ origin }) => origin?.property?.path === discriminator?.property);
  return (
    discriminator &&
    (declared?.name ?? discriminator.column ?? context.naming("propertyToColumnName", discriminator.property))
  );
}

function addParentKey(context: SchemaContext, table: ImpliedTable, entity: Entity): void {
  const parent = parentTypeOf(context, entity);
  if (!parent) return;
  const columns = mapKnown(keyColumnsOf(context, parent), (keys) => allKnown(keys.map(({ name }) => name)));
  for (const column of table.columns)
    if (
      column.generation === "increment" &&
      !isSerial(context, entity) &&
      ifKnown(columns)?.includes(column.name as string)
    )
      column.generation = undefined;
  const { name, schema } = tableNameOf(context, parent);
  table.foreignKeys.push({
    name: constraintName(context, table.name, columns, "foreign"),
    columns,
    target: [name, schema, columns].find(isUnknown) ?? {
      name: name as string,
      schema: schema as string | undefined,
      columns: columns as string[],
    },
    onDelete: "CASCADE",
    onUpdate: "CASCADE",
    origin: { role: "implicit", entity, at: entity.nameAt },
  });
}

/** A view's columns get their types from its query. */
function asView(context: SchemaContext, table: ImpliedTable, { options, nameAt }: Entity): ImpliedTable {
  const view = option(options, "view")!;
  const materialized = view.kind === "object" && flagOption(asOptions(view, view.at), "materialized");
  const keys = [...table.uniques, ...(table.primaryKey ? [table.primaryKey] : [])];
  const query = option(options, "expression")!;
  const definition =
    query.kind === "function" && query.returns.kind !== "literal"
      ? unknown("the view's query is built at run time", nameAt)
      : sqlOf(context, query);
  return {
    ...table,
    ...emptyTable<Unknown>("view", table.name),
    columns: table.columns.map(({ name, origin }) => ({ name, type: "", nullable: true, origin })),
    primaryKey: undefined,
    indexes: materialized
      ? [
          ...table.indexes,
          ...keys.map((key) => ({ name: key.name!, columns: key.columns, unique: true, origin: key.origin })),
        ]
      : [],
    definition: mapKnown(definition, (text) => text.trim()),
    materialized,
  };
}
