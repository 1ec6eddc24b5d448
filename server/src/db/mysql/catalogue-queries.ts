/** Views of `information_schema` are not joined where MariaDB runs them, since it has no indexes on them. */

export interface ServerRow {
  version: string;
  database: string;
  lowerCaseTableNames: number;
}

export interface TableRow {
  name: string;
  kind: string;
  engine: string | null;
  collation: string | null;
  comment: string | null;
}

export interface ColumnRow {
  table: string;
  name: string;
  type: string;
  nullable: "YES" | "NO";
  default: string | null;
  extra: string;
  expression: string | null;
  charset: string | null;
  collation: string | null;
  comment: string;
  srid: number | null;
}

export interface IndexPartRow {
  table: string;
  name: string;
  nonUnique: number;
  column: string | null;
  expression: string | null;
  method: string;
  order: "A" | "D" | null;
  prefix: number | null;
  invisible: number;
}

export interface ForeignKeyPartRow {
  table: string;
  name: string;
  column: string;
  targetSchema: string;
  target: string;
  targetColumn: string;
}

export interface RuleRow {
  table: string;
  name: string;
  onDelete: string;
  onUpdate: string;
}

/** A view's query, a check's clause, or what a table is partitioned by. */
export interface TextRow {
  table: string;
  name?: string;
  text: string;
}

export interface CheckRow extends TextRow {
  enforced: "YES" | "NO";
}

export function isMariaDb(version: string): boolean {
  return /mariadb/i.test(version);
}

function isMySqlFrom(version: string, patchOf8: number): boolean {
  const [major = 0, minor = 0, patch = 0] = version.split(/\D/).map(Number);
  return !isMariaDb(version) && (major > 8 || (major === 8 && (minor > 0 || patch >= patchOf8)));
}

/** MariaDB calls such an index ignored, from 10.6 on. */
function invisibilityIn(version: string): string {
  const [major = 0, minor = 0] = version.split(/\D/).map(Number);
  if (isMariaDb(version)) return major > 10 || (major === 10 && minor >= 6) ? "IGNORED = 'YES'" : "0";
  return isMySqlFrom(version, 0) ? "IS_VISIBLE = 'NO'" : "0";
}

export const serverQuery =
  "SELECT VERSION() AS version, DATABASE() AS `database`, @@lower_case_table_names AS lowerCaseTableNames";

/** Fails as "no such table" for a user who may read the whole database, through a role too, and else as "denied". */
export const accessProbe = "SELECT 1 FROM `entity-lens probe of access` LIMIT 0";

export const schemasQuery = `
  SELECT SCHEMA_NAME AS name FROM information_schema.SCHEMATA
  WHERE SCHEMA_NAME NOT IN ('information_schema', 'performance_schema', 'mysql', 'sys') ORDER BY SCHEMA_NAME`;

export const grantedTablesQuery = `
  SELECT TABLE_NAME AS name FROM information_schema.TABLE_PRIVILEGES
  WHERE TABLE_SCHEMA = DATABASE() AND PRIVILEGE_TYPE = 'SELECT' AND REPLACE(GRANTEE, '''', '') = CURRENT_USER()`;

export const tablesQuery = `
  SELECT TABLE_NAME AS name, TABLE_TYPE AS kind, ENGINE AS engine, TABLE_COLLATION AS \`collation\`,
    TABLE_COMMENT AS comment
  FROM information_schema.TABLES WHERE TABLE_SCHEMA = DATABASE() ORDER BY CAST(TABLE_NAME AS BINARY)`;

export const viewsQuery = `
  SELECT TABLE_NAME AS \`table\`, VIEW_DEFINITION AS text FROM information_schema.VIEWS
  WHERE TABLE_SCHEMA = DATABASE()`;

export const insertTriggersQuery = `
  SELECT EVENT_OBJECT_TABLE AS \`table\`, TRIGGER_NAME AS text FROM information_schema.TRIGGERS
  WHERE EVENT_OBJECT_SCHEMA = DATABASE() AND ACTION_TIMING = 'BEFORE' AND EVENT_MANIPULATION = 'INSERT'`;

