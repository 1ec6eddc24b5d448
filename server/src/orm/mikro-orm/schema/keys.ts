/** A table's primary key, what its entities declare, and the keys that MikroORM adds by itself. */
import type { Entity, RelationProperty } from "../../../model/entity";
import type { ImpliedColumn, ImpliedTable, Origin } from "../../../model/schema";
import { allKnown, ifKnown, isUnknown, mapKnown, type Maybe } from "../../../model/unknown";
import { option, present } from "../../../model/values";
import { declaresProperty } from "../read/decorators";
import { isStored } from "../read/members";
import { isPrimary, isSerial, primaryProperties } from "./columns";
import { addConstraint, addIndex, addPrimaryKey, isSimple, type ColumnsByPath } from "./constraints";
import type { SchemaContext } from "./context";
import { deferrableOf, keyTarget } from "./foreign-keys";
import { discriminatorColumnIn, discriminatorOf, parentTypeOf, type Family } from "./inheritance";
import { keyColumnsOf } from "./joins";
import { constraintName } from "./names";
import { inPivotOrder } from "./pivot-tables";

export function addKeys(
  context: SchemaContext,
  table: ImpliedTable,
  root: Entity,
  family: Family,
  byPath: ColumnsByPath,
): void {
  const keys = inPivotOrder(context, root);
  for (const { entity, constraint } of family.constraints) {
    const isKeyAgain = constraint.kind === "unique" && keys.length === 1 && constraint.decorator === keys[0]!.decorator;
    const isOfNoColumn =
      declaresProperty(constraint.decorator) &&
      constraint.kind !== "check" &&
      family.properties.some(
        ({ property: each }) => each.decorator === constraint.decorator && isStored(each, each) === false,
      );
    const isLost = root.kind === "view" && isSimple(constraint);
    if (!isKeyAgain && !isOfNoColumn && !isLost) addConstraint(context, table, byPath, entity, constraint);
  }
  const doubt = root.properties.map(isPrimary).find(isUnknown);
  addPrimaryKey(context, table, doubt ?? allKnown(keys.flatMap(({ path }) => byPath.get(path) ?? [])));
  if (keys[0] !== primaryProperties(root)[0]) {
    const isMoved = ({ origin }: ImpliedColumn): number => Number(origin?.property === keys[1]);
    table.columns.sort((a, b) => isMoved(a) - isMoved(b));
  }
  addParentKey(context, table, root);
  // MySQL counts only in a key, so version 7 makes one, which the database names.
  for (const { name, generation, origin } of context.isV7 && context.platform.id === "mysql" ? table.columns : [])
    if (generation === "increment" && !keys.includes(origin!.property!))
      addIndex(context, table, { name, columns: allKnown([name]), unique: true, origin });
}

/** What a relation brings unless its own `index` or `unique` has a say. */
export function addJoinIndex(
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
    const discriminator = isShared ? discriminatorOf(context, context.rootOf(origin.entity)) : undefined;
    const kind = discriminator && discriminatorColumnIn(context, table, discriminator);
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

function addParentKey(context: SchemaContext, table: ImpliedTable, entity: Entity): void {
  const parent = parentTypeOf(context, entity);
  if (!parent) return;
  const keys = keyColumnsOf(context, parent);
  const columns = mapKnown(keys, (known) => allKnown(known.map(({ name }) => name)));
  for (const column of table.columns) {
    const key = ifKnown(keys)?.find(({ name }) => name === column.name);
    if (key && column.generation === "increment" && !isSerial(context, entity)) Object.assign(column, key.type);
  }
  table.foreignKeys.push({
    name: constraintName(context, table.name, columns, "foreign"),
    columns,
    target: keyTarget(context, parent, columns),
    onDelete: "CASCADE",
    onUpdate: "CASCADE",
    origin: { role: "implicit", entity, at: entity.nameAt },
  });
}
