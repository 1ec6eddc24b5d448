import path from "node:path";
import type { Dialect } from "../dialect";
import { alter } from "./alter";
import { openDatabase } from "./database";
import { ddl } from "./ddl";
import { equivalence } from "./equivalence";
import { foldName, quote } from "./names";
import { rows } from "./rows";
import { openSession } from "./session";
import { syntax } from "./syntax";
import { fileOf, normalizeUrl } from "./url";

export const sqlite: Dialect = {
  id: "sqlite",
  label: "SQLite",
  schemes: ["sqlite"],
  local: true,
  quote,
  ddl,
  alter,
  equivalence,
  syntax,
  rows,
  foldName,
  pseudoColumns: ({ kind, withoutRowid }) => (kind === "table" && !withoutRowid ? ["rowid", "oid", "_rowid_"] : []),
  isSystemTable: (name) => foldName(name).startsWith("sqlite_"),
  normalizeUrl,
  describe: (url) => ({ label: path.basename(fileOf(url)), detail: fileOf(url) }),
  open: (url) => openDatabase(fileOf(url)),
  openSession: (url, options) => openSession(fileOf(url), options),
  placeholder: () => "?",
  isolationLevels: ["SERIALIZABLE"],
};
