// As much of an editor as it takes to time edits against `entity-lens lsp --stdio`.
import { execFileSync, spawn } from "node:child_process";
import { EventEmitter, on, once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";

const GIVE_UP_MS = 600_000;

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
  connection.onRequest("window/workDoneProgress/create", () => null);
  connection.onUnhandledProgress(({ value }) => published.emit(`progress ${value.kind}`));
  connection.listen();
  const uriOf = (file) => pathToFileURL(join(dir, file)).href;
  await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: uriOf("."),
    capabilities: { window: { workDoneProgress: true } },
  });
  await connection.sendNotification("initialized", {});

  const versions = new Map();
  const texts = new Map();

  function setText(file, text) {
    const version = (versions.get(file) ?? 0) + 1;
    versions.set(file, version);
    texts.set(file, text);
    const textDocument = { uri: uriOf(file), version };
    return version === 1
      ? connection.sendNotification("textDocument/didOpen", {
          textDocument: { ...textDocument, languageId: "typescript", text },
        })
      : connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
  }

  return {
    /** Resolves when the server says that long work has begun, or has ended. */
    progress: (kind) => once(published, `progress ${kind}`),
    residentMegabytes: () => Number(execFileSync("ps", ["-o", "rss=", "-p", String(server.pid)])) / 1024,
    /** Sends a request about the place right after some text of a file, which is as it was last sent. */
    ask(method, file, before) {
      const text = texts.get(file) ?? readFileSync(join(dir, file), "utf8");
      const lines = text.slice(0, text.indexOf(before) + before.length).split("\n");
      const position = { line: lines.length - 1, character: lines.at(-1).length };
      return connection.sendRequest(method, { textDocument: { uri: uriOf(file) }, position });
    },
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
