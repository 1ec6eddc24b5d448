// "Open Data" in the packaged extension, on a real PostgreSQL and a SQLite file. The tests run in order.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { planner, plannerRows } from "../support/planner";
import { freshDatabase, privateServer, serverMissing } from "../support/servers";
import { runSql } from "../support/sqlite";
import { skipsWithoutBrowser } from "./harness/browser.mjs";
import { useInstalledExtension } from "./harness/fixture.mjs";
import { kennel, tempFolder } from "./harness/kennel.mjs";
import { root } from "./harness/paths.mjs";

const HTML = `<img src=x onerror=alert(1)> O'Hara "Jr"`;
const PETS = `CREATE TABLE "Pet ""<b>""" (id integer PRIMARY KEY, "<i>'name" text, photo blob);
  INSERT INTO "Pet ""<b>""" VALUES (9007199254740993, '${HTML.replace("'", "''")}', x'00ff'), (9007199254740992, '=1+2', NULL);
  WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 300)
  INSERT INTO "Pet ""<b>""" SELECT i, 'Pet ' || i, NULL FROM n;`;

describe.skipIf(skipsWithoutBrowser("the rows") || serverMissing("postgres"))("Open Data", () => {
  const open = useInstalledExtension({ workspaceTrust: true });
  let server, database, dir, ui, view;
  const button = (name) => view.getByRole("button", { name, exact: true });
  const form = () => view.getByRole("form");
  const field = (name) => form().getByLabel(name, { exact: true });
  const cell = (name) => view.getByRole("gridcell", { name, exact: true });
  const column = (at) => view.locator(`.body .row > :nth-child(${at + 2})`).allInnerTexts();
  const path = () => view.getByRole("navigation").getByRole("listitem").allInnerTexts();
  const stored = async (id) => (await database.query(`SELECT * FROM task WHERE id = ${id}`))[0];

  async function submit(name) {
    await button(name).click();
    await button("Run and Commit").click();
  }

  beforeAll(async () => {
    server = await privateServer("postgres", []);
    database = await freshDatabase("postgres", server);
    dir = tempFolder({
      ...planner,
      "package.json": kennel["package.json"],
      "tsconfig.json": kennel["tsconfig.json"],
      "sources.ts": `import { DataSource } from "typeorm";
export const main = new DataSource({ type: "postgres", url: "${database.url}", entities: ["src/*.ts"] });
export const local = new DataSource({ type: "better-sqlite3", database: "local.sqlite", entities: [] });`,
    });
    const ddl = execFileSync(process.execPath, [join(root, "dist/cli.js"), "ddl", dir, "--unit", "main"]);
    await database.run(`${ddl}${plannerRows} UPDATE manager SET name = '<b>Mira</b>' WHERE id = 1`);
    runSql(join(dir, "local.sqlite"), PETS);
    ui = await open(dir);
    view = ui.page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
  });
  afterAll(() => server?.stop());

  test("waits for trust, and asks before it connects", async () => {
    await ui.activityIcon.click();
    const project = ui.treeItem("Entities", /^Project/);
    await project.hover();
    const action = project.getByRole("button", { name: "Open Data" });
    expect(await action.getAttribute("aria-disabled")).toBe("true");
    await ui.trustWorkspace();
    await ui.statusItem.getByText("1 of 2 databases").waitFor();
    await ui.run("Entity Lens: Open Data");
    await ui.quickRow("Project").click();
    await ui.quickRow("127.0.0.1").click();
    await expect.poll(() => column(1)).toEqual(["Vega", "Lyra"]);
  });

  test("walks from a project to its tasks, with counts and a breadcrumb", async () => {
    await cell("Vega").dblclick();
    await button("Managers 2").click();
    await expect.poll(() => column(1)).toEqual(["<b>Mira</b>", "Noor"]);
    await button("Related").click();
    await button("Developers 3").click();
    await cell("<b>Mira</b> 1").first().waitFor();
    expect(await view.locator("b").count()).toBe(0);
    await button("Related").click();
    await button("Tasks 4").click();
    await expect.poll(() => column(1)).toEqual(["Plan", "Build", "Test", "Ship"]);
    expect(await path()).toEqual(["Project (Vega)", "Managers (all)", "Developers (all)", "Tasks"]);
  });

  test("makes a form of the entity, which is read-only at first", async () => {
    await cell("Build").dblclick();
    await form().getByText("One line, as it appears on the board.").waitFor();
    expect([await field("Title").isEditable(), await button("New").isEnabled()]).toEqual([false, false]);
    await button("Allow Writing…").click();
    await ui.page.locator(".monaco-dialog-box").getByRole("button", { name: "Allow Writing", exact: true }).click();
    await form().getByText("listeners, subscribers and transformers do not run").waitFor();
    await form().getByRole("group", { name: "Effort" }).getByLabel("Planned hours").waitFor();
    expect(await field("Priority").locator("option").allInnerTexts()).toEqual(["Low", "Normal", "High"]);
    expect([await field("Title").isEditable(), await field("Version").isEditable()]).toEqual([true, false]);
  });

  test("keeps what was typed when a save fails", async () => {
    await field("Title").fill("Plan");
    await field("Status").selectOption("doing");
    await field("Assignee").fill("oka");
    await view.getByRole("option", { name: "Ben Okafor" }).click();
    await submit("Save…");
    await form().getByRole("alert").getByText("duplicate key").waitFor();
    await cell("Ship").dblclick();
    await button("Keep Editing").click();
    expect([await field("Title").inputValue(), await field("Assignee").inputValue()]).toEqual([
      "Plan",
      "Ben Okafor (2)",
    ]);
  });

  test("shows the SQL first, and reports a concurrent change", async () => {
    await field("Title").fill(HTML);
    await button("Save…").click();
    await button("Run and Commit").hover();
    // The second half of a double click runs nothing.
    await ui.page.mouse.down({ clickCount: 2 });
    await ui.page.mouse.up({ clickCount: 2 });
    const review = await view.getByRole("region", { name: "SQL to run" }).innerText();
    expect(review).toMatch(/UPDATE .*"task"\s+SET "title" = \$1,.*"version" = "version" \+ 1/s);
    expect(review).toContain("<img src=x");
    await database.run("UPDATE task SET priority = '3', version = 2 WHERE id = 2");
    await button("Run and Commit").click();
    await form().getByText("Someone changed this row").waitFor();
    expect(await stored(2)).toMatchObject({ title: "Build", version: 2 });
    await button("Load It and Keep My Changes").click();
    await submit("Save…");
    await cell(HTML).waitFor();
    expect(await stored(2)).toMatchObject({ title: HTML, status: "doing", priority: "3", assigneeId: 2, version: 3 });
    expect(await view.locator("img").count()).toBe(0);
  });

  test("creates a row under the one that it came from, and deletes it softly", async () => {
    await button("Developers").click();
    await cell("Chen").dblclick();
    await button("Tasks 1").click();
    await button("New").click();
    await button("Create…").click();
    await form().getByText("A value is required.").waitFor();
    expect(await field("Priority").locator(":checked").innerText()).toBe("default: Normal");
    await field("Title").fill("=SUM(A1)");
    await submit("Create…");
    await form().getByText("Created.").waitFor();
    await expect.poll(() => column(1)).toEqual(["Ship", "=SUM(A1)"]);
    await submit("Delete…");
    await expect.poll(() => column(1)).toEqual(["Ship"]);
    expect(await stored(7)).toMatchObject({ assigneeId: 3, deletedAt: expect.any(Date), version: 2 });
    await view.getByLabel("Show deleted").check();
    await expect.poll(() => column(1)).toEqual(["Ship", "Drop", "=SUM(A1)"]);
  });

  test("pages, sorts, filters and exports a table whose names and values stay text", async () => {
    await ui.run("View: Close All Editors");
    await ui.expand("Data Sources", /^local\.sqlite/);
    await ui.clickRowButton(ui.treeItem("Data Sources", /^Pet/), "Open Data");
    await view.getByText("1–100 of 302").waitFor();
    await button("Last page").click();
    const last = ["9007199254740992", "=1+2", "NULL", "9007199254740993", HTML, "0x00ff"];
    await expect.poll(() => view.getByRole("gridcell").allInnerTexts()).toEqual(last);
    await view.getByRole("columnheader", { name: "<i>'name" }).click();
    await expect.poll(async () => (await column(1)).slice(0, 3)).toEqual([HTML, "=1+2", "Pet 1"]);
    expect([await path(), await view.locator("img, b, i").count()]).toEqual([['Pet "<b>"'], 0]);

    await button("Add Filter").click();
    await view.locator("[aria-label=Value]:focus").fill("=");
    await view.getByText("1–2 of 2").waitFor();
    await button("Export").click();
    await button("CSV…").click();
    await expect.poll(() => ui.quickInput.locator("input[type=text]").inputValue()).toContain("Pet_b_.csv");
    await ui.quickInput.getByRole("button", { name: "OK" }).click();
    const file = join(dir, "Pet_b_.csv");
    await expect
      .poll(() => existsSync(file) && readFileSync(file, "utf8").split("\r\n").slice(1))
      .toEqual([`9007199254740993,"${HTML.replaceAll('"', '""')}",0x00ff`, "9007199254740992,'=1+2,", ""]);
  });
});
