import type { Dialect } from "../dialect";
import { serverDialect } from "../network/server-dialect";
import type { UrlRules } from "../network/url";
import { alter } from "./alter";
import { ddl } from "./ddl";
import { driver } from "./driver";
import { equivalence } from "./equivalence";
import { foldName, quote } from "./names";
import { rows } from "./rows";
import { syntax } from "./syntax";

const SYSTEM_COLUMNS = ["tableoid", "xmin", "cmin", "xmax", "cmax", "ctid"];

const urlRules: UrlRules = {
  label: "PostgreSQL",
  scheme: "postgres",
  defaultPort: 5432,
  userNamesDatabase: true,
  socketExample: "?host=/var/run/postgresql",
};

export const postgres: Dialect = {
  id: "postgres",
  schemes: ["postgres", "postgresql"],
  quote,
  ddl,
  alter,
  equivalence,
  syntax,
  rows,
  foldName,
  pseudoColumns: ({ kind, materialized }) => (kind === "table" || materialized ? SYSTEM_COLUMNS : []),
  // Every search path starts with pg_catalog, whose tables all start with pg_.
  isSystemTable: (name, schema) => schema === "information_schema" || (schema ?? name).startsWith("pg_"),
  placeholder: (index) => `$${index + 1}`,
  isolationLevels: ["READ COMMITTED", "REPEATABLE READ", "SERIALIZABLE"],
  ...serverDialect(urlRules, driver),
};
