import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { DOG, kennel, kennelProject } from "../support/kennel";
import { rangeOf, startEditor } from "../support/lsp-client";
import { tempProject } from "../support/project";
import { freshDatabase, serverMissing } from "../support/servers";
import { shop, shopSchema } from "../support/shop";
import { soon } from "../support/soon";

const UPDATE = "Update Entity from Table…";
const MIGRATE = "Create Migration…";
const narrow = kennel[DOG].replace("length: 64", "length: 32");
const applied = (text, edits) => TextDocument.applyEdits(TextDocument.create("", "", 0, text), edits);
const capable = {
  workspace: { applyEdit: true, workspaceEdit: { documentChanges: true, resourceOperations: ["create"] } },
};

async function start({ dog = narrow, sql = "", ...initialize } = {}) {
  const dir = kennelProject({ [DOG]: dog }, sql);
  const editor = await startEditor(dir, initialize);
  await editor.request("entityLens/connections");
  const [{ id: unit }] = await editor.request("entityLens/units");
  const textDocument = { uri: editor.uri(DOG) };
  const actions = () =>
    editor.request("textDocument/codeAction", { textDocument, range: rangeOf(dog, dog), context: { diagnostics: [] } });
  return {
    ...editor,
    dir,
    unit,
    entity: { unit, uri: editor.uri(DOG), name: "Dog" },
    actions,
    async run(title) {
      const { command } = (await actions()).find((action) => action.title === title);
      await editor.request("workspace/executeCommand", command);
      return editor.sent("workspace/applyEdit").at(-1).edit.documentChanges;
    },
  };
}

describe("quick fixes for drift", () => {
  test.each([
    [
      "runs them itself",
      { initializationOptions: { commands: ["entityLens.updateEntity", "entityLens.createMigration"] } },
      [UPDATE, MIGRATE],
    ],
    ["applies edits and creates files", { capabilities: capable }, [UPDATE, MIGRATE]],
    ["only applies edits", { capabilities: { workspace: { applyEdit: true } } }, [UPDATE]],
    ["does neither", {}, []],
  ])("come after the code fixes, for an editor that %s", async (_, initialize, titles) => {
    const all = await (await start(initialize)).actions();
    const actions = all.filter(({ title }) => !/^(Disable|Explain) /.test(title));
    const codeFixes = actions.filter(({ edit }) => edit);
    expect(codeFixes.length).toBeGreaterThan(0);
    expect(actions.slice(codeFixes.length).map(({ title }) => title)).toEqual(titles);
  });

  test("update the entity in a plain editor", async () => {
    const editor = await start({ capabilities: capable });
    const [{ edits }] = await editor.run(UPDATE);
    expect(applied(narrow, edits)).toBe(kennel[DOG]);
    expect(editor.sent("window/showMessage")).toEqual([{ type: 3, message: "Updated Dog." }]);
  });

  test("create a migration that loses nothing in a plain editor", async () => {
    const editor = await start({ capabilities: capable, dog: kennel[DOG], sql: "ALTER TABLE DOGS ADD AGE integer" });
    const [create, { edits }] = await editor.run(MIGRATE);
    expect(create).toEqual({ kind: "create", uri: expect.stringMatching(/src\/migrations\/\d+-UpdateSchema\.ts$/) });
    expect(edits[0].newText).toMatch(/^\s*\/\/.*AGE/m);
    expect(editor.sent("window/showMessage")).toMatchObject([{ message: expect.stringMatching(/Commented out.*AGE/) }]);
  });
});

