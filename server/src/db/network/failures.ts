import type { ServerDriver } from "./driver";
import type { Address } from "./url";

/** A cause that is already in words for the user: a clause that holds no password. */
export class Failure extends Error {}

/** Not to be tried again unasked, since a server may lock an account after a few of these. */
export class LoginRefused extends Error {}

export const NO_TLS = "the server does not offer TLS, which the URL asks for";
export const HUNG_UP = "the server closed the connection";

export function codeOf(error: unknown): string {
  return String((error as NodeJS.ErrnoException | undefined)?.code ?? "");
}

export function noAnswer({ connectTimeoutMs }: Address): string {
  return `the server did not answer within ${connectTimeoutMs / 1000} s`;
}

export function tookTooLong({ statementTimeoutMs }: Address): string {
  return `a catalogue query took more than ${statementTimeoutMs / 1000} s, perhaps waiting for a lock`;
}

/** A clause that holds no password. */
export function causeOf(error: unknown, driver: ServerDriver, address: Address): string {
  return error instanceof Failure ? error.message : (driver.explain(error, address) ?? networkCause(error, address));
}

/** The causes that are the same for every kind of server. */
function networkCause(error: unknown, address: Address): string {
  const code = codeOf(error);
  switch (code) {
    case "ECONNREFUSED":
      return "the connection was refused";
    case "ENOTFOUND":
    case "EAI_AGAIN":
      return "the host name was not found";
    case "EHOSTUNREACH":
    case "ENETUNREACH":
      return "the host cannot be reached";
    case "ETIMEDOUT":
      return "the connection timed out";
    case "ECONNRESET":
    case "EPIPE":
      return HUNG_UP;
    case "ENOENT":
    case "ENOTDIR":
      return "the socket does not exist";
    case "EACCES":
      return "permission to connect was denied";
  }
  const text = withoutSecrets(error instanceof Error ? error.message || code : String(error), address);
  // OpenSSL wraps its reason in addresses and source positions.
  const reason = /error:[\dA-F]+:[^:]*:[^:]*:([^:]+)/.exec(text)?.[1] ?? text;
  const isTls = /SSL|TLS|CERT|_SIGNATURE/.test(code);
  return `${isTls ? "TLS failed: " : ""}${reason}`.replace(/\s+/g, " ").replace(/[.: ]+$/, "");
}

function withoutSecrets(text: string, { password, tls }: Address): string {
  const secrets = [password, tls.passphrase].flatMap((secret) => (secret ? [secret, encodeURIComponent(secret)] : []));
  return secrets.reduce((rest, secret) => rest.replaceAll(secret, "***"), text);
}
