import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { Consents } from "../../client/src/connections/consents";
import { startEditor } from "../support/lsp-client";
import { tempProject } from "../support/project";
import { freshDatabase, serverMissing } from "../support/servers";
import { shop, shopSchema } from "../support/shop";
import { runSql } from "../support/sqlite";

const run = (cwd, ...args) => spawnSync(process.execPath, [resolve("dist/cli.js"), ...args], { cwd, encoding: "utf8" });
const soon = (read) => expect.poll(read, { timeout: 30_000 });
const PRODUCT = "src/product.ts";

describe.skipIf(serverMissing("postgres"))("a database server", () => {
  let url, id;
  const configured = () =>
    tempProject({ ...shop(url), "entity-lens.json": JSON.stringify({ units: [{ connection: url }] }) });
  const connections = (editor) => editor.request("entityLens/connections");

  beforeAll(async () => {
    const database = await freshDatabase("postgres");
    await database.run(shopSchema);
    url = database.url;
    const { username, host, pathname } = new URL(url);
    id = `postgres:${username}@${host}${pathname}`;
    return database.drop;
  }, 120_000);

  test("is only mentioned by the CLI when discovered, and opened when configured", () => {
    const { status, stderr } = run(tempProject(shop(url)), "check");
    expect(status).toBe(0);
    expect(stderr).toMatch(/^note: .*not opened.*--db.*entity-lens\.json\.\n$/);
    expect(stderr).not.toContain(`:${new URL(url).password}@`);
    expect(run(configured(), "check")).toMatchObject({ status: 1, stderr: "" });
  });

  test("is not opened by generate, which reads only --db", () => {
    const dir = tempProject({
      ...shop(url),
      "entity-lens.json": '{ "units": [{ "connection": "sqlite:missing.db" }] }',
    });
    runSql(`${dir}/cats.db`, "CREATE TABLE cats (id integer PRIMARY KEY NOT NULL)");
    const { status, stdout } = run(dir, "generate", "--db", "sqlite:cats.db", "--out", "cats");
    expect({ status, stdout }).toEqual({ status: 0, stdout: expect.stringMatching(/^cats.cat\.ts\n$/i) });
  });

  test("opens in the editor only with trust and consent for that very address", async () => {
    const editor = await startEditor(configured(), { initializationOptions: { consents: {} } });
    const after = async (consents, trusted = true) => {
      await editor.request("entityLens/setEditorState", { trusted, savedConnections: [], consents });
      return connections(editor);
    };
    expect(await connections(editor)).toMatchObject([{ id, state: "offered", consent: "unasked" }]);
    expect(await after({ [`${id}_other`]: true })).toMatchObject([{ state: "offered", consent: "unasked" }]);
    expect(await after({ [id]: true }, false)).toMatchObject([{ state: "offered" }]);
    expect(await after({ [id]: true })).toMatchObject([{ state: "connected", consent: "given" }]);
    await soon(() => editor.rules(PRODUCT)).toEqual(["db-column-missing"]);
    expect(await after({ [id]: false })).toMatchObject([{ state: "offered", consent: "refused" }]);
    await soon(() => editor.rules(PRODUCT)).toEqual([]);
    expect(editor.sent("window/showMessageRequest")).toEqual([]);
    expect(JSON.stringify(editor.sent("entityLens/connectionsChanged"))).not.toContain(`:${new URL(url).password}@`);
  });

  test("is asked about once in a plain LSP editor, and stays closed without a yes", async () => {
    const editor = await startEditor(configured());
    await soon(() => connections(editor)).toMatchObject([{ state: "offered", consent: "refused" }]);
    expect(editor.sent("window/showMessageRequest")).toHaveLength(1);
  });
});

test("the editor gets DDL in a dialect of its choice", async () => {
  const editor = await startEditor(tempProject({ [PRODUCT]: shop("")[PRODUCT] }));
  const [{ id: unit }] = await editor.request("entityLens/units");
  await expect(editor.request("entityLens/ddl", { unit })).rejects.toThrow("no dialect");
  expect(await editor.request("entityLens/ddl", { unit, dialect: "mysql" })).toEqual({
    text: expect.stringContaining("CREATE TABLE `products`"),
    omissions: 1,
  });
});

describe("stored answers", () => {
  const stored = (value) => new Consents({ get: () => value, update: async (_key, next) => void (value = next) });

  // Users have this on disk. Never change it; add a case for a later format.
  test("open from format 1", async () => {
    const consents = stored({ version: 1, answers: { "postgres:me@db:5432/a": true } });
    await consents.set("postgres:me@db:5432/b", false);
    expect(consents.all()).toEqual({ "postgres:me@db:5432/a": true, "postgres:me@db:5432/b": false });
  });

  test("allow nothing from a later format, and never overwrite it", () => {
    const consents = stored({ version: 2, answers: { a: true } });
    expect(consents.all()).toEqual({});
    expect(() => consents.set("a", true)).toThrow("newer Entity Lens");
  });
});
