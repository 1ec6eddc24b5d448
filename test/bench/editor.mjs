// As much of an editor as it takes to time edits against `entity-lens lsp --stdio`.
import { spawn } from "node:child_process";
import { EventEmitter, on, once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";

const GIVE_UP_MS = 120_000;

export async function startEditor(cli, dir) {
  const server = spawn(process.execPath, [cli, "lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  const exited = once(server, "exit");
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const published = new EventEmitter();
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) => {
    published.emit(uri, diagnostics);
  });
  connection.listen();
  const uriOf = (file) => pathToFileURL(join(dir, file)).href;
  await connection.sendRequest("initialize", { processId: process.pid, rootUri: uriOf("."), capabilities: {} });
  await connection.sendNotification("initialized", {});

  const versions = new Map();

  function setText(file, text) {
    const version = (versions.get(file) ?? 0) + 1;
    versions.set(file, version);
    const textDocument = { uri: uriOf(file), version };
    return version === 1
      ? connection.sendNotification("textDocument/didOpen", {
          textDocument: { ...textDocument, languageId: "typescript", text },
        })
      : connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
  }

  return {
    /** Puts a mistake into a file or takes it out, and resolves when the diagnostics of `shownIn` say so. */
    async edit({ file, right, wrong, shownIn }, mistaken) {
      const text = readFileSync(join(dir, file), "utf8");
      const updates = on(published, uriOf(shownIn), { signal: AbortSignal.timeout(GIVE_UP_MS) });
      await setText(file, mistaken ? text.replace(right, wrong) : text);
      for await (const [diagnostics] of updates) if (diagnostics.length > 0 === mistaken) return;
    },
    async close() {
      await connection.sendRequest("shutdown");
      await connection.sendNotification("exit");
      const [exitCode] = await exited;
      connection.dispose();
      return exitCode;
    },
  };
}
