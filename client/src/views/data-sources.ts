import { ThemeColor, ThemeIcon, workspace, type Disposable } from "vscode";
import type {
  ColumnInfo,
  ConnectionInfo,
  IndexInfo,
  KeyInfo,
  TableInfo,
  TableName,
} from "../../../server/src/protocol";
import type { Server } from "../server";
import { connectionHealth, count } from "../wording";
import { createTree, type TreeNode } from "./tree";

/** What a command in the view's menus is given. */
export interface DatabaseNode extends TreeNode {
  connection: string;
  table?: TableName;
}

const sources: Record<ConnectionInfo["source"], string> = {
  discovered: "Named by the project's data source.",
  config: "Named in entity-lens.json.",
  saved: "Added by you.",
  flag: "Given on the command line.",
};

const warningIcon = new ThemeIcon("warning", new ThemeColor("list.warningForeground"));
const staleIcon = new ThemeIcon("history", new ThemeColor("list.warningForeground"));

export function createDataSourcesView(server: Server): Disposable {
  return createTree("entityLens.dataSources", {
    roots: () => server.connections.map((connection) => connectionNode(server, connection)),
    invalidated: server.onDidChange,
    delayMs: 0,
    message: () => [...new Set(server.connections.filter(isClosed).map(connectionHealth))].join(" "),
    canSelectMany: true,
  });
}

/** One that only waits for consent has a row of its own to say so. */
function isClosed({ state }: ConnectionInfo): boolean {
  return state === "failed" || state === "stale" || (state === "offered" && !workspace.isTrusted);
}

function connectionNode(server: Server, connection: ConnectionInfo): DatabaseNode {
  const { id, label, detail, state, source, consent } = connection;
  const place = workspace.asRelativePath(detail);
  const looks = {
    connected: { icon: new ThemeIcon("database"), description: place === label ? undefined : place },
    connecting: { icon: new ThemeIcon("loading~spin"), description: "connecting…" },
    offered: workspace.isTrusted
      ? { icon: new ThemeIcon("debug-disconnect"), description: "not connected" }
      : { icon: new ThemeIcon("workspace-untrusted"), description: "not opened" },
    stale: { icon: staleIcon, description: "last known schema" },
    failed: { icon: warningIcon, description: "unavailable" },
  };
  const abilities = [
    state === "connected" && "generates",
    consent && (consent === "given" ? "disconnects" : "connects"),
  ];
  return {
    // What was expanded stays so while a connection drops and comes back.
    key: `${id} ${state === "stale" ? "connected" : state}`,
    label,
    ...looks[state],
    tooltip: [detail, sources[source], connectionHealth(connection)].join("\n"),
    contextValue: ["connection", state, source, ...abilities].filter(Boolean).join("."),
    connection: id,
    children: childrenOf(server, connection),
    expanded: state === "offered" || server.connections.length === 1,
  };
}

function childrenOf(server: Server, connection: ConnectionInfo): TreeNode["children"] {
  if (connection.state === "connected" || connection.state === "stale") return () => catalogueNodes(server, connection);
  return connection.state === "offered" && workspace.isTrusted ? () => [connectNode(connection)] : undefined;
}

/** An inline button shows only on hover, and the host should be in sight before anyone connects. */
function connectNode({ id, detail }: ConnectionInfo): TreeNode {
  return {
    key: "connect",
    label: "Connect",
    description: detail,
    tooltip: `Read the schema of ${detail}, and check the entities against it.`,
    icon: new ThemeIcon("plug", new ThemeColor("textLink.foreground")),
    command: { command: "entityLens.connect", title: "Connect", arguments: [{ connection: id }] },
  };
}

/** One connection's tables, with each partition filed under its parent. */
interface Catalogue {
  server: Server;
  connection: ConnectionInfo;
  partitions: Map<string, TableInfo[]>;
}

function keyOf({ schema, name }: TableName): string {
  return JSON.stringify([schema, name]);
}

function groupBy(tables: TableInfo[], key: (table: TableInfo) => string): Map<string, TableInfo[]> {
  const groups = new Map<string, TableInfo[]>();
  for (const table of tables) {
    const members = groups.get(key(table));
    if (members) members.push(table);
    else groups.set(key(table), [table]);
  }
  return groups;
}

