import type { ColumnProperty, Entity, RelationProperty } from "../../../model/entity";
import { emptyTable, type ImpliedColumn, type ImpliedTable, type Origin } from "../../../model/schema";
import { allKnown, ifKnown, isUnknown, mapKnown, unknown, type Maybe, type Unknown } from "../../../model/unknown";
import { asOptions, flagOption, option, present, textOption } from "../../../model/values";
import { isVirtual } from "../read/entity";
import { isStored } from "../read/members";
import { isPrimary, primaryProperties, scalarColumn } from "./columns";
import { addConstraint, addIndex, addPrimaryKey, type ColumnsByPath } from "./constraints";
import { setting, type SchemaContext } from "./context";
import { addDiscriminator, addEnumCheck } from "./enums";
import { familyOf, parentTypeOf, type Family } from "./inheritance";
import { deferrableOf, foreignKeyOf, impliedRules, joinColumns, joinOf, keyColumnsOf } from "./joins";
import { columnNameOf, constraintName, tableNameOf } from "./names";
import { pivotTableOf } from "./pivot-tables";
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
    managed: !isSkipped(context, name),
    gaps: family.gaps.map(({ cause }) => cause),
    origin,
  };
  fill(context, table, root, family);
  if (root.kind === "view") return [asView(context, table, root)];
  if (context.platform.hasComments) table.comment = textOption(root.options, "comment");
  const pivots = family.properties.flatMap(({ entity, property }) =>
    property.kind === "relation" && property.linkTable && !property.options.entries.has("pivotEntity")
      ? [pivotTableOf(context, entity, property, property.linkTable)]
      : [],
  );
  return [table, ...pivots];
}

function isSkipped(context: SchemaContext, name: Maybe<string>): boolean {
  const list = setting(context, "schemaGenerator", "skipTables");
  return list?.kind === "array" && list.items.some((item) => item.kind === "literal" && item.value === name);
}

function fill(context: SchemaContext, table: ImpliedTable, root: Entity, family: Family): void {
  const byPath: ColumnsByPath = new Map();
  const scalars = family.properties.map(({ property }) => property).filter((property) => property.kind === "column");
  for (const property of scalars) byPath.set(property.path, [columnNameOf(context, property)]);
  const joins = new Map(
    family.properties.flatMap(({ property }) =>
      property.kind === "relation" && property.join ? [[property, joinOf(context, property)] as const] : [],
    ),
  );
  for (const [{ path }, join] of joins)
    byPath.set(path, isUnknown(join) ? [join] : join.columns.map(({ name }) => name));

  for (const { entity, property, optional } of family.properties) {
    const stored = isStored(property, property);
    const doubt = property.doubt ?? property.decorator.condition ?? (isUnknown(stored) ? stored : undefined);
    if (doubt && !table.gaps!.includes(doubt)) table.gaps!.push(doubt);
    if (stored !== true) continue;
    if (property.kind === "column") {
      addColumn(
        table,
        scalarColumn(context, entity, property, (path) => byPath.get(path)?.[0]),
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
    table.foreignKeys.push(
      ...foreignKeyOf(context, { name: table.name, schema: table.schema }, property, join, rules, origin),
    );
    addJoinIndex(context, table, family, property, allKnown(byPath.get(property.path)!), origin);
  }

  addDiscriminator(context, table, root);
  for (const { origin, name } of table.columns)
    if (origin?.role === "column") addEnumCheck(context, table, name, origin.property as ColumnProperty, origin);
  const keys = primaryProperties(root);
  for (const { entity, constraint } of family.constraints) {
    const isKeyAgain = constraint.kind === "unique" && keys.length === 1 && constraint.decorator === keys[0]!.decorator;
    if (!isKeyAgain) addConstraint(context, table, byPath, entity, constraint);
  }
  const doubt = root.properties.map(isPrimary).find(isUnknown);
  addPrimaryKey(context, table, doubt ?? allKnown(keys.flatMap(({ path }) => byPath.get(path) ?? [])));
  addParentKey(context, table, root);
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
  { constraints }: Family,
  relation: RelationProperty,
  columns: Maybe<string[]>,
  origin: Origin,
): void {
  const { options, cardinality, path } = relation;
  if (cardinality === "one-to-one") {
    const isWholeKey = isPrimary(relation) === true && primaryProperties(origin.entity).length === 1;
    if (!isWholeKey && !present(option(options, "unique")))
      addIndex(context, table, {
        columns,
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

function addParentKey(context: SchemaContext, table: ImpliedTable, entity: Entity): void {
  const parent = parentTypeOf(context, entity);
  if (!parent) return;
  const columns = mapKnown(keyColumnsOf(context, parent), (keys) => allKnown(keys.map(({ name }) => name)));
  for (const column of table.columns)
    if (ifKnown(columns)?.includes(column.name as string)) column.generation = undefined;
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
  const query = option(options, "expression")!;
  const definition =
    query.kind === "function" && query.returns.kind !== "literal"
      ? unknown("the view's query is built at run time", nameAt)
      : sqlOf(context, query);
  return {
    ...table,
    ...emptyTable<Unknown>("view", table.name),
    columns: table.columns.map(({ name, origin }) => ({ name, type: "", nullable: true, origin })),
    indexes: materialized ? table.indexes : [],
    definition: mapKnown(definition, (text) => text.trim()),
    materialized,
  };
}
