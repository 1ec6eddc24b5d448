/** What editors other than VS Code depend on. */
import { spawn } from "node:child_process";
import { rmSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { DOG, dogz, kennel, kennelProject } from "../support/kennel";
import { rangeOf, startEditor } from "../support/lsp-client";
import { writeFiles } from "../support/project";
import { soon } from "../support/soon";

test.each([
  ["watches nothing", {}],
  [
    "reports only its own writes",
    {
      capabilities: { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } },
      initializationOptions: { watchFiles: true },
    },
  ],
])("the disk is followed for an editor that %s", async (_, initialize) => {
  const dir = kennelProject({ [DOG]: dogz });
  const editor = await startEditor(dir, initialize);
  await soon(() => editor.rules(DOG)).toEqual(["db-table-missing"]);
  writeFiles(dir, { [DOG]: kennel[DOG] });
  await soon(() => editor.rules(DOG)).toEqual([]);

  const CAT = "src/new/deep/cat.ts";
  const cat = `import { Entity } from "typeorm";\n@Entity() export class Cat {}`;
  writeFiles(dir, { [CAT]: cat });
  await soon(() => editor.rules(CAT)).toContain("missing-primary-key");
  writeFiles(dir, { [CAT]: `\n${cat}` });
  await soon(() => editor.diagnostics(CAT)[0].range.start.line).toBe(2);
  rmSync(`${dir}/src/new`, { recursive: true });
  await soon(() => editor.rules(CAT)).toEqual([]);
});

test("settings are followed in files that the project names itself", async () => {
  const dir = kennelProject({
    [DOG]: dogz.replace("name!: string", "name!: string | null"),
    "tsconfig.json": JSON.stringify({ extends: "./base.json" }),
    "base.json": kennel["tsconfig.json"],
    "local.env": "KENNEL_FILE=kennel.sqlite",
    "src/data-source.ts": `import dotenv from "dotenv";\ndotenv.config({ path: "local.env" });
${kennel["src/data-source.ts"].replace('"kennel.sqlite"', "process.env.KENNEL_FILE")}`,
  });
  const editor = await startEditor(dir);
  await soon(() => editor.rules(DOG)).toEqual(["db-table-missing", "column-type-reflects-object"]);
  writeFiles(dir, { "local.env": "KENNEL_FILE=absent.sqlite" });
  await soon(() => editor.rules(DOG)).not.toContain("db-table-missing");
  writeFiles(dir, { "base.json": kennel["tsconfig.json"].replace('"strict":true', '"strict":false') });
  await soon(() => editor.rules(DOG)).not.toContain("column-type-reflects-object");
});

test("a session with an editor that knows little", async () => {
  const dir = kennelProject({ [DOG]: dogz });
  const capabilities = {
    workspace: { applyEdit: true, workspaceEdit: { resourceOperations: ["create"] } },
    textDocument: { hover: { contentFormat: ["plaintext"] } },
  };
  const editor = await startEditor(dir, { rootUri: null, rootPath: dir, capabilities });
  await soon(() => editor.rules(DOG)).toEqual(["db-table-missing"]);

  // A buffer that is loaded again has lost its diagnostics, and has the same text and version.
  await editor.open(DOG);
  await soon(() => editor.published(DOG).at(-1).version).toBe(1);
  const count = editor.published(DOG).length;
  await Promise.all([editor.close(DOG), editor.open(DOG)]);
  await soon(() => editor.published(DOG).length).toBeGreaterThan(count);

  const textDocument = { uri: editor.uri(DOG) };
  const range = rangeOf(dogz, "OGZ");
  const at = { textDocument, position: range.start };
  const hover = await editor.request("textDocument/hover", { textDocument, position: rangeOf(dogz, "name!").start });
  expect(hover.contents.kind).toBe("plaintext");
  expect((await editor.request("textDocument/completion", at))[0].kind).toBeLessThanOrEqual(18);
  const actions = await editor.request("textDocument/codeAction", {
    textDocument,
    range,
    context: { diagnostics: [] },
  });
  expect(actions.map(({ title }) => title)).toContain("Create Migration…");

  await editor.edit(DOG, { text: kennel[DOG] });
  await soon(() => editor.published(DOG).at(-1)).toEqual({ uri: editor.uri(DOG), diagnostics: [] });

  await expect(editor.request("no/such")).rejects.toMatchObject({ code: -32601 });
  await expect(editor.request("initialize", { capabilities: {} })).rejects.toMatchObject({ code: -32600 });
  await editor.request("shutdown");
  await expect(editor.request("entityLens/connections")).rejects.toMatchObject({ code: -32600 });
  await editor.notify("exit");
  expect(await editor.exited).toBe(0);
});

test("a request is refused before `initialize`, and dropped when it is cancelled in the queue", async () => {
  const server = spawn(process.execPath, ["dist/server.js", "--stdio"]);
  onTestFinished(() => void server.kill());
  const hover = { textDocument: { uri: "untitled:a" }, position: { line: 0, character: 0 } };
  // In one write, so that the server reads the cancellation long before it comes to the request.
  const messages = [
    { id: 1, method: "textDocument/hover", params: hover },
    { id: 2, method: "initialize", params: { capabilities: {} } },
    { id: 3, method: "textDocument/hover", params: hover },
    { method: "$/cancelRequest", params: { id: 3 } },
  ].map((message) => JSON.stringify({ jsonrpc: "2.0", ...message }));
  server.stdin.write(messages.map((text) => `Content-Length: ${text.length}\r\n\r\n${text}`).join(""));
  let output = "";
  server.stdout.on("data", (chunk) => (output += chunk));
  await soon(() => output).toMatch(/"id":1,"error":\{"code":-32002/);
  await soon(() => output).toMatch(/"id":3,"error":\{"code":-32800/);
});