describe("requests", () => {
  test("find the entity at a position, decorators included", async () => {
    const dog = `${kennel[DOG]}\n@Entity("pups")\nexport class Pup {\n  @PrimaryGeneratedColumn() id!: number;\n}\n`;
    const editor = await start({ dog });
    const namesAt = async (text) => {
      const params = { uri: editor.uri(DOG), position: rangeOf(dog, text).start };
      return (await editor.request("entityLens/entitiesAt", params)).map(({ name }) => name);
    };
    expect(await namesAt("toys!")).toEqual(["Dog"]);
    expect(await namesAt('"pups"')).toEqual(["Pup"]);
    expect(await namesAt("import")).toEqual(["Dog", "Pup"]);
  });

  test("know an entity by one key, when its variable has another name", async () => {
    const dog = `import { EntitySchema } from "typeorm";
export const DogSchema = new EntitySchema({
  name: "Dog",
  tableName: "DOGS",
  columns: {
    id: { type: "integer", name: "DOG_ID", primary: true, generated: true },
    name: { type: "varchar", name: "DOG_NAME", length: 32 },
  },
});`;
    const { request, entity } = await start({ dog });
    const [{ id: connection }] = await request("entityLens/connections");
    const mappings = await request("entityLens/tableMappings", { connection });
    expect(mappings.find(({ table }) => table.name === "DOGS").entities).toEqual([entity]);
    expect(await request("entityLens/locate", { entity })).toMatchObject({ uri: entity.uri });
    const { left } = await request("entityLens/planEntityUpdate", { entity });
    expect(left).toContainEqual(expect.stringMatching(/varchar\(32\).*varchar\(64\)/));
    await expect(request("entityLens/planRepository", { entity })).rejects.toThrow("Dog is an EntitySchema");
  });

  test("have nothing to do when code and database agree", async () => {
    const { request, entity, unit } = await start({ dog: kennel[DOG] });
    expect(await request("entityLens/planEntityUpdate", { entity })).toEqual({
      files: [],
      done: [],
      left: [],
      stale: false,
    });
    expect(await request("entityLens/planMigration", { unit })).not.toHaveProperty("file");
  });

  test("plan a migration by the user's choices, and write nothing", async () => {
    const editor = await start({ dog: kennel[DOG].replace("DOG_NAME", "DOG_TITLE") });
    const plan = (choices) => editor.request("entityLens/planMigration", { unit: editor.unit, ...choices });
    const { renames, ...first } = await plan({ name: "call it title", folder: editor.uri("db") });
    expect(first).toMatchObject({ hasFolder: false, withheld: [] });
    expect(first.file.uri).toMatch(/\/db\/\d+-CallItTitle\.ts$/);
    expect(renames).toMatchObject([{ kind: "column", from: "DOGS.DOG_NAME", to: "DOG_TITLE", applied: true }]);
    const apart = { renames: { [renames[0].id]: false } };
    expect((await plan(apart)).withheld).toEqual([expect.stringContaining("DOG_NAME")]);
    expect((await plan({ ...apart, allowDataLoss: true })).withheld).toEqual([]);
    expect(existsSync(`${editor.dir}/db`)).toBe(false);
  });

  test("are refused without trust", async () => {
    const { request, entity, unit } = await start({ initializationOptions: { trusted: false } });
    await expect(request("entityLens/planEntityUpdate", { entity })).rejects.toThrow("trust");
    await expect(request("entityLens/planMigration", { unit })).rejects.toThrow("trust");
  });
});

describe.skipIf(serverMissing("postgres"))("a server's schema", () => {
  test.each([
    ["at an interval", 1],
    ["when the editor asks", 0],
  ])("is checked %s", async (_, schemaCheckInterval) => {
    const database = await freshDatabase("postgres");
    await database.run(shopSchema);
    const editor = await startEditor(tempProject(shop(database.url)), { initializationOptions: { consents: {} } });
    const [{ id, units }] = await editor.request("entityLens/connections");
    await expect(editor.request("entityLens/planMigration", { unit: units[0] })).rejects.toThrow("is not connected");
    const state = { trusted: true, savedConnections: [], consents: { [id]: true }, schemaCheckInterval };
    await editor.request("entityLens/setEditorState", state);
    await soon(() => editor.rules("src/product.ts")).toContain("db-column-missing");
    await database.run("ALTER TABLE products RENAME title TO titel");
    if (schemaCheckInterval === 0) await editor.request("entityLens/checkServers");
    await soon(() => editor.rules("src/product.ts")).toEqual([]);
  });
});
