/** These read `pg_catalog`, which unlike `information_schema` is quick and shows every table to every user. */
import type { Unmapped } from "../../model/schema";

export interface ServerRow {
  unmapped: Unmapped[] | null;
  version: number;
  user: string;
  currentSchema: string | null;
  searchPath: string;
  schemas: string[];
}

export interface RelationRow {
  id: number;
  schema: string;
  name: string;
  kind: "r" | "p" | "f" | "v" | "m";
  definition: string | null;
  partitionBy: string | null;
  parent: number | null;
  bound: string | null;
  amendsInserts: boolean;
  /** For a view: the statements that give it its options, triggers, rules, defaults, owner and grants. */
  settings: string[] | null;
}

/** A column, or with the number 0 its table. */
export interface Place {
  relation: number;
  number: number;
}

export interface CommentRow extends Place {
  comment: string;
}

export interface ColumnRow extends Place {
  name: string;
  typeId: number;
  type: string;
  notNull: boolean;
  expression: string | null;
  /** A default with every parenthesis. */
  reported: string | null;
  identity: "" | "a" | "d";
  /** `v` is for the virtual columns of PostgreSQL 18. */
  generated: "" | "s" | "v";
  collation: string | null;
}

export interface TypeRow {
  id: number;
  arrayId: number;
  schema: string;
  name: string;
  kind: "e" | "d";
  labels: string[];
  baseId: number;
  base: string;
  notNull: boolean;
  default: string | null;
  checks: { name: string; expression: string }[] | null;
}

export type ActionCode = "a" | "r" | "c" | "n" | "d";

export interface ConstraintRow {
  relation: number;
  name: string;
  kind: "p" | "u" | "f" | "c" | "x";
  columns: number[] | null;
  deferrable: boolean;
  deferred: boolean;
  target: number;
  targetColumns: number[] | null;
  onDelete: ActionCode;
  onUpdate: ActionCode;
  resetColumns: number[] | null;
  matchFull: boolean;
  validated: boolean;
  enforced: boolean;
  temporal: boolean;
  /** These two are for a primary or unique key. Its index has the key's columns, and then those that are only included. */
  indexColumns: number[] | null;
  nullsNotDistinct: boolean | null;
  expression: string | null;
}

export interface IndexRow {
  relation: number;
  name: string;
  method: string;
  unique: boolean;
  valid: boolean;
  nullsNotDistinct: boolean;
  /** Column numbers, with 0 for an expression. Those past `keyCount` are only included. */
  columns: number[];
  keyCount: number;
  options: number[];
  parts: string[] | null;
  where: string | null;
}

const USER_SCHEMA = "n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'";
const USER_RELATIONS = `SELECT c.oid FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE c.relkind IN ('r', 'p', 'f', 'v', 'm') AND ${USER_SCHEMA}`;

export const serverQuery = `
  SELECT current_setting('server_version_num')::int AS version, current_user AS "user",
    current_schema() AS "currentSchema", current_setting('search_path') AS "searchPath",
    ARRAY(SELECT n.nspname::text FROM pg_namespace n WHERE ${USER_SCHEMA} ORDER BY n.nspname) AS schemas,
    NULLIF(ARRAY(
      SELECT 'triggers' WHERE EXISTS (SELECT FROM pg_trigger WHERE NOT tgisinternal)
      UNION ALL SELECT 'routines' WHERE EXISTS (SELECT FROM pg_proc p JOIN pg_namespace n ON n.oid = p.pronamespace
        WHERE ${USER_SCHEMA} AND p.oid NOT IN (SELECT objid FROM pg_depend WHERE deptype IN ('e', 'i')))
      UNION ALL SELECT 'policies' WHERE EXISTS (SELECT FROM pg_class WHERE relrowsecurity) OR EXISTS (SELECT FROM pg_policy)
    ), '{}') AS unmapped`;

