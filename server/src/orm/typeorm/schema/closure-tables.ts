/** The table in which a closure tree keeps each node's ancestors. */
import type { Entity } from "../../../model/entity";
import type { DecoratorFact, Value } from "../../../model/facts";
import type { ImpliedTable, Origin } from "../../../model/schema";
import { allKnown, isUnknown, mapKnown, type Maybe } from "../../../model/unknown";
import { asOptions, option, present, textOf, textOption, whyUnknown } from "../../../model/values";
import { isAtLeast } from "../../versions";
import type { SchemaContext } from "./context";
import { implicitColumn } from "./declared-columns";
import { referencedColumns, sharedOptions } from "./joins";
import { addForeignKey, addIndex, namesOf } from "./keys";
import { fillTable, startTable } from "./link-tables";
import { madeOptions, namesFor, type MappedColumn } from "./mapped-column";
import { prefixed, tableNameOf } from "./table-names";

export function closureTableOf(
  context: SchemaContext,
  entity: Entity,
  tree: DecoratorFact,
  hasLevel: boolean,
): ImpliedTable {
  const options = asOptions(tree.args[1], tree.nameAt);
  const target = tableNameOf(context, entity);
  const origin: Origin = { role: "implicit", entity, at: tree.nameAt };
  const bare = context.naming("closureJunctionTableName", textOption(options, "closureTableName") ?? target.bare);
  const { info, driver } = context;
  const takesSchema =
    driver.schemaOption === "schema" && (isAtLeast(info, 1) ? isAtLeast(info, 1, 1) : isAtLeast(info, 0, 3, 31));
  const schema = (takesSchema ? textOption(options, "closureTableSchema") : undefined) ?? target.schema;
  const table = startTable(prefixed(context, bare, schema), origin);
  const key = referencedColumns(context, entity, []);
  if (isUnknown(key)) return { ...table, gaps: [key] };

  const made = (name: Maybe<string>, details: Parameters<typeof implicitColumn>[3]): MappedColumn => ({
    ...implicitColumn(context, entity, name, details),
    ...(isUnknown(name) ? {} : namesFor(context, name, undefined)),
  });
  const columns = key.flatMap((column) =>
    ["ancestor", "descendant"].map((end) =>
      made(closureColumnName(present(option(options, `${end}ColumnName`)), column) ?? `${column.propertyName}_${end}`, {
        type: column.type,
        options: madeOptions(
          tree.nameAt,
          {},
          column.options,
          isAtLeast(context.info, 0, 3, 25) ? sharedOptions : ["length"],
        ),
        primary: true,
      }),
    ),
  );
  const level = hasLevel ? [made("level", { type: "Number", options: madeOptions(tree.nameAt, {}) })] : [];
  fillTable(context, table, [...columns, ...level]);
  for (const column of columns.slice(0, 2)) {
    const own = { columns: namesOf([column]), origin };
    addIndex(context, table, own);
    addForeignKey(context, table, {
      ...own,
      target,
      referenced: namesOf(key),
      onDelete: "CASCADE",
      onUpdate: "NO ACTION",
    });
  }
  return table;
}

/** The callback is given the key column's metadata, of which only the names are followed. */
function closureColumnName(callback: Value | undefined, key: MappedColumn): Maybe<string | undefined> {
  if (callback?.kind !== "function") return callback && whyUnknown(callback);
  const { returns } = callback;
  const pieces = returns.kind === "unknown" ? returns.template : returns.kind === "parameter" && [returns.path];
  if (!pieces) return textOf(returns);
  const members = new Map([
    ["propertyName", key.propertyName],
    ["propertyPath", key.path],
    ["databaseName", key.name],
  ]);
  const texts = pieces.map((piece) =>
    typeof piece === "string" ? piece : (members.get(piece.join(".")) ?? whyUnknown(returns)),
  );
  return mapKnown(allKnown(texts), (known) => known.join(""));
}
