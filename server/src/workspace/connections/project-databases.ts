/** The databases that the project and the user name, opened as far as the user allows. */
import { setImmediate as nextTurn } from "node:timers/promises";
import { dialectForUrl } from "../../db/dialects";
import { liveDatabase, type LiveDatabase } from "../../diff/live";
import type { Graph } from "../../incremental/graph";
import type { Problem } from "../../model/finding";
import type { Schema } from "../../model/schema";
import type { ConnectionSummary, Workspace, WorkspaceOptions } from "../api";
import type { ConnectionChoice } from "./choice";
import { readOnce, tryToRead } from "./reads";
import { ConnectionRights, type NamedConnection } from "./rights";
import { idsOf, withSecrets } from "./urls";
import { createConnections } from "./connections";
import type { DatabaseAccess, Databases } from "./database-access";
import { startSlice } from "../slice";
import type { Units } from "../units/units";

export interface ProjectDatabases extends Databases {
  facade: Pick<
    Workspace,
    | "setTrusted"
    | "setConsents"
    | "setWritable"
    | "setSecrets"
    | "connect"
    | "connectWhileReading"
    | "refresh"
    | "checkServers"
    | "connections"
    | "testConnection"
  >;
  databaseAt(url: string): LiveDatabase | undefined;
  idOf(url: string): string | undefined;
  isStale(url: string): boolean;
  problems(): Problem[];
  /** Without an `id`, that of the only connection. Throws a readable error. */
  schemaToGenerateFrom(id: string | undefined): Promise<{ url: string; schema: Schema }>;
  /** Past the cache, which may hold the last known schema of a database that has changed since. */
  readAfresh(url: string): Promise<LiveDatabase>;
  close(): Promise<void>;
}

/** A database takes many round trips, and each waits for the reading to pause. */
const TURN_MS = 10;

export function createProjectDatabases(graph: Graph, units: Units, options: WorkspaceOptions): ProjectDatabases {
  const rights = new ConnectionRights(options);
  const accessListeners: (() => void)[] = [];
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
      return schema && live(url, schema);
    },
    { equal: Object.is },
  );
  const named = graph.derived<void, NamedConnection[]>(() => withIds(units.connections()));

  function byId(id: string): NamedConnection {
    const found = named().find((connection) => connection.id === id);
    if (!found) throw new Error("That connection no longer exists.");
    return found;
  }

  function open(wanted: NamedConnection[]): Promise<void> {
    return connections.sync(
      wanted.map((each) => ({ ...each, open: rights.mayOpen(each), login: rights.loginOf(each) })),
    );
  }

  function connect(): Promise<void> {
    const synced = open(named());
    for (const listener of accessListeners) listener();
    return synced;
  }

  async function connectWhileReading(): Promise<void> {
    const flagged = units.flagged();
    let isWaiting = flagged !== undefined;
    if (flagged) void open(withIds([flagged])).then(() => (isWaiting = false));
    while (isWaiting && graph.within(startSlice(TURN_MS), named) !== undefined) await nextTurn();
    return connect();
  }

  function unitsOf(url: string): string[] {
    return units.all().flatMap(({ id, connection }) => (connection?.url === url ? [id] : []));
  }

  function summarize(connection: NamedConnection): ConnectionSummary[] {
    const { url, at } = connection;
    const summary = connections.summaryOf(url);
    const allowed = { consent: rights.consentFor(connection), writable: rights.mayWrite(connection) };
    return summary ? [{ ...summary, ...allowed, at, units: unitsOf(url) }] : [];
  }

  function problems(): Problem[] {
    return named().flatMap(({ url, source, at }) => {
      const { state, error: message } = connections.summaryOf(url) ?? {};
      // With no line to sit on it would be a notification, for something that mends itself.
      if (state === "stale" && !at) return [];
      return message === undefined ? [] : [{ code: "db-unavailable", message, at, blocking: source !== "discovered" }];
    });
  }

  async function schemaToGenerateFrom(id: string | undefined): Promise<{ url: string; schema: Schema }> {
    const [choice, other] = named().filter((each) =>
      id === undefined ? each.source === "flag" || options.overrides?.url === undefined : each.id === id,
    );
    if (!choice) throw new Error(units.problems()[0]?.message ?? "There is no such connection to generate from.");
    if (other) throw new Error("There are several connections. Choose one to generate from.");
    await connect();
    const { schema, error, label } = connections.summaryOf(choice.url)!;
    if (!schema) throw new Error(error ?? `${label} is not connected.`);
    return { url: choice.url, schema };
  }

  async function readAfresh(url: string): Promise<LiveDatabase> {
    const connection = named().find((each) => each.url === url);
    if (connection && rights.mayOpen(connection)) return live(url, await readOnce(rights.loginOf(connection)));
    const dialect = dialectForUrl(url);
    const how = rights.trusted
      ? "Connect to it, pass its URL with --db, or name it in entity-lens.json."
      : "The workspace is not trusted.";
    throw new Error(`The ${dialect.label} database ${dialect.describe(url).detail} was not opened. ${how}`);
  }

  function access(id: string): DatabaseAccess {
    const connection = byId(id);
    rights.requireTrust();
    const { url } = connection;
    const dialect = dialectForUrl(url);
    const { label } = dialect.describe(url);
    const database = rights.mayOpen(connection) ? databaseAt(url) : undefined;
    if (!database) throw new Error(connections.summaryOf(url)?.error ?? `${label} is not connected.`);
    const writable = rights.mayWrite(connection);
    return { url: rights.loginOf(connection), label, dialect, live: database, writable, units: unitsOf(url) };
  }

  return {
    facade: {
      setTrusted: (trusted) => void (rights.trusted = trusted),
      setConsents: (answers) => void (rights.consents = new Map(Object.entries(answers))),
      setWritable: (ids) => void (rights.writable = new Set(ids)),
      setSecrets: (secrets) => void (rights.secrets = new Map(Object.entries(secrets))),
      connect,
      connectWhileReading,
      refresh: connections.refresh,
      checkServers: connections.checkServers,
      connections: () => named().flatMap(summarize),
      async testConnection(target, signal) {
        rights.requireTrust();
        if ("connection" in target) return tryToRead(rights.loginOf(byId(target.connection)), signal);
        const url = dialectForUrl(target.url).normalizeUrl(target.url, process.cwd());
        return tryToRead(withSecrets(url, target.secrets), signal);
      },
    },
    access,
    onAccessChange: (listener) => void accessListeners.push(listener),
    refresh: connections.refresh,
    databaseAt,
    idOf: (url) => connections.summaryOf(url)?.id,
    isStale: (url) => connections.summaryOf(url)?.state === "stale",
    problems,
    schemaToGenerateFrom,
    readAfresh,
    close: connections.close,
  };
}

function withIds(choices: ConnectionChoice[]): NamedConnection[] {
  const ids = idsOf(choices.map(({ url }) => url));
  return choices.map((choice) => ({ id: ids.get(choice.url)!, ...choice }));
}

function live(url: string, schema: Schema): LiveDatabase {
  const dialect = dialectForUrl(url);
  return liveDatabase(schema, dialect, dialect.describe(url).label);
}
