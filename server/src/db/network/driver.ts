import type { Socket } from "node:net";
import type { Schema } from "../../model/schema";
import type { Link } from "../session-queue";
import type { Tls } from "./tls";
import type { Address } from "./url";

export type Query = <Row>(sql: string) => Promise<Row[]>;

export interface Session {
  query: Query;
  /** Asks the server to give up the running statement, where a closed socket does not tell it so. */
  cancel?(): void;
  end(): Promise<void>;
  /** Readies it for the user's own statements, in place of `query`. */
  link(host: LinkHost): Promise<ServerLink>;
}

/** Its `run` rejects with a `SqlError` when the server refuses a statement. Any other error ends the session. */
export type ServerLink = Pick<Link, "run" | "begin" | "inTransaction">;

export interface LinkHost {
  writable: boolean;
  /** Runs a statement on a short connection of its own. */
  aside(sql: string): Promise<unknown>;
}

/** What differs between kinds of server. Timeouts, cancellation and messages are the same for all. */
export interface ServerDriver {
  /** Loads the driver's package, so that this does not count as time spent waiting for the server. */
  load(): Promise<Connect>;
  /** Makes the session read-only, and has the server keep to the timeout too. */
  restrict(query: Query, statementTimeoutMs: number): Promise<void>;
  readCatalogue(query: Query): Promise<Schema>;
  readFingerprint(query: Query): Promise<string>;
  /** The codes of the errors with which it turns down a user or a password. */
  loginErrors: string[];
  /** Whether its rules of access turned the connection down, as they may not do to one without TLS. */
  barsConnection?(error: unknown): boolean;
  /** A clause for the errors that are this server's own. */
  explain(error: unknown, address: Address): string | undefined;
}

/** Connects `socket`, which stays the caller's to destroy. */
export type Connect = (address: Address, socket: Socket, tls: Tls | undefined) => Promise<Session>;
