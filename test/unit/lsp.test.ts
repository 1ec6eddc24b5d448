import { existsSync, rmSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { CancellationToken } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { DOG, dogz, kennel, kennelProject } from "../support/kennel";
import { rangeOf, startEditor } from "../support/lsp-client";
import { tempProject, writeFiles } from "../support/project";
import { shop } from "../support/shop";
import { soon } from "../support/soon";
import { runSql } from "../support/sqlite";

const TOY = "src/entities/toy.ts";

describe("diagnostics", () => {
  test("cover files that are not open, and clear when the database catches up", async () => {
    const dir = kennelProject({ [DOG]: dogz });
    const editor = await startEditor(dir);
    await soon(() => editor.diagnostics(DOG)).toMatchObject([
      { code: "db-table-missing", source: "entity-lens", severity: 1, range: rangeOf(dogz, '"DOGZ"') },
    ]);
    runSql(`${dir}/kennel.sqlite`, "ALTER TABLE DOGS RENAME TO DOGZ");
    await soon(() => editor.rules(DOG)).toEqual([]);
  });

  test("follow unsaved text, go back to the disk on close, and leave other files alone", async () => {
    const editor = await startEditor(kennelProject({ [TOY]: kennel[TOY].replace("TOY_NAME", "TOY_NAM") }));
    await soon(() => editor.rules(TOY)).toEqual(["db-column-missing"]);
    await editor.open(DOG);
    await editor.edit(DOG, { range: rangeOf(kennel[DOG], "DOG_NAME"), text: "DOG_NAM" });
    await soon(() => editor.published(DOG).at(-1)).toMatchObject({
      version: 2,
      diagnostics: [{ code: "db-column-missing" }],
    });
    await editor.close(DOG);
    await soon(() => editor.rules(DOG)).toEqual([]);
    expect(editor.published(TOY)).toHaveLength(1);
  });

  test("move when an edit changes lines but no offsets", async () => {
    const editor = await startEditor(kennelProject({ [DOG]: dogz }));
    await editor.open(DOG);
    await soon(() => editor.rules(DOG)).toEqual(["db-table-missing"]);
    const text = dogz.replace(" ", "\n");
    await editor.edit(DOG, { text });
    await soon(() => editor.diagnostics(DOG)[0].range).toEqual(rangeOf(text, '"DOGZ"'));
  });

  test("point at the other end of a relation", async () => {
    const editor = await startEditor(kennelProject({ [DOG]: kennel[DOG].replace("toy.dog", "toy.name") }));
    await soon(() => editor.diagnostics(DOG)?.[0].relatedInformation[0].location.uri).toBe(editor.uri(TOY));
  });

  test("follow the disk, down to a deleted folder", async () => {
    const dir = kennelProject();
    const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
    const editor = await startEditor(dir, { capabilities });
    await soon(() => editor.sent("client/registerCapability")).toMatchObject([
      { registrations: [{ method: "workspace/didChangeWatchedFiles" }] },
    ]);
    writeFiles(dir, { [DOG]: dogz });
    await editor.changedOnDisk(DOG);
    await soon(() => editor.rules(DOG)).toEqual(["db-table-missing"]);
    rmSync(`${dir}/src/entities`, { recursive: true });
    await editor.changedOnDisk("src/entities");
    await soon(() => editor.rules(DOG)).toEqual([]);
  });

  test("follow workspace folders", async () => {
    const dir = kennelProject({ [DOG]: dogz });
    const editor = await startEditor(dir, { rootUri: null, capabilities: { workspace: { workspaceFolders: true } } });
    const folders = [{ uri: pathToFileURL(dir).href, name: "kennel" }];
    await editor.notify("workspace/didChangeWorkspaceFolders", { event: { added: folders, removed: [] } });
    await soon(() => editor.rules(DOG)).toEqual(["db-table-missing"]);
    await editor.notify("workspace/didChangeWorkspaceFolders", { event: { added: [], removed: folders } });
    await soon(() => editor.rules(DOG)).toEqual([]);
  });

  test("come for a path with spaces and accents, with CRLF and astral characters before them", async () => {
    const name = "src/entities/mon chién.ts";
    const text = dogz.replace("@Entity", "/* 🐕 */ @Entity").replaceAll("\n", "\r\n");
    const editor = await startEditor(kennelProject({ [name]: text.replace(/@OneToMany.*/, "") }));
    await soon(() => editor.diagnostics(name)).toMatchObject([{ range: rangeOf(text, '"DOGZ"') }]);
  });
});

describe("bad input", () => {
  test("a malformed config is a warning in that file, and the rest keeps working", async () => {
    const editor = await startEditor(kennelProject({ [DOG]: dogz, "entity-lens.json": '{ "units": [' }));
    await soon(() => editor.rules(DOG)).toEqual(["db-table-missing"]);
    expect(editor.diagnostics("entity-lens.json")).toMatchObject([{ code: "config-invalid", severity: 2 }]);
  });

  test("a missing database that no file names gets one message, and is not created", async () => {
    const dir = kennelProject();
    const savedConnections = [{ url: `sqlite:${dir}/gone.db`, units: [] }];
    const editor = await startEditor(dir, { initializationOptions: { savedConnections } });
    await soon(() => editor.sent("window/showMessage")).toHaveLength(1);
    await editor.open(DOG, dogz);
    await soon(() => editor.rules(DOG)).toEqual(["db-table-missing"]);
    expect(editor.sent("window/showMessage")).toEqual([{ type: 2, message: expect.stringContaining("gone.db") }]);
    expect(existsSync(`${dir}/gone.db`)).toBe(false);
  });
});

describe("quick fixes", () => {
  async function openDogz(capabilities = {}) {
    const editor = await startEditor(kennelProject(), { capabilities });
    await editor.open(DOG, dogz);
    await soon(() => editor.rules(DOG)).toEqual(["db-table-missing"]);
    const uri = editor.uri(DOG);
    const fixesAt = (marked, { only = undefined, textDocument = { uri } } = {}) =>
      editor.request("textDocument/codeAction", {
        textDocument,
        range: rangeOf(dogz, marked),
        context: { diagnostics: [], only },
      });
    return { editor, uri, fixesAt };
  }

  test("mend the text, and are not offered elsewhere, for another kind or in what is no file", async () => {
    const { editor, uri, fixesAt } = await openDogz();
    const [fix] = await fixesAt("OGZ");
    expect(fix).toMatchObject({ title: "Change to DOGS", kind: "quickfix", isPreferred: true });
    expect(TextDocument.applyEdits(TextDocument.create(uri, "", 1, dogz), fix.edit.changes[uri])).toBe(kennel[DOG]);

    expect(await fixesAt("DOG_NAME")).toEqual([]);
    expect(await fixesAt("OGZ", { only: ["refactor"] })).toEqual([]);
    const textDocument = { uri: "untitled:one", languageId: "typescript", version: 1, text: dogz };
    await editor.notify("textDocument/didOpen", { textDocument });
    expect(await fixesAt("OGZ", { textDocument })).toEqual([]);
  });

  test("carry the document's version for an editor that can check it", async () => {
    const { uri, fixesAt } = await openDogz({ workspace: { workspaceEdit: { documentChanges: true } } });
    const [fix] = await fixesAt("OGZ");
    expect(fix.edit.documentChanges[0].textDocument).toEqual({ uri, version: 1 });
  });
});

describe("the custom requests", () => {
  test("DDL comes in a dialect of the editor's choice", async () => {
    const editor = await startEditor(tempProject({ "product.ts": shop("")["src/product.ts"] }));
    const [{ id: unit }] = await editor.request("entityLens/units");
    await expect(editor.request("entityLens/ddl", { unit })).rejects.toThrow("no dialect");
    expect(await editor.request("entityLens/ddl", { unit, dialect: "mysql" })).toEqual({
      text: expect.stringContaining("CREATE TABLE `products`"),
      omissions: 1,
    });
  });

  test("a workspace opens and tests no database until it is trusted", async () => {
    const dir = kennelProject({ [DOG]: dogz });
    const editor = await startEditor(dir, { initializationOptions: { trusted: false } });
    const states = () => editor.sent("entityLens/connectionsChanged").map(({ connections }) => connections[0].state);
    await soon(states).toEqual(["offered"]);
    const tested = (name) => editor.request("entityLens/testConnection", { url: `sqlite:${dir}/${name}` });
    await expect(tested("kennel.sqlite")).rejects.toThrow("until you trust");
    await editor.request("entityLens/setEditorState", { trusted: true, savedConnections: [] });
    await soon(() => editor.rules(DOG)).toEqual(["db-table-missing"]);
    await soon(() => states().at(-1)).toBe("connected");
    expect((await tested("src/../kennel.sqlite")).tables).toBeGreaterThan(0);
    expect((await tested("package.json")).error).toContain("not a SQLite database");
  });

  test("edits say once that units changed, and nothing of connections", async () => {
    const editor = await startEditor(kennelProject({ [DOG]: dogz }));
    await soon(() => editor.rules(DOG)).toEqual(["db-table-missing"]);
    const [unit] = await editor.request("entityLens/units");
    const announced = editor.sent("entityLens/connectionsChanged").length;
    await editor.open(DOG);
    await editor.edit(DOG, { text: `\n${dogz}` });
    await editor.edit(DOG, { text: `\n\n${kennel[DOG]}` });
    await soon(() => editor.rules(DOG)).toEqual([]);

    const entity = { unit: unit.id, uri: editor.uri(DOG), name: "Dog" };
    const location = await editor.request("entityLens/locate", { entity, property: "name" });
    expect(location.range.start).toEqual(rangeOf(`\n\n${kennel[DOG]}`, "name!").start);
    expect(editor.sent("entityLens/unitsChanged")).toHaveLength(1);
    expect(editor.sent("entityLens/connectionsChanged")).toHaveLength(announced);
  });

  test("planning entities follows unsaved text, writes nothing and can be cancelled", async () => {
    const dir = kennelProject();
    runSql(`${dir}/kennel.sqlite`, "CREATE TABLE bones (id integer PRIMARY KEY, dog integer REFERENCES DOGS (DOG_ID))");
    const editor = await startEditor(dir);
    await editor.open(DOG, kennel[DOG].replace("toys!", "bones!"));
    const [{ id }] = await editor.request("entityLens/connections");
    const plan = (tables, ...token) =>
      editor.request("entityLens/planEntities", { connection: id, tables, folder: editor.uri("out") }, ...token);
    const { files, edits } = await plan(["bones"]);
    expect(files).toMatchObject([{ text: expect.stringContaining("dog.dogBones"), exists: false }]);
    expect(edits).toMatchObject([{ uri: editor.uri(DOG), version: 1 }]);
    expect(editor.sent("entityLens/generationProgress")[0]).toEqual({ message: "Reading the project", fraction: 0 });
    expect(existsSync(`${dir}/out`)).toBe(false);
    await expect(plan(["CATS"])).rejects.toThrow(/^(?!Request).*CATS/);
    await expect(plan(["bones"], CancellationToken.Cancelled)).rejects.toThrow("Cancelled.");
  });
});
