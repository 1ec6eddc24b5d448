/** Takes URLs apart into what may be stored and what is secret, and puts them together again. */
import { dialectForUrl, dialects } from "../../db/dialects";
import { LOGIN_PARAMETERS, parameterKey, readOptions } from "../../db/network/options";
import type { DialectId } from "../../model/schema";
import type { ConnectionDraft, ConnectionFields, ConnectionSecrets } from "../../protocol";

/** A server's URL as its dialect normalises it. */
const NORMAL_FORM = /^(\w+):\/\/([^:@]*)(?::([^@]*))?@(.*):(\d+)\/([^?]*)\??(.*)$/s;

/** No other parameter has an effect, and any other could be a password under a name that we do not know. */
const KEPT_PARAMETERS = ["sslcert", "sslkey", "connecttimeout", "statementtimeout", "options", ...LOGIN_PARAMETERS];

/** Names the user, host, port and database, and holds no password. */
export function addressOf(url: string): string {
  const dialect = dialectForUrl(url);
  return `${dialect.id}:${dialect.describe(url).detail}`;
}

/** Two URLs may differ only in a password or an option, which an id must not show. The later ones are numbered. */
export function idsOf(urls: string[]): Map<string, string> {
  const taken = new Set<string>();
  return new Map(
    urls.map((url) => {
      const address = addressOf(url);
      let id = address;
      for (let count = 2; taken.has(id); count++) id = `${address} (${count})`;
      taken.add(id);
      return [url, id];
    }),
  );
}

/** `url` is normalised. The secrets replace those that it holds. */
export function withSecrets(url: string, { password, passphrase }: ConnectionSecrets = {}): string {
  if (dialectForUrl(url).local || !(password || passphrase)) return url;
  const [start, query] = url.split("?");
  const parameters = new URLSearchParams(query);
  if (password) parameters.append("password", password);
  if (passphrase) parameters.append("sslpassword", passphrase);
  return dialectForUrl(url).normalizeUrl(`${start}?${parameters}`, "/");
}

/** Throws a readable error, which repeats nothing that was typed. */
export function draftConnection(given: string | ConnectionFields, baseDir: string): ConnectionDraft {
  const written = typeof given === "string" ? given.trim().replace(/^(["'])(.*)\1$/s, "$2") : urlOf(given);
  const dialect = dialectForUrl(written);
  const { fields, secrets } = partsOf(dialect.normalizeUrl(written, baseDir));
  const url = dialect.normalizeUrl(urlOf(fields), baseDir);
  return { id: addressOf(url), ...dialect.describe(url), url, fields, secrets };
}

export function dialectChoices(): { id: DialectId; label: string; defaultPort?: string }[] {
  return dialects.map(({ id, label }) => {
    const { port } = draftConnection(
      { dialect: id, file: "any", host: "any", user: "any", database: "any" },
      "/",
    ).fields;
    return { id, label, defaultPort: port };
  });
}

function partsOf(url: string): Pick<ConnectionDraft, "fields" | "secrets"> {
  const dialect = dialectForUrl(url);
  if (dialect.local) return { fields: { dialect: dialect.id, file: dialect.describe(url).detail }, secrets: {} };
  const [, , user = "", password, host = "", port, database = "", query] = NORMAL_FORM.exec(url)!;
  const parameters = new URLSearchParams(query);
  const { tls } = readOptions(parameters, (fault) => {
    throw new Error(`The URL ${fault}.`);
  });
  const kept = [...parameters].filter(([name]) => KEPT_PARAMETERS.includes(parameterKey(name)));
  return {
    fields: {
      dialect: dialect.id,
      host: decodeURIComponent(withoutBrackets(host)),
      port,
      database: decodeURIComponent(database),
      user: decodeURIComponent(user),
      tls: tls.mode,
      caFile: tls.caFile,
      parameters: String(new URLSearchParams(kept)),
    },
    secrets: { password: password && decodeURIComponent(password), passphrase: tls.passphrase },
  };
}

/** As parameters, the parts need no rules of their own for escaping. */
function urlOf({
  dialect,
  file = "",
  host = "",
  port,
  database,
  user,
  tls,
  caFile,
  parameters,
}: ConnectionFields): string {
  if (dialectForUrl(`${dialect}:`).local) return `${dialect}://${file}`;
  const all = new URLSearchParams(parameters);
  // Naming an authority would turn its check on, whatever the mode.
  const sslrootcert = tls?.startsWith("verify") ? caFile : undefined;
  const sslmode = tls === "prefer" && !all.has("sslcert") ? undefined : tls;
  const parts = { host: withoutBrackets(host), port, database, user, sslmode, sslrootcert };
  for (const [name, value] of Object.entries(parts)) if (value) all.set(name, value);
  return `${dialect}:///?${all}`;
}

function withoutBrackets(host: string): string {
  return host.replace(/^\[(.*)\]$/, "$1");
}
