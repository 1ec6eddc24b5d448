// The SQL console of the packaged extension, on a real PostgreSQL and a SQLite file. The tests run in order.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { freshDatabase, privateServer, serverMissing } from "../support/servers";
import { runaway } from "../support/sql-databases";
import { runSql } from "../support/sqlite";
import { skipsWithoutBrowser } from "./harness/browser.mjs";
import { useInstalledExtension } from "./harness/fixture.mjs";
import { tempFolder } from "./harness/kennel.mjs";

const HTML = "<img src=x onerror=alert(1)>";
const SCHEMA = `CREATE TABLE "Pet ""<b>""" (id bigint PRIMARY KEY, "<i>name" text);
  INSERT INTO "Pet ""<b>""" VALUES (9007199254740993, '${HTML}'), (2, '=1+2'), (3, 'O''Hara "Jr"');`;
const PETS = '"Pet ""<b>"""';

describe.skipIf(skipsWithoutBrowser("the SQL console") || serverMissing("postgres"))("the SQL console", () => {
  const settings = { "entityLens.sqlConsole.maxRows": 50, "editor.editContext": false };
  const open = useInstalledExtension({ workspaceTrust: true, settings });
  let server, database, dir, ui, results;
  const status = (name) => ui.page.locator(`.statusbar-item[id$="entityLens.${name}"]`);
  const dialogButton = (name) => ui.page.locator(".monaco-dialog-box").getByRole("button", { name, exact: true });
  const countPets = async () => Number((await database.query(`SELECT count(*) FROM ${PETS}`))[0].count);

  async function write(text) {
    await ui.editor.click({ position: { x: 400, y: 8 } });
    await ui.page.keyboard.press("ControlOrMeta+a");
    await ui.page.keyboard.insertText(text);
  }

  async function run(text, { selected = false } = {}) {
    await write(text);
    if (selected) await ui.page.keyboard.press("ControlOrMeta+a");
    await ui.page.keyboard.press("ControlOrMeta+Enter");
  }

  async function allowWriting() {
    await results.getByRole("button", { name: "Allow Writing…" }).click();
    await dialogButton("Allow Writing").click();
    await results.getByText("Writing is now allowed").waitFor();
  }

  beforeAll(async () => {
    server = await privateServer("postgres", []);
    database = await freshDatabase("postgres", server);
    await database.run(SCHEMA);
    dir = tempFolder({
      "package.json": JSON.stringify({ name: "pets", dependencies: { typeorm: "1.1.4" } }),
      "sources.ts": `import { DataSource } from "typeorm";
export const main = new DataSource({ type: "postgres", url: "${database.url}" });
export const local = new DataSource({ type: "better-sqlite3", database: "local.sqlite" });`,
      "queries.sql": "SELECT 1",
    });
    runSql(join(dir, "local.sqlite"), SCHEMA);
    ui = await open(dir);
    results = ui.page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
  });
  afterAll(() => server?.stop());

  test("is not offered until the workspace is trusted", async () => {
    await ui.open("queries.sql");
    await ui.statusItem.locator(".codicon-workspace-untrusted").waitFor();
    await ui.page.locator('.editor-actions [aria-label^="Run SQL Statement"][aria-disabled=true]').waitFor();
    expect(await status("sqlConnection").count()).toBe(0);
    await ui.trustWorkspace();
    await ui.open("queries.sql");
    await status("sqlConnection").getByText("choose a connection").waitFor();
  });

  test("runs the statement at the cursor, and names and values stay text", async () => {
    await run(`DELETE FROM ${PETS}; SELECT * FROM ${PETS} ORDER BY id DESC`);
    await ui.quickRow(database.name).click();
    await expect
      .poll(() => results.getByRole("gridcell").allInnerTexts())
      .toEqual(["9007199254740993", HTML, "3", `O'Hara "Jr"`, "2", "=1+2"]);
    await results.getByRole("columnheader", { name: "<i>name" }).waitFor();
    expect(await results.locator("img, b, i").count()).toBe(0);

    await results.getByRole("button", { name: "Export CSV" }).click();
    await expect.poll(() => ui.quickInput.locator("input[type=text]").inputValue()).toContain("results.csv");
    await ui.quickInput.getByRole("button", { name: "OK" }).click();
    const file = join(dir, "results.csv");
    await expect.poll(() => existsSync(file) && readFileSync(file, "utf8")).toContain("2,'=1+2");
  });

  test("completes names, with quotes", async () => {
    await write("SELECT * FROM Pe");
    await ui.page.keyboard.press("Control+Space");
    await ui.page.locator(".suggest-widget .monaco-list-row", { hasText: 'Pet "<b>"' }).waitFor();
    await ui.page.keyboard.press("Tab");
    await ui.page.keyboard.type(" p WHERE p.");
    await ui.page.locator(".suggest-widget .monaco-list-row", { hasText: "<i>name" }).click();
    await expect.poll(ui.text).toBe(`SELECT * FROM ${PETS} p WHERE p."<i>name"`);
  });

  test("caps a large result", async () => {
    await run("SELECT generate_series(1, 9000000000)");
    await results.getByText("Only the first 50 rows were fetched").waitFor();
  });

  test("explains that the connection is read-only", async () => {
    await run(`DELETE FROM ${PETS} WHERE id = 2`);
    await results.getByText(`${database.name} is read-only`).waitFor();
  });

  test("keeps writes in a transaction through an error, and shows its place", async () => {
    await allowWriting();
    await status("isolationLevel").click();
    await ui.quickRow("Serializable").click();
    await run(`DELETE FROM ${PETS} WHERE id = 2;\nSELECT nmae FROM ${PETS};\nSELECT 3`, { selected: true });
    await results.getByRole("button", { name: "Line 2, column 8" }).waitFor();
    await ui.page.locator(".squiggly-error").waitFor();
    await status("transaction").getByText("1 uncommitted write").waitFor();
    await status("isolationLevel").getByText("Serializable").waitFor();
    expect(await countPets()).toBe(3);
  });

  test("commits and rolls back from the status bar", async () => {
    await status("commit").click();
    await results.getByText("Committed.").waitFor();
    await run(`DELETE FROM ${PETS}`);
    await status("rollBack").click();
    await results.getByText("Rolled back.").waitFor();
    await expect.poll(() => status("transaction").count()).toBe(0);
    expect(await countPets()).toBe(2);
  });

  test("asks before a statement that cannot be rolled back", async () => {
    await run("VACUUM");
    await ui.page.locator(".monaco-dialog-box").getByText("that cannot be rolled back").waitFor();
    await dialogButton("Run").click();
    await results.getByText("Done.").waitFor();
  });

  test("rolls back when the document closes, and remembers its connection", async () => {
    await run(`DELETE FROM ${PETS}`);
    await status("transaction").waitFor();
    await ui.run("View: Revert and Close Editor");
    await ui.notifications.getByText("rolled back, because its console was closed").waitFor();
    expect(await countPets()).toBe(2);
    await ui.run("Notifications: Clear All Notifications");
    await ui.open("queries.sql");
    await status("sqlConnection").getByText(database.name).waitFor();
  });

  test("cancels a runaway query on SQLite, which ends its transaction", async () => {
    await ui.run("Entity Lens: New SQL Console");
    await ui.quickRow("local.sqlite").click();
    await status("sqlConnection").getByText("local.sqlite").waitFor();
    await run(`DELETE FROM ${PETS}`);
    await allowWriting();
    await run(`DELETE FROM ${PETS}`);
    await status("transaction").waitFor();
    await run(runaway.sqlite);
    await results.getByRole("button", { name: "Cancel" }).click();
    await results.getByText("the only way to stop a statement on SQLite").waitFor();
    await status("transaction").waitFor({ state: "detached" });
  });

  test("keeps the transaction when an untitled console is saved, and says when the server takes it along", async () => {
    await run(`DELETE FROM ${PETS}`);
    await status("transaction").getByText("1 uncommitted write").waitFor();
    await ui.page.keyboard.press("ControlOrMeta+s");
    await expect.poll(() => ui.quickInput.locator("input[type=text]").inputValue()).toContain(dir);
    await ui.answer("Save As", join(dir, "saved.sql"));
    await ui.page.locator(".tab.active", { hasText: "saved.sql" }).waitFor();
    await ui.run("Entity Lens: Restart Server");
    await ui.notifications.getByText(/rolled back, because the (Entity Lens )?server stopped/).waitFor();
    await status("sqlConnection").getByText("local.sqlite").waitFor();
  });
});
