import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { createProtocolConnection } from "vscode-languageserver/node";
import { onTestFinished } from "vitest";
import { cli } from "./cli";

/** An editor that knows only LSP, talking to the built `entity-lens lsp --stdio`. Files are named relative to `dir`. */
export async function startEditor(dir: string, initialize = {}) {
  const server = spawn(process.execPath, [cli, "lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  const exited = new Promise((resolve) => server.once("exit", resolve));
  const connection = createProtocolConnection(server.stdout, server.stdin);
  onTestFinished(async () => {
    connection.dispose();
    server.kill();
    await exited;
  });

  const received = [];
  const record = (method, params) => void received.push({ method, params });
  connection.onNotification(record);
  connection.onRequest(record);
  connection.onRequest("workspace/applyEdit", (params) => {
    record("workspace/applyEdit", params);
    return { applied: true };
  });
  connection.listen();

  const uri = (name) => pathToFileURL(`${dir}/${name}`).href;
  const sent = (wanted) => received.filter(({ method }) => method === wanted).map(({ params }) => params);
  const published = (name) => sent("textDocument/publishDiagnostics").filter((params) => params.uri === uri(name));
  const diagnostics = (name) => published(name).at(-1)?.diagnostics;
  const request = (method, params = {}, ...token) => connection.sendRequest(method, params, ...token);
  const notify = (method, params = {}) => connection.sendNotification(method, params);

  const rootUri = pathToFileURL(dir).href;
  await request("initialize", { processId: null, rootUri, capabilities: {}, ...initialize });
  await notify("initialized");

  let version = 1;
  return {
    exited,
    uri,
    sent,
    published,
    diagnostics,
    request,
    notify,
    rules: (name) => diagnostics(name)?.map(({ code }) => code),
    open: (name, text = readFileSync(`${dir}/${name}`, "utf8")) =>
      notify("textDocument/didOpen", { textDocument: { uri: uri(name), languageId: "typescript", version: 1, text } }),
    edit: (name, change) =>
      notify("textDocument/didChange", {
        textDocument: { uri: uri(name), version: ++version },
        contentChanges: [change],
      }),
    close: (name) => notify("textDocument/didClose", { textDocument: { uri: uri(name) } }),
    changedOnDisk: (name) => notify("workspace/didChangeWatchedFiles", { changes: [{ uri: uri(name), type: 2 }] }),
  };
}

export function rangeOf(text: string, marked: string) {
  const position = (offset) => {
    const lines = text.slice(0, offset).split("\n");
    return { line: lines.length - 1, character: lines.at(-1).length };
  };
  const start = text.indexOf(marked);
  return { start: position(start), end: position(start + marked.length) };
}
