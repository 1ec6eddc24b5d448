import { Uri, window, workspace } from "vscode";
import type { FileEdits, GenerationPlan } from "../../../server/src/protocol";
import { assignNewUnits } from "../connections/assignment";
import type { SavedConnections } from "../connections/saved-connections";
import type { Server } from "../server";
import type { DatabaseNode } from "../views/connection-node";
import { settlePlan } from "./generation/planning";
import { runWizard, type Given } from "./generation/wizard";
import { applyPreviewed } from "./previewed-edit";
import { showRemarks } from "./remarks";
import { requireTrust } from "./trust";

/** `clicked` is a folder in the Explorer or a node in Data Sources, and `selected` all of them if there are several. */
export async function generateEntities(
  server: Server,
  saved: SavedConnections,
  clicked?: DatabaseNode | Uri,
  selected?: DatabaseNode[],
): Promise<void> {
  requireTrust();
  const choices = await runWizard(server, clicked instanceof Uri ? { folder: clicked } : givenBy(clicked, selected));
  const plan = choices && (await settlePlan(server, choices));
  if (!plan) return;
  const skipped = plan.skipped.map(({ table, reason }) => `Skipped ${table}, because ${reason}.`);
  const leftAlone = plan.unsynchronized.map(({ table, reason }) => `${table} is not synchronized, because ${reason}.`);
  const remarks = [...plan.warnings, ...skipped, ...leftAlone, ...plan.notes];
  if (plan.files.length + plan.edits.length === 0)
    return void showRemarks(server, "There is nothing to change.", remarks);

  const replaced = await Promise.all(plan.files.filter(({ exists }) => exists).map(replacement));
  const written = await applyPreviewed({
    label: "Generate entities",
    description: plan.summary,
    icon: "table",
    created: plan.files.filter(({ exists }) => !exists),
    changed: [...replaced, ...plan.edits],
  });
  if (!written[0]) return;
  await window.showTextDocument(written[0], { preview: false });
  const isWhole = written.length === plan.files.length + plan.edits.length;
  void showRemarks(server, isWhole ? `Entities: ${plan.summary}.` : "Only the ticked files were written.", remarks);
  await assignNewUnits(server, saved, choices.connection, written.map(String));
}

function givenBy(clicked: DatabaseNode | undefined, selected: DatabaseNode[] | undefined): Given {
  const connection = clicked?.connection;
  const nodes = (selected ?? [clicked]).filter((node) => node?.connection === connection);
  return { connection, tables: nodes.flatMap((node) => node?.table ?? []) };
}

/** Replacing the text rather than the file lets Undo bring the old text back. */
async function replacement({ uri, text }: GenerationPlan["files"][number]): Promise<FileEdits> {
  const { lineCount } = await workspace.openTextDocument(Uri.parse(uri));
  const range = { start: { line: 0, character: 0 }, end: { line: lineCount, character: 0 } };
  return { uri, edits: [{ range, newText: text }] };
}
