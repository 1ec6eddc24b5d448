/** The URL of the database server that a data source's options name. */
import type { ObjectValue } from "../../model/facts";
import type { DialectId } from "../../model/schema";
import { allKnown, ifKnown, isUnknown } from "../../model/unknown";
import { option, present, primitiveOf, textOption } from "../../model/values";
import type { DataSourceFact } from "../orm";

type Connection = DataSourceFact["connection"];

/** Each part is as it goes into a URL. */
type Address = Partial<Record<"username" | "password" | "host" | "port" | "database" | "query", string>>;

const addressOptions = ["username", "password", "host", "port", "database"] as const;

/**
 * `server` has `url`, `username`, `password`, `host`, `port`, `database` and `ssl`. Undefined unless they say all of
 * it, so that no host is ever guessed.
 */
export function serverConnection(server: ObjectValue, dialect: DialectId, winner: "url" | "parts"): Connection {
  const url = textOption(server, "url");
  const inUrl = typeof url === "string" ? parseUrl(url) : {};
  if (isUnknown(url) || !inUrl) return undefined;

  const parts = allKnown(
    addressOptions.map((name) => {
      const text = textOption(server, name);
      if (inUrl[name] && (winner === "url" || text === undefined)) return inUrl[name];
      return typeof text === "string" ? escape(text, name) : text;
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

/** More lenient than the standard: a password may hold `@`, `#` and `?` as they are. */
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
  const ssl = present(server.entries.get("ssl"));
  if (!ssl || ssl.kind === "unknown" || (ssl.kind === "literal" && !ssl.value)) return undefined;
  const verifies = ssl.kind === "object" ? ifKnown(primitiveOf(ssl.entries.get("rejectUnauthorized"))) : true;
  return verifies === false ? "require" : "verify-full";
}
