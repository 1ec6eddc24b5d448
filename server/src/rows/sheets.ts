import type { LiveDatabase } from "../diff/live";
import { refKey } from "../model/facts";
import type { Table } from "../model/schema";
import type { Storage } from "../orm/persistence";
import { relationsOf } from "./relations";
import { kindOf, type Field, type Mapping, type Relation, type Sheet } from "./sheet";

/** The sheets of one database, for as long as one request takes. */
export interface Sheets {
  live: LiveDatabase;
  mappingOf(table: Table): Mapping | undefined;
  tableOf(mapping: Mapping): Table | undefined;
  /** As the entity that maps it, unless another is given. */
  of(table: Table, mapping?: Mapping): Sheet;
}

export function createSheets(live: LiveDatabase, mappingOf: Sheets["mappingOf"], tableOf: Sheets["tableOf"]): Sheets {
  const made = new Map<Table | string, Sheet>();
  const sheets: Sheets = {
    live,
    mappingOf,
    tableOf,
    of(table, mapping = mappingOf(table)) {
      const key = mapping ? refKey(mapping.entity.ref) : table;
      if (!made.has(key)) made.set(key, sheetOf(sheets, table, mapping));
      return made.get(key)!;
    },
  };
  return sheets;
}

function sheetOf(sheets: Sheets, table: Table, mapping: Mapping | undefined): Sheet {
  const { live } = sheets;
  if (table.unreadable) throw new Error(`${table.name} cannot be read: ${table.unreadable}`);
  const storage = mapping?.unit.persistence.storageOf(mapping.entity);
  const fields = fieldsOf(live, table, storage);
  const discriminator = storage?.discriminator && live.column(table, storage.discriminator.column);
  if (storage?.discriminator?.filters && !discriminator) {
    throw new Error(`${table.name} has no column ${storage.discriminator.column} to tell its entities apart.`);
  }
  let relations: Relation[] | undefined;
  const sheet: Sheet = {
    dialect: live.dialect,
    table,
    title: mapping?.entity.name ?? table.name,
    storage,
    fields,
    key: keyOf(table, fields),
    discriminator: fields.find(({ column }) => column === discriminator),
    relations: () => (relations ??= relationsOf(sheets, sheet, mapping)),
  };
  return sheet;
}

/** The entity's columns that the table has, then those that no entity maps. */
function fieldsOf(live: LiveDatabase, table: Table, storage: Storage | undefined): Field[] {
  const foreign = new Set(storage?.foreign.map((name) => live.column(table, name)));
  const mapped = (storage?.columns ?? []).map((stored) => ({ stored, column: live.column(table, stored.name) }));
  const rest = table.columns.filter((column) => !foreign.has(column)).map((column) => ({ column, stored: undefined }));
  const fields = new Map<string, Field>();
  for (const { column, stored } of [...mapped, ...rest]) {
    if (!column || fields.has(column.name)) continue;
    fields.set(column.name, { name: column.name, kind: kindOf(live.dialect, column, stored), column, stored });
  }
  return [...fields.values()];
}

function keyOf({ kind, primaryKey, uniques, indexes }: Table, fields: Field[]): Field[] {
  const whole = indexes.filter((index) => index.unique && !index.where && !index.hasExpressions && !index.invalid);
  for (const key of kind === "view" ? [] : [...(primaryKey ? [primaryKey] : []), ...uniques, ...whole]) {
    const found = key.columns.flatMap((name) => fields.find((field) => field.name === name) ?? []);
    const identifies = key === primaryKey || found.every(({ column }) => !column.nullable);
    if (identifies && found.length === key.columns.length) return found;
  }
  return [];
}
