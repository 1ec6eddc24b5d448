import { resolve } from "node:path";
import { dialectById, dialectForUrl, dialects } from "../db/dialects";
import { liveDatabase, type LiveDatabase } from "../diff/live";
import { Graph } from "../incremental/graph";
import type { Problem } from "../model/finding";
import { isWithin, normalizeSlashes } from "../model/paths";
import type { Schema } from "../model/schema";
import { textEditsFor } from "../source/edits";
import type { ConnectionSummary, SavedConnection, UnitSummary, Workspace, WorkspaceOptions } from "./api";
import { createChecker } from "./checks";
import { createConnections } from "./connections";
import type { DatabaseAccess, Databases } from "./database-access";
import { ddlDocument, type DdlDocument } from "./ddl-document";
import { createFiles } from "./files";
import { fixAll } from "./fix-all";
import { createGenerator } from "./generation/generator";
import { createInformation } from "./information";
import { migrationFor } from "./migration";
import { createNavigation } from "./navigation";
import { createProject } from "./project";
import { createRuleContexts } from "./rule-contexts";
import { createRows } from "./rows";
import { createSqlConsole } from "./sql-console";
import { createDiagrams } from "./diagram";
import { createScaffolds } from "./scaffolds";
import { summarizeEntity } from "./summaries";
import { createUnits, type ConnectionChoice, type Units } from "./units";
import { updateEntity } from "./update-entity";

function absolute(path: string): string {
  return normalizeSlashes(resolve(path));
}

