/** The URL of the database that a data source's options name. */
import type { ObjectValue } from "../../../model/facts";
import type { DialectId } from "../../../model/schema";
import { asOptions, option, present, textOption } from "../../../model/values";
import { serverConnection } from "../../discovery/server-url";
import type { DataSourceFact } from "../../orm";

type Connection = DataSourceFact["connection"];

export function connectionOf(options: ObjectValue, dialect: DialectId): Connection {
  return dialect === "sqlite" ? fileConnection(options) : serverConnection(serverIn(options), dialect, "url");
}

function fileConnection(options: ObjectValue): Connection {
  const type = textOption(options, "type");
  const file = textOption(options, "database");
  // The other drivers keep their database in memory or on a device.
  const onDisk = (type === "better-sqlite3" || type === "sqlite") && typeof file === "string" && file !== ":memory:";
  return onDisk ? { url: `sqlite:${file}`, at: option(options, "database")!.at } : undefined;
}

function serverIn(options: ObjectValue): ObjectValue {
  const replication = present(options.entries.get("replication"));
  const server = replication ? asOptions(option(asOptions(replication, options.at), "master"), options.at) : options;
  const extra = server.entries.get("extra");
  const ssl = extra?.kind === "object" && extra.entries.get("ssl");
  return ssl ? { ...server, entries: new Map(server.entries).set("ssl", ssl) } : server;
}
