/** The query parameters of a server's URL, in the spellings of libpq, the MySQL client and the Node drivers. */

export type TlsMode = "disable" | "prefer" | "require" | "verify-ca" | "verify-full";

export interface TlsSettings {
  mode: TlsMode;
  caFile?: string;
  certificateFile?: string;
  keyFile?: string;
  passphrase?: string;
  /** PostgreSQL's: whether TLS starts without asking the server first, and whether the login is tied to it. */
  direct: boolean;
  bindsChannel: boolean;
}

export interface ConnectionOptions {
  tls: TlsSettings;
  connectTimeoutMs: number;
  statementTimeoutMs: number;
  /** Two of MySQL's ways to log in, which may give the password away and so have to be asked for. */
  allowPublicKeyRetrieval: boolean;
  enableCleartextPlugin: boolean;
}

type Refuse = (fault: string, cure: string) => never;

const CONNECT_TIMEOUT_MS = 10_000;
const STATEMENT_TIMEOUT_MS = 30_000;
const LONGEST_TIMEOUT_MS = 86_400_000;

export const FILE_PARAMETERS = ["sslrootcert", "sslca", "sslcert", "sslkey"];
/** Those that bear on how the user logs in, and hold no secret. */
export const LOGIN_PARAMETERS = [
  "sslnegotiation",
  "channelbinding",
  "allowpublickeyretrieval",
  "enablecleartextplugin",
];

const MODE_SPELLINGS: [TlsMode, string[]][] = [
  ["disable", ["disable", "disabled", "false", "0"]],
  ["prefer", ["prefer", "preferred", "allow"]],
  ["require", ["require", "required", "noverify", "acceptinvalidcerts"]],
  ["verify-ca", ["verifyca"]],
  ["verify-full", ["verifyfull", "verifyidentity", "strict", "true", "1"]],
];

/** Makes `ssl-mode`, `ssl_mode` and `sslMode` one name. */
export function parameterKey(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, "");
}

/** Parameters that mean nothing here, such as a pool size, are left alone. */
export function readOptions(parameters: URLSearchParams, refuse: Refuse): ConnectionOptions {
  const values = new Map([...parameters].flatMap(([name, value]) => (value ? [[parameterKey(name), value]] : [])));
  const duration = (name: string, unitMs: number): number | undefined => {
    const value = Number(parameters.get(name) ?? 0);
    if (!(value >= 0)) refuse(`has no valid ${name}`, `Give a number of ${unitMs === 1 ? "milliseconds" : "seconds"}.`);
    return Math.min(Math.ceil(value * unitMs), LONGEST_TIMEOUT_MS) || undefined;
  };
  const isOn = (key: string): boolean => /^(true|1)$/i.test(values.get(key) ?? "");
  return {
    tls: readTls(values, refuse),
    allowPublicKeyRetrieval: isOn("allowpublickeyretrieval"),
    enableCleartextPlugin: isOn("enablecleartextplugin"),
    connectTimeoutMs:
      duration("connect_timeout", 1000) ??
      duration("connect-timeout", 1000) ??
      duration("connectTimeout", 1) ??
      CONNECT_TIMEOUT_MS,
    statementTimeoutMs: duration("statement_timeout", 1) ?? STATEMENT_TIMEOUT_MS,
  };
}

function readTls(values: Map<string, string>, refuse: Refuse): TlsSettings {
  const ca = values.get("sslrootcert") ?? values.get("sslca");
  const caFile = ca === "system" ? undefined : ca;
  const certificateFile = values.get("sslcert");
  const written = values.get("sslmode") ?? values.get("sslaccept") ?? values.get("ssl");
  const direct = values.get("sslnegotiation") === "direct";
  const binding = values.get("channelbinding") ?? "disable";
  let mode: TlsMode = certificateFile !== undefined || direct || binding === "require" ? "require" : "prefer";
  if (written !== undefined) {
    const modes = MODE_SPELLINGS.map(([name]) => name).join(", ");
    mode = modeOf(written) ?? refuse("has an unknown TLS mode", `Set sslmode to one of: ${modes}.`);
  }
  // To name an authority is to ask for it to be checked.
  if (ca !== undefined && (mode === "prefer" || mode === "require")) mode = caFile ? "verify-ca" : "verify-full";
  return {
    mode,
    caFile,
    certificateFile,
    keyFile: values.get("sslkey"),
    passphrase: values.get("sslpassword"),
    direct,
    bindsChannel: binding !== "disable",
  };
}

function modeOf(written: string): TlsMode | undefined {
  // mysql2 takes the options of Node's TLS as JSON.
  if (written.startsWith("{")) return /"rejectUnauthorized"\s*:\s*false/.test(written) ? "require" : "verify-full";
  return MODE_SPELLINGS.find(([, spellings]) => spellings.includes(parameterKey(written)))?.[0];
}
