import { workspace } from "vscode";

/** A command's `enablement` hides it from menus, but other extensions and links can still run it. */
export function requireTrust(): void {
  if (!workspace.isTrusted) throw new Error("Entity Lens opens no database until you trust this workspace.");
}