const VIEW_SETTINGS = `ARRAY(
  SELECT format('ALTER TABLE %s SET (%s)', c.oid::regclass, array_to_string(c.reloptions, ', '))
    WHERE c.reloptions IS NOT NULL
  UNION ALL SELECT pg_get_triggerdef(oid, true) FROM pg_trigger WHERE tgrelid = c.oid
  UNION ALL SELECT rtrim(pg_get_ruledef(oid, true), ';') FROM pg_rewrite WHERE ev_class = c.oid AND rulename <> '_RETURN'
  UNION ALL SELECT format('ALTER TABLE %s ALTER COLUMN %I SET DEFAULT %s', c.oid::regclass, attname, pg_get_expr(adbin, 0))
    FROM pg_attrdef JOIN pg_attribute ON attrelid = adrelid AND attnum = adnum WHERE adrelid = c.oid
  UNION ALL SELECT format('GRANT %s%s ON %s TO %s%s', privilege_type, part, c.oid::regclass,
      CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END, CASE WHEN is_grantable THEN ' WITH GRANT OPTION' END)
    FROM (SELECT c.relacl, '' UNION ALL SELECT attacl, format(' (%I)', attname) FROM pg_attribute WHERE attrelid = c.oid)
      AS lists (acl, part), aclexplode(acl) WHERE grantee <> c.relowner
  UNION ALL SELECT format('ALTER TABLE %s OWNER TO %s', c.oid::regclass, c.relowner::regrole)
    WHERE pg_get_userbyid(c.relowner) <> current_user)`;

/** The bits of `tgtype` for FOR EACH ROW, BEFORE and INSERT. */
const BEFORE_INSERTED_ROW = 7;

export const relationsQuery = `
  SELECT c.oid AS id, n.nspname AS schema, c.relname AS name, c.relkind AS kind,
    CASE WHEN c.relkind IN ('v', 'm') THEN pg_get_viewdef(c.oid, true) END AS definition,
    CASE WHEN c.relkind = 'p' THEN pg_get_partkeydef(c.oid) END AS "partitionBy",
    CASE WHEN c.relispartition THEN (SELECT inhparent FROM pg_inherits WHERE inhrelid = c.oid) END AS parent,
    pg_get_expr(c.relpartbound, c.oid) AS bound,
    c.oid IN (SELECT tgrelid FROM pg_trigger WHERE tgtype & ${BEFORE_INSERTED_ROW} = ${BEFORE_INSERTED_ROW}) AS "amendsInserts",
    CASE WHEN c.relkind IN ('v', 'm') THEN ${VIEW_SETTINGS} END AS settings
  FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE c.relkind IN ('r', 'p', 'f', 'v', 'm') AND ${USER_SCHEMA}
  ORDER BY n.nspname, c.relname`;

// Subqueries on unique keys rather than joins, so that stale statistics cannot lead to a quadratic plan.
// A default names no column, and is spelt much faster without its table. Collation 100 is the default one.
export const columnsQuery = `
  SELECT a.attrelid AS relation, a.attnum AS number, a.attname AS name, a.atttypid AS "typeId",
    format_type(a.atttypid, a.atttypmod) AS type, a.attnotnull AS "notNull",
    a.attidentity AS identity, a.attgenerated AS generated,
    CASE WHEN a.atthasdef THEN (
      SELECT pg_get_expr(adbin, CASE WHEN a.attgenerated = '' THEN 0::oid ELSE adrelid END, true) FROM pg_attrdef
      WHERE adrelid = a.attrelid AND adnum = a.attnum) END AS expression,
    CASE WHEN a.atthasdef AND a.attgenerated = '' THEN (
      SELECT pg_get_expr(adbin, 0) FROM pg_attrdef WHERE adrelid = a.attrelid AND adnum = a.attnum) END AS reported,
    CASE WHEN a.attcollation NOT IN (0, 100) THEN (SELECT collname FROM pg_collation WHERE oid = a.attcollation
      AND oid <> (SELECT typcollation FROM pg_type WHERE oid = a.atttypid)) END AS collation
  FROM pg_attribute a
  WHERE a.attnum > 0 AND NOT a.attisdropped AND a.attrelid IN (${USER_RELATIONS})
  ORDER BY a.attrelid, a.attnum`;

export const commentsQuery = `
  SELECT objoid AS relation, objsubid AS number, description AS comment FROM pg_description
  WHERE classoid = 'pg_class'::regclass`;

