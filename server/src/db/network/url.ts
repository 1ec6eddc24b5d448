/** The URLs of database servers. No message here repeats a URL, since any part of a mistyped one may be a password. */
import { userInfo } from "node:os";
import path from "node:path";
import { type ConnectionOptions, FILE_PARAMETERS, parameterKey, readOptions } from "./options";

export interface UrlRules {
  label: string;
  /** The one that a normalised URL starts with. */
  scheme: string;
  defaultPort: number;
  /** Whether a URL that names no database means the one named after the user. */
  userNamesDatabase: boolean;
  /** A query string that names a socket, for messages. */
  socketExample: string;
}

export interface Address extends ConnectionOptions {
  /** A name, an IP address without brackets, or the absolute path of a socket or its folder. */
  host: string;
  port: number;
  user: string;
  password?: string;
  database: string;
  /** All but those that make up the fields above. */
  parameters: URLSearchParams;
}

/** An `@` anywhere else after the host may be the end of a password that was not escaped. */
const MAY_HOLD_AT = ["user", "password", "sslpassword", "applicationname", "options", ...FILE_PARAMETERS];

export function isSocket({ host }: Address): boolean {
  return host.startsWith("/");
}

/** Unlike the drivers, this fills in no host from the environment or by default. */
export function parseUrl(url: string, rules: UrlRules): Address {
  const example = `${rules.scheme}://user:password@localhost:${rules.defaultPort}/app`;
  const refuse = (fault: string, cure = `Write it as ${example}.`): never => {
    throw new Error(`The ${rules.label} URL ${fault}. ${cure}`);
  };
  const parts = /^[a-z]+:\/\/(?:([^/?#]*)@)?([^/?#]*)(?:\/([^?#]*))?(?:\?([^#]*))?(#.*)?$/is.exec(url.trim());
  const [, account = "", server = "", pathname = "", query = "", fragment = ""] = parts ?? refuse("is malformed");
  const rest = query.split("&").filter((pair) => !MAY_HOLD_AT.includes(parameterKey(pair.split("=")[0]!)));
  if ([pathname, ...rest, fragment].some((part) => part.includes("@"))) {
    refuse('has an "@" after its host', "In a password, write / as %2F, ? as %3F and # as %23. Elsewhere, @ is %40.");
  }
  if (server.includes(",")) refuse("names several hosts", "Name one.");
  const [, bracketed, named = "", writtenPort] =
    /^(?:\[([^\]]+)\]|([^:]*))(?::(.*))?$/s.exec(server) ?? refuse("has a malformed host");
  const [, writtenUser = "", writtenPassword = ""] = /^([^:]*):?(.*)$/s.exec(account) ?? [];

  const parameters = new URLSearchParams(query);
  const take = (...keys: string[]): string | undefined => {
    const found = [...parameters].filter(([name]) => keys.includes(parameterKey(name)));
    for (const [name] of found) parameters.delete(name);
    return found.at(-1)?.[1] || undefined;
  };
  const socket = take("socket", "socketpath", "unixsocket");
  const hostParameter = take("host");
  if (socket !== undefined && !socket.startsWith("/")) refuse("names a socket by a relative path", "Start it with /.");
  const host = socket ?? hostParameter ?? decode(bracketed ?? named);
  if (host === "") refuse("names no host", `Write it as ${example}, or name a socket with ${rules.socketExample}.`);
  const port = take("port") ?? (writtenPort || String(rules.defaultPort));
  if (!/^\d+$/.test(port) || Number(port) < 1 || Number(port) > 65535) refuse("has no valid port after its host");
  const user = take("user") ?? (decode(writtenUser) || userInfo().username);
  const password = take("password") ?? (decode(writtenPassword) || undefined);
  const database =
    take("dbname", "database") ?? (decode(pathname) || (rules.userNamesDatabase ? user : refuse("names no database")));
  return {
    host: host.startsWith("/") ? host : host.toLowerCase(),
    port: Number(port),
    user,
    password,
    database,
    parameters,
    ...readOptions(parameters, refuse),
  };
}

/** A `%` that starts no escape is meant as it stands, also beside others that do. */
function decode(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

export function normalizeUrl(url: string, baseDir: string, rules: UrlRules): string {
  const { host, port, user, password, database, parameters } = parseUrl(url, rules);
  for (const [name, value] of [...parameters]) {
    const isFile = FILE_PARAMETERS.includes(parameterKey(name)) && value !== "" && value !== "system";
    if (isFile) parameters.set(name, path.resolve(baseDir, value));
  }
  parameters.sort();
  const account = (password === undefined ? [user] : [user, password]).map(encodeURIComponent).join(":");
  const server = isIpv6(host) ? `[${host.replace("%", "%25")}]` : encodeURIComponent(host);
  const query = parameters.size > 0 ? `?${parameters}` : "";
  return `${rules.scheme}://${account}@${server}:${port}/${encodeURIComponent(database)}${query}`;
}

function isIpv6(host: string): boolean {
  return /^[\da-f.]*:[\da-f:.]*(%\w+)?$/.test(host);
}

function placeOf(address: Address): string {
  const { host, port } = address;
  if (isSocket(address)) return host;
  return isIpv6(host) ? `[${host}]:${port}` : `${host}:${port}`;
}

export function nameOf(address: Address, label: string): string {
  return `${label} database ${address.database} at ${placeOf(address)}`;
}

export function describeAddress(address: Address): { label: string; detail: string } {
  return { label: address.database, detail: `${address.user}@${placeOf(address)}/${address.database}` };
}
