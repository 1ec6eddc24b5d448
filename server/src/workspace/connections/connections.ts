import { isDeepStrictEqual } from "node:util";
import type { Database } from "../../db/dialect";
import { dialectForUrl } from "../../db/dialects";
import type { Schema } from "../../model/schema";
import type { ConnectionSummary } from "../api";
import { needsPassword } from "./reads";
import { idsOf } from "./urls";

export interface WantedConnection {
  /** Normalised by its dialect. */
  url: string;
  /** What to open, where that is `url` with a password that the user gave. */
  login?: string;
  source: ConnectionSummary["source"];
  /** False when it is only offered. */
  open: boolean;
}

export interface ConnectionListener {
  /** A schema arrived, changed or went away. Called before `onChange`. */
  onSchema(url: string, schema: Schema | undefined): void;
  /** A summary changed. Databases are watched only when this is given. */
  onChange?: () => void;
}

type Summary = Omit<ConnectionSummary, "units" | "writable">;
type Status = Pick<Summary, "state" | "error" | "needsPassword" | "schema">;

export interface Connections {
  /** Opens and closes databases to match, and resolves when their first reads have ended. Never rejects. */
  sync(wanted: WantedConnection[]): Promise<void>;
  /** Reads every open database again. Never rejects. */
  refresh(): Promise<void>;
  /** Asks each open server for its fingerprint, and reads those that changed or were down. Never rejects. */
  checkServers(): Promise<void>;
  /** The same object until something in it changes. */
  summaryOf(url: string): Summary | undefined;
  close(): Promise<void>;
}

type Reading = "always" | "if-changed";

interface Connection {
  url: string;
  login?: string;
  summary: Summary;
  database?: Database;
  /** The last read asked for. Reads run one after another, so an older one cannot overwrite a newer. */
  lastRead?: Promise<void>;
  queued?: Reading;
  /** As it was just before the schema was read, so that a change during the read shows at the next check. */
  fingerprint?: string;
  firstRead?: Promise<void>;
}

export function createConnections(listener: ConnectionListener): Connections {
  const connections = new Map<string, Connection>();
  const closing = new Set<Promise<void>>();
  let closed = false;

  function add({ url, login, source, open }: WantedConnection, id: string): void {
    const dialect = dialectForUrl(url);
    const { label, detail } = dialect.describe(url);
    const state = open ? "connecting" : "offered";
    const connection: Connection = { url, login, summary: { id, label, detail, dialect: dialect.id, source, state } };
    connections.set(url, connection);
    if (!open) return;
    connection.database = dialect.open(login ?? url);
    connection.firstRead = read(connection);
    if (listener.onChange) connection.database.watch?.(() => void read(connection));
  }

  function remove({ url, database }: Connection): void {
    connections.delete(url);
    if (!database) return;
    // A database that fails to close is one that nobody wants any more.
    const done: Promise<void> = database
      .close()
      .catch(() => undefined)
      .then(() => void closing.delete(done));
    closing.add(done);
  }

  function read(connection: Connection, when: Reading = "always"): Promise<void> {
    const { database, lastRead = Promise.resolve() } = connection;
    if (!database) return lastRead;
    const { queued } = connection;
    if (queued !== "always") connection.queued = when;
    if (queued) return lastRead;
    connection.lastRead = lastRead.then(async () => {
      const always = connection.queued === "always";
      connection.queued = undefined;
      if (always || !connection.summary.needsPassword) update(connection, await statusOf(connection, database, always));
    });
    return connection.lastRead;
  }

  async function statusOf(connection: Connection, database: Database, always: boolean): Promise<Status> {
    const known = connection.summary.schema;
    try {
      const fingerprint = listener.onChange && database.fingerprint ? await database.fingerprint() : undefined;
      const isSame = !always && fingerprint !== undefined && fingerprint === connection.fingerprint;
      const schema = isSame ? known : await database.readSchema();
      connection.fingerprint = fingerprint;
      return { state: "connected", schema };
    } catch (error) {
      // What comes back may be another server at the same address.
      connection.fingerprint = undefined;
      const state = known ? "stale" : "failed";
      return { state, error: (error as Error).message, needsPassword: needsPassword(error), schema: known };
    }
  }

  function update(connection: Connection, status: Status): void {
    const { url, summary } = connection;
    if (connections.get(url) !== connection) return;
    const schemaChanged = !isDeepStrictEqual(status.schema, summary.schema);
    if (!schemaChanged && status.state === summary.state && status.error === summary.error) return;
    const schema = schemaChanged ? status.schema : summary.schema;
    const { state, error, needsPassword } = status;
    connection.summary = { ...summary, state, error, needsPassword, schema };
    if (schemaChanged) listener.onSchema(url, schema);
    listener.onChange?.();
  }

  function reconcile(wanted: Map<string, WantedConnection>): void {
    const before = [...connections.values()];
    const unwanted = before.filter(({ url, login, database }) => {
      const want = wanted.get(url);
      return want?.open !== (database !== undefined) || want.login !== login;
    });
    unwanted.forEach(remove);
    let changed = unwanted.length > 0;
    for (const [url, id] of idsOf([...wanted.keys()])) {
      const want = wanted.get(url)!;
      const existing = connections.get(url);
      if (existing?.summary.source === want.source && existing.summary.id === id) continue;
      if (existing) existing.summary = { ...existing.summary, id, source: want.source };
      else add(want, id);
      changed = true;
    }
    for (const { url, summary } of unwanted) if (summary.schema) listener.onSchema(url, undefined);
    if (changed) listener.onChange?.();
  }

  return {
    async sync(wanted) {
      if (closed) return;
      reconcile(oneForEachUrl(wanted));
      await Promise.all([...connections.values()].map(({ firstRead }) => firstRead));
    },
    async refresh() {
      await Promise.all([...connections.values()].map((connection) => read(connection)));
    },
    async checkServers() {
      const servers = [...connections.values()].filter(({ database }) => database?.fingerprint);
      await Promise.all(servers.map((connection) => read(connection, "if-changed")));
    },
    summaryOf: (url) => connections.get(url)?.summary,
    async close() {
      closed = true;
      [...connections.values()].forEach(remove);
      await Promise.all(closing);
    },
  };
}

/** The first mention wins, except that opening beats offering. */
function oneForEachUrl(wanted: WantedConnection[]): Map<string, WantedConnection> {
  const byUrl = new Map<string, WantedConnection>();
  for (const want of wanted) {
    const earlier = byUrl.get(want.url);
    if (!earlier || (want.open && !earlier.open)) byUrl.set(want.url, want);
  }
  return byUrl;
}
