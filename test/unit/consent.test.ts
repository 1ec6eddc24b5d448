import { beforeAll, describe, expect, test } from "vitest";
import { runCli } from "../support/cli";
import { startEditor } from "../support/lsp-client";
import { tempProject } from "../support/project";
import { freshDatabase, serverMissing } from "../support/servers";
import { shop, shopSchema } from "../support/shop";
import { soon } from "../support/soon";
import { runSql } from "../support/sqlite";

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
    const { status, stderr } = runCli(tempProject(shop(url)), "check");
    expect(status).toBe(0);
    expect(stderr).toMatch(/^note: .*not opened.*--db.*entity-lens\.json\.\n$/);
    expect(stderr).not.toContain(`:${new URL(url).password}@`);
    expect(runCli(configured(), "check")).toMatchObject({ status: 1, stderr: "" });
  });

  test("is not opened by generate, which reads only --db", () => {
    const dir = tempProject({
      ...shop(url),
      "entity-lens.json": '{ "units": [{ "connection": "sqlite:missing.db" }] }',
    });
    runSql(`${dir}/cats.db`, "CREATE TABLE cats (id integer PRIMARY KEY NOT NULL)");
    const { status, stdout } = runCli(dir, "generate", "--db", "sqlite:cats.db", "--out", "cats");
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
