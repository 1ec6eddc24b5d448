import type { ReferentialAction } from "../../model/schema";
import type { Attempt, Query } from "./worker-client";

export interface ObjectRow {
  type: "table" | "view" | "index" | "trigger";
  name: string;
  /** The table or view that an index or a trigger is on. */
  owner: string;
  /** Triggers fire in an order that follows from this. */
  position: number;
  sql: string;
}

export interface ColumnRow {
  name: string;
  type: string;
  notnull: 0 | 1;
  dflt_value: string | null;
  /** The place in the primary key, from 1. */
  pk: number;
  /** 1: a virtual table's own. 2: computed on reading. 3: computed and stored. */
  hidden: 0 | 1 | 2 | 3;
}

export interface IndexPartRow {
  table: string;
  index: string;
  unique: 0 | 1;
  origin: "c" | "u" | "pk";
  /** Null for an expression. */
  column: string | null;
}

export interface ForeignKeyPartRow {
  table: string;
  id: number;
  from: string;
  target: string;
  /** Null when the key refers to the target's primary key without naming it. */
  to: string | null;
  on_update: ReferentialAction;
  on_delete: ReferentialAction;
}

export interface Catalogue {
  objects: ObjectRow[];
  columns: Attempt<ColumnRow>[];
  shadowTables: { name: string }[];
  indexParts: IndexPartRow[];
  foreignKeyParts: ForeignKeyPartRow[];
}

const userObjects =
  "SELECT *, rowid AS position FROM sqlite_master WHERE sql IS NOT NULL AND name NOT LIKE 'sqlite\\_%' ESCAPE '\\'";
const storedTables = `(${userObjects} AND type = 'table' AND rootpage > 0)`;

export const catalogueQueries: Record<keyof Catalogue, Query> = {
  objects: { sql: `SELECT type, name, tbl_name AS owner, position, sql FROM (${userObjects}) ORDER BY name` },
  // Table by table, since this fails for a view over a dropped table, or a virtual table whose module is not loaded.
  columns: {
    forEach: `SELECT name FROM (${userObjects}) WHERE type IN ('table', 'view')`,
    sql: `SELECT name, type, "notnull", dflt_value, pk, hidden FROM pragma_table_xinfo(?) ORDER BY cid`,
  },
  shadowTables: { sql: "SELECT name FROM pragma_table_list WHERE type = 'shadow'" },
  indexParts: {
    sql: `SELECT t.name AS "table", i.name AS "index", i."unique", i.origin, p.name AS "column"
          FROM ${storedTables} t, pragma_index_list(t.name) i, pragma_index_info(i.name) p
          ORDER BY i.seq DESC, p.seqno`,
  },
  foreignKeyParts: {
    sql: `SELECT t.name AS "table", k.id, k."from", k."table" AS target, k."to", k.on_update, k.on_delete
          FROM ${storedTables} t, pragma_foreign_key_list(t.name) k
          ORDER BY k.id DESC, k.seq`,
  },
};
