/** The URL of the database that a data source's options name. */
import type { ObjectValue } from "../../../model/facts";
import type { DialectId } from "../../../model/schema";
import { allKnown, ifKnown, isUnknown } from "../../../model/unknown";
import { asOptions, option, present, primitiveOf, textOption } from "../../../model/values";
import type { DataSourceFact } from "../../orm";

type Connection = DataSourceFact["connection"];

/** Each part is as it goes into a URL. */
type Address = Partial<Record<"username" | "password" | "host" | "port" | "database" | "query", string>>;

const addressOptions = ["username", "password", "host", "port", "database"] as const;

/** Undefined unless the options say all of it, so that no host is ever guessed. */
export function connectionOf(options: ObjectValue, dialect: DialectId): Connection {
  return dialect === "sqlite" ? fileConnection(options) : serverConnection(options, dialect);
}

function fileConnection(options: ObjectValue): Connection {
  const type = textOption(options, "type");
  const file = textOption(options, "database");
  // The other drivers keep their database in memory or on a device.
  const onDisk = (type === "better-sqlite3" || type === "sqlite") && typeof file === "string" && file !== ":memory:";
  return onDisk ? { url: `sqlite:${file}`, at: option(options, "database")!.at } : undefined;
}

function serverConnection(options: ObjectValue, dialect: DialectId): Connection {
  const replication = present(options.entries.get("replication"));
  const server = replication ? asOptions(option(asOptions(replication, options.at), "master"), options.at) : options;
  const url = textOption(server, "url");
  const inUrl = typeof url === "string" ? parseUrl(url) : {};
  if (isUnknown(url) || !inUrl) return undefined;

  // As in TypeORM, the URL beats the options beside it.
  const parts = allKnown(
    addressOptions.map((name) => {
      const text = inUrl[name] ?? textOption(server, name);
      return inUrl[name] || typeof text !== "string" ? text : escape(text, name);
    }),
  );
  if (isUnknown(parts)) return undefined;
  const [username = "", password, host, port, database = ""] = parts;
  if (!host || !(database || url) || (port !== undefined && !/^\d+$/.test(port))) return undefined;

  const mode = /(^|&)ssl(-?mode)?=/i.test(inUrl.query ?? "") ? undefined : sslModeOf(server);
  const query = [inUrl.query, mode && `sslmode=${mode}`].filter(Boolean).join("&");
  const login = password ? `${username}:${password}@` : username && `${username}@`;
  return {
    url: `${dialect}://${login}${host}${port ? `:${port}` : ""}/${database}${query && `?${query}`}`,
    at: option(server, url ? "url" : "host")!.at,
  };
}

function escape(text: string, part: keyof Address): string {
  const isIpv6 = part === "host" && /^[\da-f]*:[\da-f]*:[\da-f:.]*$/i.test(text);
  return isIpv6 ? `[${text}]` : encodeURIComponent(Buffer.from(text).toString());
}

/** More lenient than the standard, like TypeORM: a password may hold `@`, `#` and `?` as they are. */
function parseUrl(url: string): Address | undefined {
  const match =
    /^[\w+]+:\/\/(?:([^:/]*)(?::([^/]*))?@)?(\[[^\]]*\]|[^:/?@]*)(?::(\d*))?(?:\/([^?@]*))?(?:\?(.*))?$/.exec(url);
  // A template over a variable that is not set gives the word "undefined".
  if (!match || match.includes("undefined")) return undefined;
  const [, username, password, host, port, database, query] = match.map((part) => part || undefined);
  const escaped = (text: string | undefined): string | undefined =>
    text?.replace(/%(?![\da-f]{2})|[^%\w]+/gi, (raw) => escape(raw, "password"));
  return { username: escaped(username), password: escaped(password), host, port, database, query };
}

function sslModeOf(server: ObjectValue): string | undefined {
  const extra = server.entries.get("extra");
  const ssl = present((extra?.kind === "object" && extra.entries.get("ssl")) || server.entries.get("ssl"));
  if (!ssl || ssl.kind === "unknown" || (ssl.kind === "literal" && !ssl.value)) return undefined;
  const verifies = ssl.kind === "object" ? ifKnown(primitiveOf(ssl.entries.get("rejectUnauthorized"))) : true;
  return verifies === false ? "require" : "verify-full";
}
