/**
 * What the server offers beyond standard LSP. An editor that uses none of it still gets diagnostics and quick fixes.
 * This file and `protocol/` import nothing else, so that the client can share them without taking in the engine.
 */
import type { ConnectionInfo, ConnectionRequests, ConnectionSecrets, SavedConnection } from "./protocol/connections";
import type { GenerationProgress, GenerationRequests } from "./protocol/generation";
import type { RowRequests } from "./protocol/rows";
import type { SqlConsoleNotifications, SqlConsoleRequests } from "./protocol/sql-console";
import type { DiagramRequests } from "./protocol/diagram";
import type { ScaffoldRequests } from "./protocol/scaffolds";

export type * from "./protocol/connections";
export type * from "./protocol/generation";
export type * from "./protocol/rows";
export type * from "./protocol/sql-console";
export type * from "./protocol/diagram";
export type * from "./protocol/scaffolds";

/** What only the editor knows. It is sent as `initializationOptions`, and again whenever it changes. */
export interface EditorState {
  trusted: boolean;
  savedConnections: SavedConnection[];
  /**
   * Whether each server that the project names may be opened, by connection `id`. False closes one of any kind. An
   * editor that gives this asks the user itself. Any other is sent `window/showMessageRequest`.
   */
  consents?: Record<string, boolean>;
  /** By connection `id`. They replace those in its URL. */
  secrets?: Record<string, ConnectionSecrets>;
  /** The `id` of each connection that the user turned writing on for. */
  writable?: string[];
  /** Seconds between checks of each open server for a changed schema: 30 by default, and 0 for never. */
  schemaCheckInterval?: number;
  /** Whether each entity gets a code lens: true by default. */
  codeLens?: boolean;
  /** Whether implicit table and column names are shown as inlay hints: false by default. */
  inlayHints?: boolean;
  /** Which of `Commands` the editor runs itself. The server runs the others, without questions. Read only at start. */
  commands?: string[];
  /** Has the server watch the disk although the editor offers to. Read only at start. */
  watchFiles?: boolean;
}

/** The commands that quick fixes name, each with its one argument. */
export interface Commands {
  "entityLens.updateEntity": { entity: EntityKey };
  "entityLens.createMigration": { unit: string };
  /** `uri` is that of a Markdown file. */
  "entityLens.explainRule": { uri: string };
}

export interface UnitInfo {
  id: string;
  name: string;
  /** The URI of its package's folder. */
  root: string;
  connection?: string;
  entities: EntityInfo[];
  /** Changes when `entityLens/properties` would answer differently for any of its entities. */
  propertiesDigest: string;
  dialect?: string;
}

export interface EntityInfo {
  name: string;
  kind: "table" | "child" | "view";
  uri: string;
  /** Undefined when it cannot be worked out. */
  table?: string;
}

/** Names an entity in a way that outlasts edits to its file, as a position would not. */
export interface EntityKey {
  unit: string;
  uri: string;
  name: string;
}

export interface PropertyInfo {
  path: string;
  kind: "column" | "one-to-one" | "many-to-one" | "one-to-many" | "many-to-many";
  primary: boolean;
  columns: string[];
  /** A column's SQL type, or a relation's target. */
  type?: string;
}

export interface SourceLocation {
  uri: string;
  range: Record<"start" | "end", { line: number; character: number }>;
}

export interface DdlDocument {
  text: string;
  /** How many things its comments name as unknown and left out. */
  omissions: number;
}

export interface FileEdits {
  uri: string;
  /** Of the open document that they were worked out for. */
  version?: number;
  edits: { range: SourceLocation["range"]; newText: string }[];
}

export interface EntityUpdatePlan {
  files: FileEdits[];
  /** What the edits do, a phrase each. */
  done: string[];
  /** Sentences about what still differs afterwards. */
  left: string[];
  /** Set when the database is down, and its last known schema was followed. */
  stale: boolean;
}

