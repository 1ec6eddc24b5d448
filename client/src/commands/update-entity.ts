import { ProgressLocation, Uri, window } from "vscode";
import type { Commands } from "../../../server/src/protocol";
import type { Server } from "../server";
import { entityOfTable } from "../views/table-links";
import type { TableNode } from "../views/table-list";
import { count, withoutIcons } from "../wording";
import { pickEntity } from "./entity-pick";
import { applyPreviewed } from "./previewed-edit";
import { showRemarks } from "./remarks";
import { requireTrust } from "./trust";

const TITLE = "Update Entity from Table";

export async function updateEntity(
  server: Server,
  given?: Partial<Commands["entityLens.updateEntity"] & TableNode>,
): Promise<void> {
  requireTrust();
  const entity = given?.entity ?? (await (given?.mapping ? entityOfTable(given) : pickEntity(server, TITLE)));
  if (!entity) return;
  const plan = await window.withProgress({ location: ProgressLocation.Window, title: TITLE }, () =>
    server.request("entityLens/planEntityUpdate", { entity }),
  );
  const { name } = entity;
  const { files, left, stale } = plan;
  const table = stale ? "its table as last known" : "its table";
  const rest = `${count(left.length, "difference is", "differences are")} left:`;
  if (files.length === 0) {
    const summary =
      left.length > 0 ? `Nothing in ${name} can be updated. ${rest}` : `${name} already matches ${table}.`;
    return void showRemarks(server, summary, left);
  }

  const edit = { label: `Update ${name} from ${table}`, description: plan.done.join(" · "), icon: "table" };
  if ((await applyPreviewed({ ...edit, changed: files })).length === 0) return;
  await window.showTextDocument(Uri.parse(entity.uri));
  const summary = `Updated ${name} from ${table}.`;
  if (left.length > 0) void showRemarks(server, `${summary} ${rest}`, left);
  else window.setStatusBarMessage(withoutIcons(summary), 5000);
}
