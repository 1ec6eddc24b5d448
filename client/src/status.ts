import { commands, Disposable, StatusBarAlignment, ThemeColor, window, workspace, type QuickPickItem } from "vscode";
import type { ConnectionInfo } from "../../server/src/protocol";
import type { Server } from "./server";
import { connectionHealth, count, withoutIcons } from "./wording";

interface Status {
  icon: string;
  text: string;
  explanation: string;
  alarm?: "warning" | "error";
}

type MenuItem = QuickPickItem & { command: string };

const stateIcons: Record<ConnectionInfo["state"], string> = {
  failed: "warning",
  stale: "history",
  connecting: "loading~spin",
  connected: "database",
  offered: "debug-disconnect",
};
const mostUrgentFirst = Object.keys(stateIcons) as ConnectionInfo["state"][];

export function createStatusItem(server: Server): Disposable {
  const item = window.createStatusBarItem("entityLens.status", StatusBarAlignment.Left);
  item.name = "Entity Lens";
  item.command = "entityLens.showStatusMenu";
  const render = (): void => {
    const { icon, text, explanation, alarm } = statusOf(server);
    item.text = `$(${icon}) ${withoutIcons(text)}`;
    item.tooltip = `Entity Lens\n${explanation}`;
    item.accessibilityInformation = { label: `Entity Lens: ${explanation}`, role: "button" };
    item.backgroundColor = alarm && new ThemeColor(`statusBarItem.${alarm}Background`);
  };
  render();
  item.show();
  return Disposable.from(item, server.onDidChange(render));
}

function statusOf({ state, connections }: Server): Status {
  if (state === "starting") return { icon: "loading~spin", text: "Entity Lens", explanation: "Starting…" };
  if (state === "stopped") {
    return { icon: "error", text: "Entity Lens", explanation: "The server has stopped.", alarm: "error" };
  }
  const worst = mostUrgentFirst.find((urgent) => connections.some(({ state }) => state === urgent));
  if (!worst) return { icon: "database", text: "No database", explanation: "Entities are checked without a database." };
  const isWritable = connections.some(({ writable }) => writable);
  const icon = isWritable && (worst === "connected" || worst === "offered") ? "unlock" : stateIcons[worst];
  return {
    icon: workspace.isTrusted ? icon : "workspace-untrusted",
    text: statusText(connections) + (isWritable ? " (writing on)" : ""),
    explanation: connections.map((connection) => describe(connection, connections.length > 1)).join("\n"),
    alarm: worst === "failed" || worst === "stale" ? "warning" : undefined,
  };
}

function statusText(connections: ConnectionInfo[]): string {
  const [only, other] = connections;
  if (only?.state === "stale" && !other) return `${only.label} (last known schema)`;
  if (only && !other) return only.state === "offered" ? `${only.label} (not connected)` : only.label;
  const connected = connections.filter(({ state }) => state === "connected").length;
  const all = count(connections.length, "database");
  return connected === connections.length ? all : `${connected} of ${all}`;
}

/** Two servers often have a database of the same name. */
function describe(connection: ConnectionInfo, inFull: boolean): string {
  const name = inFull ? workspace.asRelativePath(connection.detail) : connection.label;
  return `${name}: ${connectionHealth(connection)}`;
}

export async function showStatusMenu(server: Server): Promise<void> {
  const offer = (label: string, command: string, isFor: (connection: ConnectionInfo) => unknown): MenuItem[] =>
    workspace.isTrusted && server.connections.some(isFor) ? [{ label, command: `entityLens.${command}` }] : [];
  const whileRunning = [
    ...offer("$(key) Enter Password…", "enterPassword", ({ needsPassword }) => needsPassword),
    ...offer("$(plug) Connect…", "connect", ({ state }) => state === "offered"),
    ...offer("$(lock) Make Read-Only…", "makeReadOnly", ({ writable }) => writable),
    { label: "$(database) Show Data Sources", command: "entityLens.dataSources.focus" },
    workspace.isTrusted
      ? { label: "$(add) Add Connection…", command: "entityLens.addConnection" }
      : { label: "$(shield) Manage Workspace Trust", command: "workbench.trust.manage" },
    ...offer("$(unlock) Allow Writing…", "allowWriting", ({ state, writable }) => state === "connected" && !writable),
    ...offer("$(debug-disconnect) Disconnect…", "disconnect", ({ state }) => state !== "offered"),
    { label: "$(refresh) Refresh Data Sources", command: "entityLens.refresh" },
  ];
  const choice = await window.showQuickPick<MenuItem>(
    [
      ...(server.state === "running" ? whileRunning : []),
      { label: "$(output) Show Log", command: "entityLens.showLog" },
      { label: "$(debug-restart) Restart Server", command: "entityLens.restartServer" },
    ],
    { title: "Entity Lens", placeHolder: statusOf(server).explanation.replaceAll("\n", " ") },
  );
  if (choice) await commands.executeCommand(choice.command);
}
