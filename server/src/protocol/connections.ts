/** Connections and their tables. */
import type { EntityKey, SourceLocation } from "../protocol";

export interface SavedConnection {
  /** Absent for one that the project names, which is then found by its `id` and only gains units. */
  url?: string;
  id?: string;
  /** The `id` of each unit that is checked against it. */
  units: string[];
}

/** An editor that traces the protocol must hide the values of these keys, and of `typed`. */
export interface ConnectionSecrets {
  password?: string;
  /** Of the TLS client key. */
  passphrase?: string;
}

export interface ConnectionInfo {
  id: string;
  label: string;
  detail: string;
  dialect: string;
  source: "flag" | "saved" | "config" | "discovered";
  /** `offered` is not opened. `stale` was connected and is down. Its last known schema is still used. */
  state: "offered" | "connecting" | "connected" | "stale" | "failed";
  error?: string;
  /** Set when the server wants a password, or refused the one that it got. */
  needsPassword?: boolean;
  /** The `id` of each unit that is checked against it. */
  units: string[];
  /** Absent where none is needed, as for a file, unless the user has disconnected it. */
  consent?: "unasked" | "given" | "refused";
  /** Whether the user has turned writing on. */
  writable: boolean;
}

/** The parts of a URL, without its secrets. A file has only `dialect` and `file`. */
export interface ConnectionFields {
  dialect: string;
  file?: string;
  /** A name, an address, or the path of a socket. */
  host?: string;
  port?: string;
  database?: string;
  user?: string;
  /** A value of `sslmode`. */
  tls?: string;
  caFile?: string;
  /** The remaining parameters, as a query string. */
  parameters?: string;
}

export interface ConnectionDraft extends Pick<ConnectionInfo, "id" | "label" | "detail"> {
  /** Holds no secret, so it may be stored. */
  url: string;
  fields: ConnectionFields;
  secrets: ConnectionSecrets;
}

export interface ConnectionTest extends Pick<ConnectionInfo, "error" | "needsPassword"> {
  /** How many tables and views it has, if it could be read. */
  tables?: number;
}

export interface TableName {
  schema?: string;
  name: string;
}

export interface TableInfo extends TableName {
  kind: "table" | "view";
  /** Why the database could not describe it. */
  unreadable?: string;
  partitionOf?: TableName;
}

export interface TableMapping {
  table: TableName;
  /** For a link table, the entity that owns the relation. */
  entities: EntityKey[];
  /** Set when it is no entity's own table. */
  isLink: boolean;
  /** How many known differences there are between it and its entities. */
  differences: number;
}

export interface TableDetails {
  columns: ColumnInfo[];
  keys: KeyInfo[];
  indexes: IndexInfo[];
}

export interface ColumnInfo {
  name: string;
  /** With its length or precision: `varchar(64)`. */
  type: string;
  nullable: boolean;
  default?: string;
}

export interface KeyInfo {
  kind: "primary" | "unique" | "foreign";
  name?: string;
  columns: string[];
  references?: { table: string; columns: string[]; onDelete: string; onUpdate: string };
}

export interface IndexInfo {
  name: string;
  columns: string[];
  unique: boolean;
  where?: string;
}

export interface ConnectionRequests {
  /** Takes a URL apart, or puts one together. Opens nothing. A relative path starts at the first workspace folder. */
  "entityLens/draftConnection": { params: { typed: string } | { fields: ConnectionFields }; result: ConnectionDraft };
  /** Opens and closes a database without keeping it. Can be cancelled. */
  "entityLens/testConnection": {
    params: { url: string; secrets?: ConnectionSecrets } | { connection: string };
    result: ConnectionTest;
  };
  /** Reads every database again. */
  "entityLens/refresh": { params: Record<string, never>; result: null };
  /** Reads again only the servers whose schema changed, or that were down. For when the editor gains focus. */
  "entityLens/checkServers": { params: Record<string, never>; result: null };
  /** Waits for those that are still being opened. */
  "entityLens/connections": { params: Record<string, never>; result: ConnectionInfo[] };
  /** Where the project names it. */
  "entityLens/locateConnection": { params: { connection: string }; result: SourceLocation | null };
  "entityLens/tables": { params: { connection: string }; result: TableInfo[] };
  "entityLens/tableDetails": { params: { connection: string; table: TableName }; result: TableDetails | null };
  /** The tables that an entity maps. `entityLens/unitsChanged` says when to ask again. */
  "entityLens/tableMappings": { params: { connection: string }; result: TableMapping[] };
}
