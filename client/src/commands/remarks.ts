import { window } from "vscode";
import type { Server } from "../server";
import { withoutLinks } from "../wording";

/** One notification with the first remark. The log has them all. */
export async function showRemarks(server: Server, summary: string, remarks: string[]): Promise<void> {
  for (const line of [summary, ...remarks]) server.log.info(line);
  const more = remarks.length > 1 ? [`The log has ${remarks.length - 1} more.`] : [];
  const message = withoutLinks([summary, ...remarks.slice(0, 1), ...more].join(" "));
  if (await window.showInformationMessage(message, ...(more.length > 0 ? ["Show Log"] : []))) server.log.show();
}
