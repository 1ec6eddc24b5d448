import { randomBytes } from "node:crypto";
import { createWriteStream } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { homedir } from "node:os";
import { basename } from "node:path";
import { pipeline } from "node:stream/promises";
import { ProgressLocation, Uri, window, workspace, type CancellationToken } from "vscode";
import type { RowSet } from "../../../server/src/protocol";
import type { Server } from "../server";
import { rowWriter } from "../webviews/row-formats";
import { count, withoutLinks } from "../wording";
import type { RowsApi } from "./api";

type Request = Omit<Parameters<RowsApi["export"]>[0], "place">;

export async function exportRows(server: Server, set: RowSet, request: Request): Promise<void> {
  const { format, name, total } = request;
  const folder = workspace.workspaceFolders?.[0]?.uri ?? Uri.file(homedir());
  const target = await window.showSaveDialog({
    title: "Export Rows",
    defaultUri: Uri.joinPath(folder, `${name.replace(/[^\p{L}\p{N}_-]+/gu, "_")}.${format}`),
    filters: { [format.toUpperCase()]: [format] },
  });
  if (!target) return;
  if (target.scheme !== "file") throw new Error("Rows can only be exported to a disk of the workspace's machine.");
  const file = withoutLinks(basename(target.fsPath));
  let written = 0;
  const options = { location: ProgressLocation.Notification, title: `Exporting to ${file}`, cancellable: true };
  const finished = await window.withProgress(options, (progress, token) =>
    writeRows(server, set, request, target.fsPath, token, (rows) => {
      written += rows;
      progress.report({ message: count(written, "row"), increment: total ? (100 * rows) / total : undefined });
    }),
  );
  if (finished) void window.showInformationMessage(`Exported ${count(written, "row")} to ${file}.`);
}

/** The file is replaced only by a whole export. False when it was cancelled. */
async function writeRows(
  server: Server,
  set: RowSet,
  { order, format }: Request,
  path: string,
  token: CancellationToken,
  onRows: (rows: number) => void,
): Promise<boolean> {
  const { id, columns } = await server.request("entityLens/startRowExport", { set, order });
  const end = (): Promise<unknown> => server.request("entityLens/endRowExport", { id }).catch(() => undefined);
  token.onCancellationRequested(end);
  const writer = rowWriter(format, columns);
  async function* text(): AsyncGenerator<string> {
    yield writer.start;
    for (let rows; (rows = await server.request("entityLens/readRowExport", { id })).length > 0; onRows(rows.length)) {
      yield writer.rows(rows);
    }
    yield writer.end;
  }
  const draft = `${path}.${randomBytes(4).toString("hex")}.part`;
  try {
    await pipeline(text, createWriteStream(draft, { flags: "wx" }));
    if (token.isCancellationRequested) return false;
    await rename(draft, path);
    return true;
  } catch (error) {
    if (token.isCancellationRequested) return false;
    throw error;
  } finally {
    await Promise.all([end(), rm(draft, { force: true })]);
  }
}
