/** Connections and live tables, in the shapes that the protocol gives them. */
import type { Column, Table } from "../model/schema";
import type { ColumnInfo, ConnectionInfo, KeyInfo, TableDetails, TableInfo } from "../protocol";
import type { ConnectionSummary } from "../workspace/api";

export function connectionInfo(connection: ConnectionSummary): ConnectionInfo {
  const { id, label, detail, dialect, source, state, error, needsPassword, units, consent, writable } = connection;
  return { id, label, detail, dialect, source, state, error, needsPassword, units, consent, writable };
}

export function tableInfo({ schema, name, kind, unreadable, partitionOf }: Table): TableInfo {
  const parent = partitionOf && { schema: partitionOf.schema, name: partitionOf.name };
  return { schema, name, kind, unreadable, partitionOf: parent };
}

export function tableDetails(table: Table): TableDetails {
  return {
    columns: table.columns.map(columnInfo),
    keys: keysOf(table),
    indexes: table.indexes.map(({ name, columns, unique, where }) => ({ name, columns, unique, where })),
  };
}

function columnInfo(column: Column): ColumnInfo {
  const size = [column.length ?? column.precision, column.scale].filter((part) => part !== undefined).join(",");
  const type = column.type + (size && `(${size})`) + (column.unsigned ? " unsigned" : "") + (column.array ? "[]" : "");
  return { name: column.name, type, nullable: column.nullable, default: column.default };
}

function keysOf({ primaryKey, uniques, foreignKeys }: Table): KeyInfo[] {
  return [
    ...(primaryKey ? [{ kind: "primary" as const, name: primaryKey.name, columns: primaryKey.columns }] : []),
    ...uniques.map(({ name, columns }) => ({ kind: "unique" as const, name, columns })),
    ...foreignKeys.map(({ name, columns, target, onDelete, onUpdate }) => ({
      kind: "foreign" as const,
      name,
      columns,
      references: { table: target.name, columns: target.columns, onDelete, onUpdate },
    })),
  ];
}