export const sequenceOwnersQuery = `
  SELECT refobjid AS relation, refobjsubid AS number FROM pg_depend
  WHERE classid = 'pg_class'::regclass AND refclassid = 'pg_class'::regclass AND deptype = 'a'
    AND (SELECT relkind FROM pg_class WHERE oid = objid) = 'S'`;

export const typesQuery = `
  SELECT t.oid AS id, t.typarray AS "arrayId", n.nspname AS schema, t.typname AS name, t.typtype AS kind,
    ARRAY(SELECT enumlabel::text FROM pg_enum WHERE enumtypid = t.oid ORDER BY enumsortorder) AS labels,
    t.typbasetype AS "baseId", format_type(t.typbasetype, t.typtypmod) AS base, t.typnotnull AS "notNull",
    pg_get_expr(t.typdefaultbin, 0, true) AS "default",
    (SELECT json_agg(json_build_object('name', conname, 'expression', pg_get_expr(conbin, 0, true)) ORDER BY conname)
      FROM pg_constraint WHERE contypid = t.oid AND contype = 'c') AS checks
  FROM pg_type t JOIN pg_namespace n ON n.oid = t.typnamespace
  WHERE t.typtype IN ('e', 'd') AND ${USER_SCHEMA}
  ORDER BY n.nspname, t.typname`;

// PostgreSQL 18 also lists NOT NULL here. A key to a partitioned table has a hidden copy for each partition.
export const constraintsQuery = (version: number): string => `
  SELECT k.conrelid AS relation, k.conname AS name, k.contype AS kind, k.conkey AS columns,
    k.condeferrable AS deferrable, k.condeferred AS deferred, k.confrelid AS target, k.confkey AS "targetColumns",
    k.confdeltype AS "onDelete", k.confupdtype AS "onUpdate", k.confmatchtype = 'f' AS "matchFull",
    ${version >= 150000 ? "k.confdelsetcols" : "NULL"} AS "resetColumns", k.convalidated AS validated,
    ${version >= 180000 ? "k.conenforced" : "true"} AS enforced, ${version >= 180000 ? "k.conperiod" : "false"} AS temporal,
    CASE WHEN k.contype IN ('p', 'u') THEN (SELECT to_json(indkey::int2[]) FROM pg_index
      WHERE indexrelid = k.conindid AND indnatts > indnkeyatts) END AS "indexColumns",
    CASE WHEN k.contype = 'u' THEN (SELECT ${version >= 150000 ? "indnullsnotdistinct" : "false"} FROM pg_index
      WHERE indexrelid = k.conindid) END AS "nullsNotDistinct",
    CASE k.contype WHEN 'c' THEN pg_get_expr(k.conbin, k.conrelid, true)
      WHEN 'x' THEN pg_get_constraintdef(k.oid, true) END AS expression
  FROM pg_constraint k
  WHERE k.contype IN ('p', 'u', 'f', 'c', 'x') AND k.conrelid IN (${USER_RELATIONS})
    AND (k.conparentid = 0 OR k.conrelid <> (SELECT conrelid FROM pg_constraint WHERE oid = k.conparentid))
  ORDER BY k.conname`;

export const indexesQuery = (version: number): string => `
  SELECT i.indrelid AS relation, c.relname AS name, (SELECT amname FROM pg_am WHERE oid = c.relam) AS method,
    i.indisunique AS "unique", i.indisvalid AS valid,
    ${version >= 150000 ? "i.indnullsnotdistinct" : "false"} AS "nullsNotDistinct",
    to_json(i.indkey::int2[]) AS columns, i.indnkeyatts AS "keyCount", to_json(i.indoption::int2[]) AS options,
    CASE WHEN i.indexprs IS NOT NULL THEN ARRAY(SELECT pg_get_indexdef(i.indexrelid, part, true)
      FROM generate_series(1, i.indnkeyatts) part ORDER BY part) END AS parts,
    pg_get_expr(i.indpred, i.indrelid, true) AS "where"
  FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE ${USER_SCHEMA}
    AND i.indexrelid NOT IN (SELECT conindid FROM pg_constraint WHERE contype IN ('p', 'u', 'x'))
  ORDER BY c.relname`;
