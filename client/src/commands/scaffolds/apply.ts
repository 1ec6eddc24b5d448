import { Uri, window } from "vscode";
import type { ScaffoldPlan } from "../../../../server/src/protocol";
import type { Server } from "../../server";
import { withoutIcons } from "../../wording";
import { applyPreviewed } from "../previewed-edit";
import { showRemarks } from "../remarks";

/** Previews the plan, and opens the last of its new files. `what` is a phrase that can follow "Create". */
export async function applyScaffold(server: Server, plan: ScaffoldPlan, what: string, icon: string): Promise<void> {
  const { created, files, notes } = plan;
  const written = (await applyPreviewed({ label: `Create ${what}`, icon, created, changed: files })).map(String);
  const shown = created.map(({ uri }) => Uri.parse(uri)).findLast((uri) => written.includes(String(uri)));
  if (!shown) return;
  await window.showTextDocument(shown, { preview: false });
  if (notes.length > 0) void showRemarks(server, `Created ${what}.`, notes);
  else window.setStatusBarMessage(withoutIcons(`Created ${what}.`), 5000);
}