async function catalogueNodes(server: Server, connection: ConnectionInfo): Promise<TreeNode[]> {
  const tables = await server.request("entityLens/tables", { connection: connection.id });
  if (tables.length === 0) return [{ key: "empty", label: "No tables yet", icon: new ThemeIcon("info") }];
  tables.sort((a, b) => a.name.localeCompare(b.name));
  const listed = new Set(tables.map(keyOf));
  const parentOf = ({ partitionOf }: TableInfo): string =>
    partitionOf && listed.has(keyOf(partitionOf)) ? keyOf(partitionOf) : "";
  const catalogue = { server, connection, partitions: groupBy(tables, parentOf) };
  const topLevel = catalogue.partitions.get("") ?? [];
  const schemas = groupBy(topLevel, ({ schema }) => schema ?? "");
  if (schemas.size === 1) return kindGroups(catalogue, topLevel);
  return [...schemas]
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([schema, members]) => ({
      key: `schema ${schema}`,
      label: schema,
      description: String(members.length),
      icon: new ThemeIcon("symbol-namespace"),
      children: () => kindGroups(catalogue, members),
    }));
}

function kindGroups(catalogue: Catalogue, tables: TableInfo[]): TreeNode[] {
  const nodesOf = (kind: TableInfo["kind"]): TreeNode[] =>
    tables.filter((table) => table.kind === kind).map((table) => tableNode(catalogue, table));
  return [...group("Tables", nodesOf("table"), true), ...group("Views", nodesOf("view"))];
}

function group(label: string, nodes: TreeNode[], expanded = false): TreeNode[] {
  if (nodes.length === 0) return [];
  const description = String(nodes.length);
  return [{ key: label, label, description, icon: new ThemeIcon("symbol-folder"), children: () => nodes, expanded }];
}

function tableNode(catalogue: Catalogue, table: TableInfo): DatabaseNode {
  const connection = catalogue.connection.id;
  const partitions = catalogue.partitions.get(keyOf(table)) ?? [];
  const node = { key: keyOf(table), label: table.name, connection, table };
  if (table.unreadable) return { ...node, icon: warningIcon, description: table.unreadable, tooltip: table.unreadable };
  return {
    ...node,
    icon: new ThemeIcon(table.kind === "view" ? "eye" : "table"),
    description: partitions.length > 0 ? count(partitions.length, "partition") : undefined,
    contextValue: `${table.kind}.generates`,
    async children() {
      const details = await catalogue.server.request("entityLens/tableDetails", { connection, table });
      if (!details) return [];
      return [
        ...details.columns.map((column) => columnNode(column, details.keys)),
        ...group("Keys", details.keys.map(keyNode)),
        ...group("Indexes", details.indexes.map(indexNode)),
        ...group(
          "Partitions",
          partitions.map((partition) => tableNode(catalogue, partition)),
        ),
      ];
    },
  };
}

function columnNode(column: ColumnInfo, keys: KeyInfo[]): TreeNode {
  const isIn = (kind: KeyInfo["kind"]): boolean =>
    keys.some((key) => key.kind === kind && key.columns.includes(column.name));
  const description = [
    column.type,
    column.nullable ? "" : "not null",
    column.default === undefined ? "" : `default ${column.default}`,
  ];
  return {
    key: `column ${column.name}`,
    label: column.name,
    icon: new ThemeIcon(isIn("primary") ? "key" : isIn("foreign") ? "link" : "symbol-field"),
    description: description.filter(Boolean).join(" · "),
  };
}

function keyNode({ kind, name, columns, references }: KeyInfo): TreeNode {
  const label = columns.join(", ");
  const description = references ? `→ ${references.table} (${references.columns.join(", ")})` : `${kind} key`;
  const rules = references ? [`on delete ${references.onDelete}`, `on update ${references.onUpdate}`] : [];
  return {
    key: `${kind} ${label}`,
    label,
    icon: new ThemeIcon({ primary: "key", unique: "star-empty", foreign: "link" }[kind]),
    description,
    tooltip: [name, `${label} ${description}`, ...rules].filter(Boolean).join("\n"),
  };
}

function indexNode({ name, columns, unique, where }: IndexInfo): TreeNode {
  const description = [columns.join(", "), unique && "unique", where && `where ${where}`].filter(Boolean).join(" · ");
  return { key: name, label: name, icon: new ThemeIcon("list-ordered"), description };
}
