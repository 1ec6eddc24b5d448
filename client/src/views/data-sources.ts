import { ThemeColor, ThemeIcon, workspace, type Disposable } from "vscode";
import type { ColumnInfo, ConnectionInfo, IndexInfo, KeyInfo, TableInfo } from "../../../server/src/protocol";
import type { Server } from "../server";
import { connectionHealth } from "../wording";
import { createTree, type TreeNode } from "./tree";

/** What a command in the view's menus is given. */
export interface DatabaseNode extends TreeNode {
  connection: string;
  table?: string;
}

const sources: Record<ConnectionInfo["source"], string> = {
  discovered: "Named by the project's data source.",
  config: "Named in entity-lens.json.",
  saved: "Added by you.",
  flag: "Given on the command line.",
};

const warningIcon = new ThemeIcon("warning", new ThemeColor("list.warningForeground"));

export function createDataSourcesView(server: Server): Disposable {
  return createTree("entityLens.dataSources", {
    roots: () => server.connections.map((connection) => connectionNode(server, connection)),
    invalidated: server.onDidChange,
    delayMs: 0,
    message: () => [...new Set(server.connections.filter(isClosed).map(connectionHealth))].join(" "),
    canSelectMany: true,
  });
}

function isClosed({ state }: ConnectionInfo): boolean {
  return state === "failed" || state === "offered";
}

function connectionNode(server: Server, connection: ConnectionInfo): DatabaseNode {
  const { id, label, detail, state, source } = connection;
  const place = workspace.asRelativePath(detail);
  const looks = {
    connected: { icon: new ThemeIcon("database"), description: place === label ? undefined : place },
    connecting: { icon: new ThemeIcon("loading~spin"), description: "connecting…" },
    offered: { icon: new ThemeIcon("workspace-untrusted"), description: "not opened" },
    failed: { icon: warningIcon, description: "unavailable" },
  };
  return {
    key: `${id} ${state}`,
    label,
    ...looks[state],
    tooltip: [detail, sources[source], connectionHealth(connection)].join("\n"),
    contextValue: `connection.${state}.${source}`,
    connection: id,
    children: state === "connected" ? () => catalogueNodes(server, id) : undefined,
    expanded: server.connections.length === 1,
  };
}

async function catalogueNodes(server: Server, connection: string): Promise<TreeNode[]> {
  const tables = await server.request("entityLens/tables", { connection });
  if (tables.length === 0) return [{ key: "empty", label: "No tables yet", icon: new ThemeIcon("info") }];
  tables.sort((a, b) => a.name.localeCompare(b.name));
  const nodesOf = (kind: TableInfo["kind"]): TreeNode[] =>
    tables.filter((table) => table.kind === kind).map((table) => tableNode(server, connection, table));
  return [...group("Tables", nodesOf("table"), true), ...group("Views", nodesOf("view"))];
}

function group(label: string, nodes: TreeNode[], expanded = false): TreeNode[] {
  if (nodes.length === 0) return [];
  const description = String(nodes.length);
  return [{ key: label, label, description, icon: new ThemeIcon("symbol-folder"), children: () => nodes, expanded }];
}

function tableNode(server: Server, connection: string, table: TableInfo): DatabaseNode {
  const node = { key: JSON.stringify([table.schema, table.name]), label: table.name, connection, table: table.name };
  if (table.unreadable) return { ...node, icon: warningIcon, description: table.unreadable, tooltip: table.unreadable };
  return {
    ...node,
    icon: new ThemeIcon(table.kind === "view" ? "eye" : "table"),
    description: table.schema,
    contextValue: table.kind,
    async children() {
      const details = await server.request("entityLens/tableDetails", { connection, table });
      if (!details) return [];
      return [
        ...details.columns.map((column) => columnNode(column, details.keys)),
        ...group("Keys", details.keys.map(keyNode)),
        ...group("Indexes", details.indexes.map(indexNode)),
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