export interface RenamePlan {
  /** To be applied together with TypeScript's edits. */
  files: FileEdits[];
  /** The database's names that the rename would change, and the further edits that keep them. */
  keep: { names: string[]; files: FileEdits[] };
  /** The database's names that may change even with those edits. */
  lost: string[];
  /** Where the old name stays, because it is computed or also stands for something else. */
  left: SourceLocation[];
}

export interface MigrationChoices {
  unit: string;
  name?: string;
  /** A URI. By default the project's migrations folder, or else `src/migrations`. */
  folder?: string;
  /** Whether to make each likely rename, by its `id`. One that is absent keeps its default. */
  renames?: Record<string, boolean>;
  allowDataLoss?: boolean;
}

export interface RenameInfo {
  id: string;
  kind: "table" | "column" | "value";
  /** The database's name for it, in full. */
  from: string;
  to: string;
  applied: boolean;
}

export interface MigrationPlan {
  /** Absent when there is nothing to migrate. No file has its URI yet. */
  file?: { uri: string; text: string };
  /** Whether the project has a migrations folder. */
  hasFolder: boolean;
  /** Making one can bring others to light. */
  renames: RenameInfo[];
  /** A sentence for each change that is commented out, with what it would lose. */
  withheld: string[];
  /** Sentences about what can stop the migration, and about what is left to the user. */
  notes: string[];
}

type NoParams = Record<string, never>;

export interface Requests
  extends ConnectionRequests, GenerationRequests, ScaffoldRequests, DiagramRequests, SqlConsoleRequests, RowRequests {
  /** Answers once the connections that the new state calls for have been tried. */
  "entityLens/setEditorState": { params: EditorState; result: null };
  "entityLens/units": { params: NoParams; result: UnitInfo[] };
  "entityLens/properties": { params: { entity: EntityKey }; result: PropertyInfo[] };
  "entityLens/locate": { params: { entity: EntityKey; property?: string }; result: SourceLocation | null };
  /** The entities whose class holds the position, once for each unit. Failing that, all those of the file. */
  "entityLens/entitiesAt": { params: { uri: string; position: SourceLocation["range"]["start"] }; result: EntityKey[] };
  /** Changes nothing. */
  "entityLens/planEntityUpdate": { params: { entity: EntityKey }; result: EntityUpdatePlan };
  /** Reads the database afresh, and writes nothing. */
  "entityLens/planMigration": { params: MigrationChoices; result: MigrationPlan };
  /** Null where a rename concerns no mapping. In a string, TypeScript's rename must start at `declaration`. */
  "entityLens/renameStart": {
    params: { uri: string; position: SourceLocation["range"]["start"] };
    result: { range: SourceLocation["range"]; declaration?: SourceLocation; inQuery?: { refusal?: string } } | null;
  };
  /** The whole rename of a query's alias or parameter, where `renameStart` gives `inQuery`. Changes nothing. */
  "entityLens/planRenameInQuery": {
    params: { uri: string; position: SourceLocation["range"]["start"]; newName: string };
    result: { files: FileEdits[]; refusal?: string };
  };
  /** Takes the edits of TypeScript's rename, not yet applied, and gives those that it misses. Changes nothing. */
  "entityLens/planRename": { params: { files: FileEdits[] }; result: RenamePlan };
  /** One whose databases are files has no port. */
  "entityLens/dialects": { params: NoParams; result: { id: string; label: string; defaultPort?: string }[] };
  /** Opens no database. `dialect` replaces the unit's own, and is needed where it has none. */
  "entityLens/ddl": { params: { unit: string; dialect?: string }; result: DdlDocument };
}

export interface Notifications extends SqlConsoleNotifications {
  /** A connection came or went, or its state or schema changed. */
  "entityLens/connectionsChanged": { connections: ConnectionInfo[] };
  /** The last answer to `entityLens/units` or `tableMappings` may be out of date. Sent once for each answer, not for each edit. */
  "entityLens/unitsChanged": NoParams;
  "entityLens/generationProgress": GenerationProgress;
}

export type Params<M extends keyof Requests> = Requests[M]["params"];
export type Result<M extends keyof Requests> = Requests[M]["result"];