export function createWorkspace(options: WorkspaceOptions): Workspace {
  let { trusted } = options;
  let consents = new Map<string, boolean>();
  let writable = new Set<string>();
  const accessListeners: (() => void)[] = [];
  const graph = new Graph();
  const files = createFiles(graph, options.folders.map(absolute));
  const saved = graph.variable<SavedConnection[]>([]);
  const project = createProject(graph, files);
  const units = createUnits(graph, project, saved, options.overrides);

  const latestSchemas = new Map<string, Schema | undefined>();
  const schemas = graph.inputs((url) => latestSchemas.get(url));
  const connections = createConnections({
    onSchema(url, schema) {
      latestSchemas.set(url, schema);
      schemas.reload(url);
    },
    onChange: options.onDatabaseChange,
  });
  const databaseAt = graph.derived(
    (url: string) => {
      const schema = schemas.get(url);
      const dialect = dialectForUrl(url);
      return schema && liveDatabase(schema, dialect, dialect.describe(url).label);
    },
    { equal: Object.is },
  );
  const contextOf = createRuleContexts(graph, units, databaseAt);
  const engine = { graph, files, project, units, contextOf };
  const check = createChecker(graph, project, units, databaseAt);

  /** A `.env` file may point at production, so a server that was only discovered is never opened unasked. */
  function consentFor({ url, source }: ConnectionChoice): ConnectionSummary["consent"] {
    const dialect = dialectForUrl(url);
    const needed = source === "discovered" || (source === "config" && options.configNeedsConsent);
    if (dialect.local || !needed) return undefined;
    // A connection has no summary before its first sync, and a numbered id when another has the same address.
    const address = `${dialect.id}:${dialect.describe(url).detail}`;
    const answer = consents.get(connections.summaryOf(url)?.id ?? address) ?? consents.get(address);
    return answer === undefined ? "unasked" : answer ? "given" : "refused";
  }

  function mayOpen(choice: ConnectionChoice): boolean {
    return trusted && (consentFor(choice) ?? "given") === "given";
  }

  function connect(): Promise<void> {
    const synced = connections.sync(units.connections().map((choice) => ({ ...choice, open: mayOpen(choice) })));
    for (const listener of accessListeners) listener();
    return synced;
  }

  function isStale(url: string): boolean {
    return connections.summaryOf(url)?.state === "stale";
  }

  function connectionProblems(): Problem[] {
    return units.connections().flatMap(({ url, source, at }) => {
      const { state, error: message } = connections.summaryOf(url) ?? {};
      // With no line to sit on it would be a notification, for something that mends itself.
      if (state === "stale" && !at) return [];
      return message === undefined ? [] : [{ code: "db-unavailable", message, at, blocking: source !== "discovered" }];
    });
  }

  function summarizeConnection(choice: ConnectionChoice): ConnectionSummary[] {
    const { url } = choice;
    const summary = connections.summaryOf(url);
    const users = units.all().filter(({ connection }) => connection?.url === url);
    if (!summary) return [];
    const isWritable = mayOpen(choice) && writable.has(summary.id);
    return [{ ...summary, consent: consentFor(choice), writable: isWritable, units: users.map(({ id }) => id) }];
  }

  function summarizeUnits(): UnitSummary[] {
    return units.all().map(({ id, settings, members, connection }) => {
      const unit = units.modelOf(id);
      const entities = members.flatMap((ref) => unit.entity(ref) ?? []).map((entity) => summarizeEntity(unit, entity));
      return { ...settings.info, id, connection: connection && connections.summaryOf(connection.url)?.id, entities };
    });
  }

  const recast = new Map<string, Units>();

  /** The units of one name as the flags `--unit` and `--dialect` would arrange them. */
  function unitsIn(dialect: string, name: string): Units {
    if (!dialectById(dialect)) throw new Error(`There is no dialect named "${dialect}".`);
    const key = `${dialect} ${name}`;
    if (!recast.has(key)) recast.set(key, createUnits(graph, project, saved, { dialect, unit: name }));
    return recast.get(key)!;
  }

  function ddl(id: string, dialect?: string): DdlDocument {
    const own = units.modelOf(id);
    const { name, root } = own.info;
    const unit = dialect === undefined || dialect === own.info.dialect ? own : unitsIn(dialect, name).modelOf(id);
    const folders = files.folders.get();
    const folder = folders.find((each) => each === root || isWithin(each, root) || isWithin(root, each));
    return ddlDocument(unit, folder ?? root, files.text);
  }

  async function schemaToGenerateFrom(id: string | undefined): Promise<{ url: string; schema: Schema }> {
    // Connections get their ids when they are first synced.
    if (id !== undefined) await connect();
    const all = units.connections();
    const [choice, other] = all.filter(({ url, source }) =>
      id === undefined
        ? source === "flag" || options.overrides?.url === undefined
        : connections.summaryOf(url)?.id === id,
    );
    if (!choice) throw new Error(units.problems()[0]?.message ?? "There is no such connection to generate from.");
    if (other) throw new Error("There are several connections. Choose one to generate from.");
    await connect();
    const { schema, error, label } = connections.summaryOf(choice.url)!;
    if (!schema) throw new Error(error ?? `${label} is not connected.`);
    return { url: choice.url, schema };
  }

  /** Past the cache, which may hold the last known schema of a database that has changed since. */
  async function readAfresh(url: string): Promise<LiveDatabase> {
    const dialect = dialectForUrl(url);
    const { label, detail } = dialect.describe(url);
    if (!units.connections().some((choice) => choice.url === url && mayOpen(choice))) {
      const how = trusted
        ? "Connect to it, pass its URL with --db, or name it in entity-lens.json."
        : "The workspace is not trusted.";
      throw new Error(`The ${dialect.label} database ${detail} was not opened. ${how}`);
    }
    const database = dialect.open(url);
    try {
      return liveDatabase(await database.readSchema(), dialect, label);
    } finally {
      await database.close();
    }
  }

  function access(id: string): DatabaseAccess {
    const choice = units.connections().find(({ url }) => connections.summaryOf(url)?.id === id);
    if (!choice) throw new Error("That connection no longer exists.");
    const { url } = choice;
    const { label, error, units: users } = summarizeConnection(choice)[0]!;
    if (!trusted) throw new Error("Databases stay closed until you trust this workspace.");
    const live = mayOpen(choice) ? databaseAt(url) : undefined;
    if (!live) throw new Error(error ?? `${label} is not connected.`);
    return { url, label, dialect: dialectForUrl(url), live, writable: writable.has(id), units: users };
  }

  const databases: Databases = {
    access,
    onAccessChange: (listener) => void accessListeners.push(listener),
    refresh: connections.refresh,
  };
  const explorer = {
    rows: createRows(engine, databases),
    sqlConsole: createSqlConsole(engine, databases),
    diagrams: createDiagrams(engine, databases),
  };

  return {
    ...explorer,
    setWritable: (ids) => void (writable = new Set(ids)),
    setFolders: (folders) => files.folders.set(folders.map(absolute)),
    setTrusted: (value) => void (trusted = value),
    setDocument: (file, text) => files.setDocument(absolute(file), text),
    filesChanged: (paths) => files.changed(paths.map(absolute)),
    setSavedConnections: saved.set,
    setConsents: (answers) => void (consents = new Map(Object.entries(answers))),
    connect,
    refresh: connections.refresh,
    checkServers: connections.checkServers,
    check() {
      const report = check();
      return {
        ...report,
        problems: [...project.problems(), ...units.problems(), ...connectionProblems(), ...report.problems],
      };
    },
    textOf: (file) => files.text(absolute(file)),
    editsFor: (fix) => textEditsFor(fix.changes, files.text),
    fixAll: (file) => fixAll(check, files, project.source, file && absolute(file)),
    suppressionFor: ({ at, rule }, scope) => project.source.suppressionEdit(at, rule, scope),
    foldersToWatch: files.foldersToWatch,
    updateEntity: (entity) => updateEntity({ ...entity, file: absolute(entity.file) }, contextOf(entity.unit), files),
    information: createInformation({ graph, files, units, contextOf, isStale, absolute }),
    navigation: createNavigation(units, files),
    scaffolds: createScaffolds(engine),
    units: summarizeUnits,
    connections: () => units.connections().flatMap(summarizeConnection),
    dialects: () => dialects.map(({ id, label }) => ({ id, label })),
    ddl,
    ...createGenerator(engine, saved.get, schemaToGenerateFrom),
    migration: (request) => migrationFor(request, { project, units, read: readAfresh, textOf: files.text }),
    close: async () => void (await Promise.all([connections, ...Object.values(explorer)].map((part) => part.close()))),
  };
}
