import { ThemeColor, ThemeIcon, workspace } from "vscode";
import type { ConnectionInfo, TableName } from "../../../server/src/protocol";
import { isServer } from "../connections/login";
import { connectionHealth, placeOf } from "../wording";
import type { TreeNode } from "./tree";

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

const warning = new ThemeColor("list.warningForeground");

/** What was expanded stays so while a connection drops and comes back. */
export function connectionKey({ id, state }: ConnectionInfo): string {
  return `${id} ${state === "stale" ? "connected" : state}`;
}

export function connectionNode(
  connection: ConnectionInfo,
  isAlone: boolean,
  tables: () => Promise<TreeNode[]>,
): DatabaseNode {
  const { id, label, detail, state, source, writable } = connection;
  const [icon, note] = {
    connected: [writable ? new ThemeIcon("unlock", warning) : new ThemeIcon("database"), writable && "writing on"],
    connecting: [new ThemeIcon("loading~spin"), "connecting…"],
    offered: workspace.isTrusted
      ? [new ThemeIcon("debug-disconnect"), "not connected"]
      : [new ThemeIcon("workspace-untrusted"), "not opened"],
    stale: [new ThemeIcon("history", warning), "last known schema"],
    failed: [new ThemeIcon("warning", warning), "unavailable"],
  }[state] as [ThemeIcon, string | false];
  const abilities = [
    isServer(connection) && "server",
    writable ? "writable" : state === "connected" && "readOnly",
    state === "connected" && "generates",
    state === "offered" ? "connects" : "disconnects",
  ];
  const hasTables = state === "connected" || state === "stale";
  const actions = workspace.isTrusted ? actionNodes(connection) : [];
  const children = async (): Promise<TreeNode[]> => [...actions, ...(hasTables ? await tables() : [])];
  return {
    key: connectionKey(connection),
    label,
    icon,
    description: [note, state !== "offered" && state !== "stale" && placeOf(connection)].filter(Boolean).join(" · "),
    tooltip: [detail, sources[source], connectionHealth(connection)].join("\n"),
    contextValue: ["connection", state, source, ...abilities].filter(Boolean).join("."),
    connection: id,
    children: hasTables || actions.length > 0 ? children : undefined,
    expanded: isAlone || actions.length > 0,
  };
}

/** An inline button shows only on hover, and the host should be in sight before anyone connects. */
function actionNodes({ id, detail, state, needsPassword }: ConnectionInfo): TreeNode[] {
  const action = (label: string, icon: string, command: string, description?: string): TreeNode => ({
    key: command,
    label,
    description,
    icon: new ThemeIcon(icon, new ThemeColor("textLink.foreground")),
    command: { command: `entityLens.${command}`, title: label, arguments: [{ connection: id }] },
  });
  if (needsPassword) return [action("Enter Password…", "key", "enterPassword")];
  if (state === "offered") return [action("Connect", "plug", "connect", workspace.asRelativePath(detail))];
  if (state !== "failed") return [];
  return [action("Try Again", "refresh", "refresh"), action("Edit Connection…", "edit", "editConnection")];
}