export const unmappedQuery = `
  (SELECT 'triggers' AS name FROM information_schema.TRIGGERS WHERE EVENT_OBJECT_SCHEMA = DATABASE() LIMIT 1)
  UNION ALL (SELECT 'routines' FROM information_schema.ROUTINES WHERE ROUTINE_SCHEMA = DATABASE() LIMIT 1)`;

export const partitionsQuery = `
  SELECT DISTINCT TABLE_NAME AS \`table\`,
    CONCAT(PARTITION_METHOD, ' (', COALESCE(PARTITION_EXPRESSION, ''), ')') AS text
  FROM information_schema.PARTITIONS WHERE TABLE_SCHEMA = DATABASE() AND PARTITION_METHOD IS NOT NULL`;

export const columnsQuery = (version: string): string => `
  SELECT TABLE_NAME AS \`table\`, COLUMN_NAME AS name, COLUMN_TYPE AS type, IS_NULLABLE AS nullable,
    COLUMN_DEFAULT AS \`default\`, EXTRA AS extra, GENERATION_EXPRESSION AS expression,
    CHARACTER_SET_NAME AS \`charset\`, COLLATION_NAME AS \`collation\`, COLUMN_COMMENT AS comment,
    ${isMySqlFrom(version, 3) ? "SRS_ID" : "NULL"} AS srid
  FROM information_schema.COLUMNS WHERE TABLE_SCHEMA = DATABASE() ORDER BY ORDINAL_POSITION`;

export const indexPartsQuery = (version: string): string => `
  SELECT TABLE_NAME AS \`table\`, INDEX_NAME AS name, NON_UNIQUE AS nonUnique, COLUMN_NAME AS \`column\`,
    ${isMySqlFrom(version, 13) ? "EXPRESSION" : "NULL"} AS expression,
    INDEX_TYPE AS method, \`COLLATION\` AS \`order\`, SUB_PART AS prefix, ${invisibilityIn(version)} AS \`invisible\`
  FROM information_schema.STATISTICS WHERE TABLE_SCHEMA = DATABASE() ORDER BY INDEX_NAME, SEQ_IN_INDEX`;

export const foreignKeyPartsQuery = `
  SELECT TABLE_NAME AS \`table\`, CONSTRAINT_NAME AS name, COLUMN_NAME AS \`column\`,
    REFERENCED_TABLE_SCHEMA AS targetSchema, REFERENCED_TABLE_NAME AS target, REFERENCED_COLUMN_NAME AS targetColumn
  FROM information_schema.KEY_COLUMN_USAGE WHERE TABLE_SCHEMA = DATABASE() AND REFERENCED_TABLE_NAME IS NOT NULL
  ORDER BY CONSTRAINT_NAME, ORDINAL_POSITION`;

export const rulesQuery = `
  SELECT TABLE_NAME AS \`table\`, CONSTRAINT_NAME AS name, DELETE_RULE AS onDelete, UPDATE_RULE AS onUpdate
  FROM information_schema.REFERENTIAL_CONSTRAINTS WHERE CONSTRAINT_SCHEMA = DATABASE()`;

/** MySQL keeps checks from 8.0.16 on, and their names are unique in a database rather than in a table. */
export function checksQuery(version: string): string | undefined {
  if (isMariaDb(version)) {
    return `SELECT TABLE_NAME AS \`table\`, CONSTRAINT_NAME AS name, CHECK_CLAUSE AS text, 'YES' AS \`enforced\`
      FROM information_schema.CHECK_CONSTRAINTS WHERE CONSTRAINT_SCHEMA = DATABASE() ORDER BY CONSTRAINT_NAME`;
  }
  if (!isMySqlFrom(version, 16)) return undefined;
  return `SELECT t.TABLE_NAME AS \`table\`, c.CONSTRAINT_NAME AS name, c.CHECK_CLAUSE AS text, t.ENFORCED AS \`enforced\`
    FROM information_schema.CHECK_CONSTRAINTS c JOIN information_schema.TABLE_CONSTRAINTS t
      ON t.CONSTRAINT_SCHEMA = c.CONSTRAINT_SCHEMA AND t.CONSTRAINT_NAME = c.CONSTRAINT_NAME
    WHERE t.TABLE_SCHEMA = DATABASE() AND t.CONSTRAINT_TYPE = 'CHECK' ORDER BY c.CONSTRAINT_NAME`;
}
