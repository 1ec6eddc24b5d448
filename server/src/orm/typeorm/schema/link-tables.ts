/** The tables of many-to-many relations. */
import {
  relationsOf,
  type Entity,
  type JoinColumn,
  type LinkTable,
  type RelationProperty,
} from "../../../model/entity";
import type { ObjectValue } from "../../../model/facts";
import { emptyTable, type ImpliedTable, type Origin } from "../../../model/schema";
import { isUnknown, mapKnown, type Maybe, type Unknown } from "../../../model/unknown";
import { flagOption } from "../../../model/values";
import { shortenSegments } from "../naming/strings";
import { isAtLeast } from "../../versions";
import { impliedColumn } from "./columns";
import type { SchemaContext } from "./context";
import { implicitColumn } from "./declared-columns";
import { joinColumnFor, referencedColumns, sharedOptions } from "./joins";
import { actionOf, addForeignKey, addIndex, addPrimaryKey, deferrableOf, namesOf } from "./keys";
import { madeOptions, namesFor, type MappedColumn } from "./mapped-column";
import { prefixed, schemaIn, tableNameOf, type TableName } from "./table-names";

interface Side {
  table: TableName;
  columns: MappedColumn[];
  referenced: MappedColumn[];
  constraintName?: Maybe<string>;
}

export function fillTable(context: SchemaContext, table: ImpliedTable, columns: MappedColumn[]): void {
  table.columns = columns.map((column) => impliedColumn(context, column, table));
  addPrimaryKey(context, table, columns);
}

export function startTable({ name, schema }: TableName, origin: Origin): ImpliedTable {
  return { ...emptyTable<Unknown>("table", name), schema, origin };
}

export function linkTableOf(
  context: SchemaContext,
  entity: Entity,
  relation: RelationProperty,
  link: LinkTable,
): ImpliedTable {
  const target = relation.doubt ?? context.resolve(relation.target);
  const inverse = isUnknown(target)
    ? undefined
    : relationsOf(target).find(({ path }) => path === relation.inverse?.value);
  const origin: Origin = { role: "link-table", entity, property: relation, at: link.name?.at ?? link.decorator.nameAt };
  const table = startTable(linkTableName(context, entity, relation, target, inverse), origin);
  table.managed = flagOption(link.options, "synchronize", true);

  const owner = sideOf(context, origin, "owner", entity, link.ownerColumns);
  const other = mapKnown(target, (known) => sideOf(context, origin, "inverse", known, link.inverseColumns));
  if (isUnknown(owner) || isUnknown(other)) return { ...table, gaps: [[owner, other].find(isUnknown)!] };
  separateTwins(context, owner.columns, other.columns);
  fillTable(context, table, [...owner.columns, ...other.columns]);

  const constrained = flagOption(relation.options, "createForeignKeyConstraints", true);
  const inverseFallback = inverse && !isAtLeast(context.info, 1, 1, 1) ? "NO ACTION" : "CASCADE";
  const rules: [Side, ObjectValue | undefined, "CASCADE" | "NO ACTION"][] = [
    [owner, relation.options, "CASCADE"],
    [other, inverse?.options, inverseFallback],
  ];
  for (const [side, options, fallback] of rules) {
    const columns = namesOf(side.columns);
    addIndex(context, table, { columns, origin });
    if (!constrained) continue;
    addForeignKey(context, table, {
      name: side.constraintName,
      columns: isUnknown(constrained) ? constrained : columns,
      target: side.table,
      referenced: namesOf(side.referenced),
      onDelete: actionOf(options, "onDelete", fallback),
      onUpdate: actionOf(options, "onUpdate", fallback),
      deferrable: isAtLeast(context.info, 1) ? deferrableOf(options ?? relation.options) : undefined,
      origin,
    });
  }
  return table;
}

function linkTableName(
  context: SchemaContext,
  entity: Entity,
  relation: RelationProperty,
  target: Maybe<Entity>,
  inverse: RelationProperty | undefined,
): TableName {
  const { naming, driver } = context;
  const { name: written, options } = relation.linkTable!;
  const owner = tableNameOf(context, entity);
  const targetName = mapKnown(target, (known) => tableNameOf(context, known).bare);
  const given =
    relation.doubt ??
    written?.value ??
    naming("joinTableName", owner.bare, targetName, relation.path, inverse?.name ?? "");
  const bare = mapKnown(naming("tableName", "", given), (name) =>
    name.length > (driver.longestName ?? Infinity) ? shortenSegments(name) : name,
  );
  return prefixed(context, bare, schemaIn(context, options) ?? owner.schema);
}

function sideOf(
  context: SchemaContext,
  link: Origin,
  side: "owner" | "inverse",
  entity: Entity,
  given: Maybe<JoinColumn[] | undefined>,
): Maybe<Side> {
  if (isUnknown(given)) return given;
  const written = given ?? [];
  const referenced = referencedColumns(context, entity, written);
  if (isUnknown(referenced)) return referenced;
  const table = tableNameOf(context, entity);
  const method = side === "owner" ? "joinTableColumnName" : "joinTableInverseColumnName";
  const columns = referenced.map((key, index) => {
    const own = joinColumnFor(written, key)?.name;
    const join = { side, index, count: referenced.length, referenced: key.propertyName };
    return implicitColumn(
      context,
      link.entity,
      own?.value ?? context.naming(method, table.bare, key.propertyName, key.name),
      {
        type: key.type,
        options: madeOptions(link.at, {}, key.options, [...sharedOptions, "enum", "enumName"]),
        primary: true,
        origin: { ...link, role: "link-column", join, at: own?.at ?? link.at },
      },
    );
  });
  return { table, columns, referenced, constraintName: joinColumnFor(written, referenced[0]!)?.constraintName?.value };
}

/** A relation from an entity to itself would otherwise give both columns one name. */
function separateTwins(context: SchemaContext, owners: MappedColumn[], others: MappedColumn[]): void {
  for (const owner of owners) {
    const twin = others.find(({ propertyName }) => propertyName === owner.propertyName && propertyName !== "");
    if (!twin) continue;
    [owner, twin].forEach((column, index) => {
      const name = context.naming("joinTableColumnDuplicationPrefix", column.propertyName, index + 1);
      Object.assign(column, namesFor(context, isUnknown(name) ? "" : name, name));
    });
  }
}
