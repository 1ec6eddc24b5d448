import type { createConnection } from "mysql2/promise";
import type { Connect, ServerDriver } from "../network/driver";
import { codeOf, HUNG_UP, NO_TLS, tookTooLong } from "../network/failures";
import { type Address, isSocket } from "../network/url";
import { readCatalogue } from "./catalogue";
import { isMariaDb } from "./catalogue-queries";
import { readFingerprint } from "./fingerprint";
import { linkTo } from "./link";

/** MariaDB's ER_STATEMENT_TIMEOUT, which mysql2 has no name for. */
const STATEMENT_TIMEOUT = 1969;

export const driver: ServerDriver = {
  load: async () => connectWith((await import("mysql2/promise")).default.createConnection),
  async restrict(query, statementTimeoutMs) {
    await query("SET SESSION TRANSACTION READ ONLY");
    const [server] = await query<{ version: string }>("SELECT VERSION() AS version");
    const seconds = statementTimeoutMs / 1000;
    const limit = isMariaDb(server!.version)
      ? `max_statement_time = ${seconds}`
      : `max_execution_time = ${statementTimeoutMs}`;
    // The SQL mode changes how the catalogue quotes names in expressions.
    await query(`SET SESSION ${limit}, lock_wait_timeout = ${Math.ceil(seconds)}, sql_mode = '',
      sql_quote_show_create = 1, sql_select_limit = 18446744073709551615`);
  },
  readCatalogue,
  readFingerprint,
  loginErrors: ["ER_ACCESS_DENIED_ERROR", "ER_ACCESS_DENIED_NO_PASSWORD_ERROR"],
  explain,
};

/** MySQL 8 declares some of its catalogue's text as binary. */
function withText(result: unknown): unknown {
  for (const row of Array.isArray(result) ? (result as Record<string, unknown>[]) : []) {
    for (const key in row) if (Buffer.isBuffer(row[key])) row[key] = String(row[key]);
  }
  return result;
}

function connectWith(connect: typeof createConnection): Connect {
  return async (address, socket, tls) => {
    const { host, port, user, password, database, allowPublicKeyRetrieval, enableCleartextPlugin } = address;
    socket.connect(isSocket(address) ? { path: host } : { host, port }).setNoDelay();
    // mysql2 does not tell Node's TLS an IP address, and the certificate would be checked for "localhost" instead.
    Object.assign(socket, { _host: host });
    const connection = await connect({
      stream: socket,
      // MySQL 8 expects another password exchange on a socket.
      socketPath: isSocket(address) ? host : undefined,
      host,
      port,
      user,
      password,
      database,
      ssl: tls && { ...tls.options, verifyIdentity: tls.checksHostName },
      allowPublicKeyRetrieval,
      enableCleartextPlugin,
      charset: "UTF8MB4_GENERAL_CI",
      connectTimeout: 0,
      // The server has one limit for all its clients.
      maxPreparedStatements: 32,
      flags: ["-LOCAL_FILES"],
    });
    // The call that is waiting gets the same error.
    connection.on("error", () => undefined);
    return {
      query: async <Row>(sql: string) => withText((await connection.query(sql))[0]) as Row[],
      end: () => connection.end(),
      link: (linkHost) => linkTo(connection, linkHost),
    };
  };
}

function explain(error: unknown, address: Address): string | undefined {
  if ((error as { errno?: number }).errno === STATEMENT_TIMEOUT) return tookTooLong(address);
  const plugin = /authentication using unknown plugin (\w+)/.exec((error as Partial<Error>).message ?? "")?.[1];
  if (plugin) return `the user ${address.user} logs in with ${plugin}, which is not supported`;
  // mysql2 puts another code in the place of this error's own.
  if (/allowPublicKeyRetrieval/.test((error as Partial<Error>).message ?? ""))
    return "the login needs TLS, or allowPublicKeyRetrieval=true in the URL on a network that you trust";
  switch (codeOf(error)) {
    case "MYSQL_CLEAR_PASSWORD_NOT_ENABLED":
      return "the server asks for the password in clear text, which needs enableCleartextPlugin=true in the URL";
    case "HANDSHAKE_NO_SSL_SUPPORT":
      return NO_TLS;
    case "PROTOCOL_CONNECTION_LOST":
      return HUNG_UP;
    case "ER_ACCESS_DENIED_ERROR":
    case "ER_ACCESS_DENIED_NO_PASSWORD_ERROR":
      return address.password === undefined
        ? `the user ${address.user} was not accepted, and the URL has no password`
        : `the user ${address.user} or the password was not accepted`;
    case "ER_DBACCESS_DENIED_ERROR":
      return `it does not exist, or the user ${address.user} may not use it`;
    case "ER_BAD_DB_ERROR":
      return "it does not exist";
    case "ER_QUERY_TIMEOUT":
    case "ER_LOCK_WAIT_TIMEOUT":
      return tookTooLong(address);
    default:
      return undefined;
  }
}
