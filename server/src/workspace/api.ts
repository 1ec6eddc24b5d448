/** What the language server and the CLI see of the engine: documents in, plain data out. */
import type { TextEdit } from "../model/change";
import type { Finding, Fix, Problem } from "../model/finding";
import type { DialectId, Schema } from "../model/schema";
import type { Span } from "../model/span";
import type { SuppressionScope } from "../model/suppression";
import type { UnitInfo } from "../model/unit";
import type { Unknown } from "../model/unknown";
import type {
  ConnectionDraft,
  ConnectionFields,
  ConnectionSecrets,
  ConnectionTest,
  Params,
  SavedConnection,
  TableMapping,
} from "../protocol";
import type { DdlDocument } from "./ddl-document";
import type { EntityChoice } from "./entity-choice";
import type { FixedFiles } from "./fix-all";
import type { Generator } from "./generation/generator";
import type { Information } from "./information";
import type { MigrationRequest, MigrationResult } from "./migration";
import type { Navigation } from "./navigation";
import type { Rows } from "./rows";
import type { SqlConsole } from "./sql-console";
import type { Diagrams } from "./diagram";
import type { Scaffolds } from "./scaffolds/scaffolds";
import type { EntityUpdate } from "./update-entity";

export interface WorkspaceOptions {
  folders: string[];
  /** An untrusted workspace gets static analysis and no connections. */
  trusted: boolean;
  /** Whether a server named in the config file waits for consent too. Opening a folder is not asking to connect. */
  configNeedsConsent?: boolean;
  /** Command-line flags, which beat the config file and discovery. `url` is resolved against the current folder. */
  overrides?: { url?: string; dialect?: string; unit?: string };
  /** When given, databases are watched, and this is called whenever a connection's state or schema changes. */
  onDatabaseChange?: () => void;
}

export interface Workspace extends Generator {
  setFolders(folders: string[]): void;
  setTrusted(trusted: boolean): void;
  /** The editor's text for a file, saved or not. Undefined goes back to the disk. */
  setDocument(file: string, text: string | undefined): void;
  /** Files or folders that were created, changed or deleted on disk. */
  filesChanged(files: string[]): void;
  /** Replaces the connections that the user added by hand. */
  setSavedConnections(connections: SavedConnection[]): void;
  /** Replaces the user's answers on whether a database may be opened, by connection `id`. */
  setConsents(consents: Record<string, boolean>): void;
  /** Replaces the connections, by `id`, that the user turned writing on for. */
  setWritable(connections: string[]): void;
  /** Replaces the passwords that the user gave, by connection `id`. They beat those in the URLs. */
  setSecrets(secrets: Record<string, ConnectionSecrets>): void;

  /** Opens the connections that are now called for and closes the others. Cheap when nothing changed; never rejects. */
  connect(): Promise<void>;
  /** The same for a first check: a database that a flag names is read while the sources are. Change nothing meanwhile. */
  connectWhileReading(): Promise<void>;
  /** Reads every open database again. */
  refresh(): Promise<void>;
  /** Reads again only the open servers whose schema changed, or that were down. Files are watched instead. */
  checkServers(): Promise<void>;
  /** From a URL or its parts. Opens nothing. Throws a readable error. */
  draftConnection(given: string | ConnectionFields): ConnectionDraft;
  /** Reads a database once, and keeps nothing. Being asked to is consent. Rejects in an untrusted workspace. */
  testConnection(target: Params<"entityLens/testConnection">, signal?: AbortSignal): Promise<ConnectionTest>;

  /** Recomputes only what changed since the last call. A file whose findings did not change keeps the same array. */
  check(): Report;
  /** Most of what `check` would find in some files, without waiting for the others. */
  checkFirst(files: string[]): Pick<Report, "findings" | "problems">;
  /** Pauses a check once `isOver` says so, and then names what it was doing. Asking again goes on from there. */
  within(isOver: () => boolean, check: () => void): string | undefined;
  /** The text that spans refer to. */
  textOf(file: string): string | undefined;
  editsFor(fix: Fix): TextEdit[];
  /** Plans every safe fix, or those that stay within one file, until none is left. Writes nothing. */
  fixAll(file?: string): FixedFiles;
  /** The comment that silences a finding, where one can be written. */
  suppressionFor(finding: Finding, scope: SuppressionScope): TextEdit | undefined;
  /** The folders in which a change can matter, as they are on disk now, outside `node_modules`. */
  foldersToWatch(): string[];
  /** Plans the edits that make an entity follow its table. Throws a readable error without the entity or a database. */
  updateEntity(entity: EntityChoice): EntityUpdate;
  information: Information;
  navigation: Navigation;
  scaffolds: Scaffolds;
  diagrams: Diagrams;
  sqlConsole: SqlConsole;
  rows: Rows;
  units(): UnitSummary[];
  connections(): ConnectionSummary[];
  /** The tables of a connection that an entity maps. */
  mappedTables(connection: string): MappedTable[];
  dialects(): { id: DialectId; label: string; defaultPort?: string }[];
  /** The SQL that creates a unit's implied schema, in its own dialect unless one is given. Throws a readable error. */
  ddl(unit: string, dialect?: string): DdlDocument;
  /** Reads the database afresh, and plans what takes it to the implied schema. Writes nothing. Throws a readable error. */
  migration(request: MigrationRequest): Promise<MigrationResult>;
  close(): Promise<void>;
}

export interface Report {
  /** Tables, child entities and views. */
  entities: number;
  /** By file, in order of position. Files without findings are absent. */
  findings: ReadonlyMap<string, readonly Finding[]>;
  unknowns: Unknown[];
  problems: Problem[];
}

export type { SavedConnection };

export interface ConnectionSummary {
  /** Stable for one database, and free of passwords. */
  id: string;
  label: string;
  detail: string;
  dialect: DialectId;
  source: "flag" | "saved" | "config" | "discovered";
  /** `offered` is known but not opened, for want of trust or consent. `stale` is down, and keeps its last schema. */
  state: "offered" | "connecting" | "connected" | "stale" | "failed";
  /** Absent where none is needed, unless the user has disconnected it. */
  consent?: "unasked" | "given" | "refused";
  writable: boolean;
  error?: string;
  needsPassword?: boolean;
  /** Where the project names it. */
  at?: Span;
  schema?: Schema;
  /** The `id` of each unit that is checked against it. */
  units: string[];
}

export interface MappedTable extends Omit<TableMapping, "entities"> {
  entities: EntityChoice[];
}

export interface UnitSummary extends UnitInfo {
  /** Unique across workspace folders, and stable across restarts. */
  id: string;
  connection?: string;
  entities: EntitySummary[];
}

export interface EntitySummary {
  name: string;
  kind: "table" | "child" | "view";
  /** Undefined when unknown, here and below. */
  table?: string;
  at: Span;
  /** The whole declaration. */
  extent: Span;
  properties: PropertySummary[];
}

export interface PropertySummary {
  path: string;
  kind: "column" | "one-to-one" | "many-to-one" | "one-to-many" | "many-to-many";
  primary: boolean;
  /** The columns that it maps in the entity's table. */
  columns: string[];
  /** A column's SQL type, or a relation's target. */
  type?: string;
  at: Span;
}
