import type { ConnectionInfo } from "../../server/src/protocol";

export function count(amount: number, one: string, many = `${one}s`): string {
  return `${amount} ${amount === 1 ? one : many}`;
}

/** Names come from databases and disks, and VS Code would draw a `$(name)` in one as an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll("$(", "\\$(");
}

export function connectionHealth({ state, error }: ConnectionInfo): string {
  if (state === "failed") return error ?? "The connection failed.";
  return {
    connected: "Connected, read-only.",
    connecting: "Connecting…",
    offered: "Not opened, because this workspace is not trusted.",
  }[state];
}
