import { Uri, workspace } from "vscode";
import type { ConnectionInfo, UnitInfo } from "../../server/src/protocol";

export function count(amount: number, one: string, many = `${one}s`): string {
  return `${amount} ${amount === 1 ? one : many}`;
}

/** Names come from databases and disks, and VS Code would draw a `$(name)` in one as an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll("$(", "\\$(");
}

/** A notification would draw a `[text](command:…)` in a name as a link. */
export function withoutLinks(text: string): string {
  return text.replaceAll("](", "] (");
}

/** An input's prompt and message would draw both. */
export function asPlainText(text: string): string {
  return withoutIcons(withoutLinks(text));
}

/** Where a database is, if that says more than its name. */
export function placeOf({ label, detail }: ConnectionInfo): string | undefined {
  const place = workspace.asRelativePath(detail);
  return place === label ? undefined : place;
}

export function connectionHealth({ state, error, writable }: ConnectionInfo): string {
  if (state === "failed") return error ?? "The connection failed.";
  if (state === "stale") return `${error} The last known schema is used until it is back.`;
  return {
    connected: writable ? "Connected, with writing on." : "Connected, read-only.",
    connecting: "Connecting…",
    offered: workspace.isTrusted
      ? "Not connected. Connect to check the entities against it; only its schema is read."
      : "Not opened, because this workspace is not trusted.",
  }[state];
}

export function unitSummary({ dialect, entities }: UnitInfo): string {
  return [dialect, count(entities.length, "entity", "entities")].filter(Boolean).join(" · ");
}

/** `asRelativePath` gives a workspace folder itself as an absolute path. */
export function unitFolder({ root }: UnitInfo): string {
  const uri = Uri.parse(root);
  const folder = workspace.workspaceFolders?.find((each) => each.uri.fsPath === uri.fsPath);
  return folder?.name ?? workspace.asRelativePath(uri);
}
