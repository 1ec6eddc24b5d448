/** Which database a configuration is for, and its URL. */
import type { ObjectValue, Value } from "../../../model/facts";
import type { DialectId } from "../../../model/schema";
import { asOptions, option, present, textOption } from "../../../model/values";
import { serverConnection } from "../../discovery/server-url";
import type { DataSourceFact } from "../../orm";

interface Driver {
  dialect?: DialectId;
  unsupported?: DataSourceFact["unsupported"];
  /** Who logs in when the configuration does not say. Without one, no server is reached. */
  user?: string;
}

const drivers: Record<string, Driver | undefined> = {
  postgresql: { dialect: "postgres", user: "postgres" },
  pglite: { dialect: "postgres" },
  mysql: { dialect: "mysql", user: "root" },
  mariadb: { dialect: "mariadb", user: "root" },
  sqlite: { dialect: "sqlite" },
  "better-sqlite": { dialect: "sqlite" },
  libsql: { dialect: "sqlite" },
  mssql: { unsupported: "tables" },
  oracledb: { unsupported: "tables" },
  mongodb: { unsupported: "documents" },
};

const variables = {
  clientUrl: "MIKRO_ORM_CLIENT_URL",
  host: "MIKRO_ORM_HOST",
  port: "MIKRO_ORM_PORT",
  user: "MIKRO_ORM_USER",
  password: "MIKRO_ORM_PASSWORD",
  dbName: "MIKRO_ORM_DB_NAME",
};

export function driverOfPackage(module: string | undefined): Driver | undefined {
  const name = /^@mikro-orm\/(.+)$/.exec(module ?? "")?.[1];
  return name !== undefined && Object.hasOwn(drivers, name) ? drivers[name] : undefined;
}

/** A driver's class, or its `defineConfig`, is known by its package. */
export function driverIn({ entries }: ObjectValue): Driver | undefined {
  const given = entries.get("driver");
  return given?.kind === "external" ? driverOfPackage(given.module) : undefined;
}

/** Version 6 lets the environment beat the configuration, and version 7 only when it is told to. */
export function withVariables(options: ObjectValue, environment: Record<string, string>, win: boolean): ObjectValue {
  const entries = new Map(options.entries);
  for (const [key, variable] of Object.entries(variables)) {
    const value = environment[variable];
    if (value && (win || !present(entries.get(key)))) entries.set(key, { kind: "literal", value, at: options.at });
  }
  return { ...options, entries };
}

export function connectionOf(options: ObjectValue, { dialect, user }: Driver): DataSourceFact["connection"] {
  const database = present(option(options, "dbName"));
  if (dialect === "sqlite") {
    const file = textOption(options, "dbName");
    const isOnDisk = typeof file === "string" && !/^(:memory:|\w{2,}:)/.test(file);
    return isOnDisk ? { url: `sqlite:${file}`, at: database!.at } : undefined;
  }
  if (!dialect || !user) return undefined;
  const url = present(option(options, "clientUrl"));
  const at = (url ?? database ?? options).at;
  const orUsual = (name: string, value: string): Value | undefined =>
    present(option(options, name)) ?? (url ? undefined : { kind: "literal", value, at });
  const driverOptions = asOptions(options.entries.get("driverOptions"), at).entries;
  const parts = {
    url,
    database,
    username: orUsual("user", user),
    host: orUsual("host", "127.0.0.1"),
    port: option(options, "port"),
    password: option(options, "password"),
    ssl: driverOptions.get("ssl") ?? asOptions(driverOptions.get("connection"), at).entries.get("ssl"),
  };
  const entries = new Map(Object.entries(parts).flatMap(([key, value]) => (value ? [[key, value] as const] : [])));
  return serverConnection({ kind: "object", entries, at }, dialect, "parts");
}
