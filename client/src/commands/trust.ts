import { workspace, type Extension } from "vscode";

/** A command's `enablement` hides it from menus, but other extensions and links can still run it. */
export function requireTrust(): void {
  if (!workspace.isTrusted) throw new Error("Entity Lens opens no database until you trust this workspace.");
}

/** The commands that the manifest enables only in a trusted workspace. */
export function commandsNeedingTrust({ packageJSON }: Extension<unknown>): Set<string> {
  const declared: { command: string; enablement?: string }[] = packageJSON.contributes.commands;
  return new Set(declared.flatMap(({ command, enablement }) => (enablement === "isWorkspaceTrusted" ? [command] : [])));
}
