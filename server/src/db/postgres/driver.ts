import { connect as openSocket } from "node:net";
import type { Client, ClientConfig } from "pg";
import type { Connect, ServerDriver } from "../network/driver";
import { codeOf, Failure, HUNG_UP, NO_TLS, tookTooLong } from "../network/failures";
import { type Address, isSocket } from "../network/url";
import { readCatalogue } from "./catalogue";
import { readFingerprint } from "./fingerprint";
import { linkTo } from "./link";

const CANCEL_REQUEST_CODE = 80877102;
const CANCEL_TIMEOUT_MS = 1000;

export const driver: ServerDriver = {
  load: async () => connectWith((await import("pg")).default.Client),
  async restrict(query, statementTimeoutMs) {
    // One snapshot for the whole catalogue. LOCAL settings do not outlive it in a connection pooler.
    await query(`BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;
      SET LOCAL statement_timeout = ${statementTimeoutMs}; SET LOCAL jit = off`);
  },
  readCatalogue,
  readFingerprint,
  loginErrors: ["28P01", "28000"],
  barsConnection: (error) => codeOf(error) === "28000" && (error as Error).message.includes("pg_hba.conf"),
  explain,
};

function connectWith(PgClient: typeof Client): Connect {
  return async (address, socket, tls) => {
    const { host, port, user, database, parameters } = address;
    const anyHostName = tls?.checksHostName ? {} : { checkServerIdentity: () => undefined };
    const config: ClientConfig = {
      host,
      port,
      user,
      database,
      password: () => passwordFor(address),
      ssl: tls ? { ...tls.options, ...anyHostName } : false,
      // Left unsaid, PGSSLNEGOTIATION would decide, and break every connection without TLS.
      sslnegotiation: tls && address.tls.direct ? "direct" : "postgres",
      enableChannelBinding: address.tls.bindsChannel,
      options: parameters.get("options") ?? undefined,
      application_name: "entity-lens",
      stream: () => socket,
    };
    const client = new PgClient(config);
    // The call that is waiting gets the same error.
    client.on("error", () => undefined);
    await client.connect();
    return {
      query: async (sql) => (await client.query(sql)).rows,
      cancel: () => void requestCancel(client, address),
      end: () => client.end(),
      link: ({ writable }) => linkTo(client, writable, () => requestCancel(client, address)),
    };
  };
}

function passwordFor({ password, user }: Address): string {
  const found = password ?? process.env.PGPASSWORD;
  if (!found) throw new Failure(`the server asks for the password of ${user}, and the URL has none`);
  return found;
}

/** A backend that waits for a lock does not notice that its client has gone. Resolves once the server has acted. */
function requestCancel(client: Client, address: Address): Promise<void> {
  const { processID, secretKey } = client as Client & { processID: number; secretKey: number };
  const request = Buffer.alloc(16);
  [request.length, CANCEL_REQUEST_CODE, processID, secretKey].forEach((word, at) => request.writeInt32BE(word, 4 * at));
  const { host, port } = address;
  const socket = isSocket(address) ? openSocket(`${host}/.s.PGSQL.${port}`) : openSocket(port, host);
  // If this fails, the statement timeout ends the work.
  socket.on("error", () => undefined).setTimeout(CANCEL_TIMEOUT_MS, () => socket.destroy());
  socket.end(request).resume();
  return new Promise((resolve) => socket.once("close", () => resolve()));
}

function explain(error: unknown, address: Address): string | undefined {
  const { message = "" } = error as Partial<Error>;
  if (message === "The server does not support SSL connections") return NO_TLS;
  if (message === "There was an error establishing an SSL connection") return "the answer is not PostgreSQL's";
  if (message.startsWith("Connection terminated")) return HUNG_UP;
  switch (codeOf(error)) {
    case "28P01":
      return `the user ${address.user} or the password was not accepted`;
    case "3D000":
      return "it does not exist";
    case "57014":
      return message.includes("user request") ? undefined : tookTooLong(address);
    default:
      return undefined;
  }
}
