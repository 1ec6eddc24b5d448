import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { runSql } from "../support/sqlite";
import { skipsWithoutBrowser } from "./harness/browser.mjs";
import { useInstalledExtension } from "./harness/fixture.mjs";
import { createKennel, kennel, schema, tempFolder, writeFiles } from "./harness/kennel.mjs";
import { keptByEditor } from "./harness/kept.mjs";

const skipped = skipsWithoutBrowser("the tests of waking and trust");

/** The ids of the language servers that this suite's VS Code started. */
function languageServers(ui) {
  const processes = execFileSync("ps", ["-A", "-ww", "-o", "pid=,pgid=,args="], { encoding: "utf8" }).split("\n");
  return processes
    .map((line) => line.trim().split(/\s+/))
    .filter(([, group, ...args]) => Number(group) === ui.processGroup && /entity-lens.*server\.js/.test(args.join(" ")))
    .map(([pid]) => Number(pid));
}

describe.skipIf(skipped)("waking", () => {
  const open = useInstalledExtension();
  let dir, ui;

  test("sleeps in a workspace with no ORM", async () => {
    dir = tempFolder({
      "package.json": JSON.stringify({ name: "site", keywords: ["typeorm"] }),
      "index.ts": "export const answer = 42;\n",
      "node_modules/tool/package.json": kennel["package.json"],
    });
    ui = await open(dir);
    await ui.open("index.ts");
    await ui.run("Developer: Show Running Extensions");
    await ui.page.locator(".runtime-extensions-editor .extension", { hasText: /Entity Lens.*Activation/s }).waitFor();
    await ui.run("View: Close All Editors");
    expect(languageServers(ui)).toEqual([]);
    expect(await ui.statusItem.count()).toBe(0);
    expect(await ui.activityIcon.count()).toBe(0);
  });

  test("wakes when an ORM is added, and says what to do next", async () => {
    writeFiles(dir, { "package.json": kennel["package.json"] });
    await ui.activityIcon.click();
    await ui.pane("Data Sources").getByRole("button", { name: "Add Connection…" }).last().waitFor();
    await ui.pane("Entities").getByText("This workspace has no entity").waitFor();
    await expect.poll(() => ui.statusItem.innerText()).toContain("No database");
    expect(languageServers(ui)).toHaveLength(1);
  });

  test("leads to the walkthrough, whose pictures take the theme's colours", async () => {
    await ui.pane("Data Sources").getByText("The walkthrough", { exact: true }).click();
    const picture = ui.page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
    // The page's content policy drops a picture's own style sheet, and all of it is then black.
    const fillOf = (shape) =>
      picture
        .locator(shape)
        .first()
        .evaluate((it) => globalThis.getComputedStyle(it).fill);
    expect(await fillOf("svg text")).not.toBe(await fillOf("svg rect"));
  });

  test("checks the first entities against the added connection that they were generated from", async () => {
    runSql(join(dir, "first.db"), "CREATE TABLE cats (id INTEGER PRIMARY KEY NOT NULL, name TEXT NOT NULL)");
    await ui.pane("Data Sources").getByRole("button", { name: "Add Connection…" }).last().click();
    await ui.addSqlite("first.db");
    await ui.treeItem("Data Sources", "cats").waitFor();
    await ui.pane("Entities").getByRole("button", { name: "Generate Entities from Tables…" }).last().click();
    await ui.quickRow("cats").waitFor();
    await ui.quickInput.getByRole("button", { name: "OK" }).click();
    await ui.quickRow("src/entities").click();
    await ui.page.locator(".bulk-edit-panel").getByRole("button", { name: "Apply" }).click();
    await ui.treeItem("Entities", /^Cat, cats/).waitFor();
    await ui.run("Problems: Focus on Problems View");
    runSql(join(dir, "first.db"), "ALTER TABLE cats DROP COLUMN name");
    await expect.poll(() => ui.problems("db-column-missing").count()).toBe(1);
  });

  test("comes back after the server crashes", async () => {
    const [crashed] = languageServers(ui);
    process.kill(crashed, "SIGKILL");
    await expect.poll(() => languageServers(ui).filter((pid) => pid !== crashed)).toHaveLength(1);
    await ui.treeItem("Data Sources", "cats").waitFor();
    runSql(join(dir, "first.db"), "ALTER TABLE cats ADD COLUMN name TEXT NOT NULL DEFAULT ''");
    await expect.poll(() => ui.problems().count()).toBe(0);
  });

  test("wakes in a monorepo, and asks which unit an added connection is for", async () => {
    dir = tempFolder({ "README.md": "" });
    for (const name of ["north", "south"]) {
      const manifest = kennel["package.json"].replace("kennel", name);
      writeFiles(join(dir, "apps", name), { ...kennel, "package.json": manifest });
      runSql(join(dir, "apps", name, "kennel.sqlite"), schema);
    }
    runSql(join(dir, "spare.db"), `${schema} ALTER TABLE DOGS RENAME COLUMN DOG_NAME TO CALL_NAME;`);
    ui = await open(dir);
    await expect.poll(() => ui.statusItem.innerText()).toContain("2 databases");
    await ui.run("Problems: Focus on Problems View");
    await ui.run("Entity Lens: Add Connection…");
    await ui.addSqlite("spare.db");
    // The list of files, which has such a row too, stays until this one replaces it.
    await ui.quickInput.getByText("Check which entities").waitFor();
    await ui.quickRow("apps/south").click();
    await ui.quickInput.getByRole("button", { name: "OK" }).click();
    await ui.page.locator(".markers-panel .monaco-list-row", { hasText: "apps/south" }).waitFor();
    await expect.poll(() => ui.problems("db-column-missing").count()).toBe(1);
  });

  test("takes the connection back from the unit, and lends it another unit's", async () => {
    async function askedForTheUnit() {
      await ui.page.keyboard.press("Escape");
      await ui.treeItem("Entities", /south/).click({ button: "right", position: { x: 90, y: 10 } });
      await ui.chooseFromMenu("Assign Connection…");
      await ui.quickRow("apps/north").waitFor();
      return ui.quickInput.getByPlaceholder("Check these entities against").isVisible();
    }
    async function assign(choice) {
      // While the tree refreshes, a row's menu may run its command without the row, which then asks another question.
      await expect.poll(askedForTheUnit).toBe(true);
      await ui.quickRow(choice).click();
    }
    await assign("Take It Back");
    await ui.statusItem.getByText("3 databases").waitFor();
    await expect.poll(() => ui.problems().count()).toBe(0);
    await assign("apps/north");
    await ui.statusItem.getByText("2 databases").waitFor();
  });
});

describe.skipIf(skipped)("an untrusted workspace", () => {
  const guarded = [
    ...["addConnection", "editConnection", "testConnection", "removeConnection", "assignConnection", "enterPassword"],
    ...["connect", "disconnect", "allowWriting", "openData", "newSqlConsole", "runSql", "chooseSqlConnection"],
  ];
  // A user's own key runs a command that the palette and the menus hide.
  const keyOf = (index) => String.fromCharCode(97 + index);
  const keybindings = guarded.map((name, index) => ({ key: `f7 ${keyOf(index)}`, command: `entityLens.${name}` }));
  let dir, ui;
  beforeAll(() => {
    dir = createKennel();
    const args = { connection: `sqlite:${join(dir, "kennel.sqlite")}` };
    keybindings.push({ key: "f7 y", command: "entityLens.showDiagram", args });
  });
  const open = useInstalledExtension({ workspaceTrust: true, keybindings });

  test("is checked without its database", async () => {
    const dog = kennel["src/entities/dog.ts"].replace("DOGS", "DOGZ").replace("toy.dog", "toy.name");
    writeFiles(dir, { "src/entities/dog.ts": dog });
    ui = await open(dir);
    await ui.run("Problems: Focus on Problems View");
    await ui.activityIcon.click();
    await ui.problems("inverse-side-not-a-relation").first().waitFor();
    await ui.pane("Data Sources").getByText("this workspace is not trusted").waitFor();
    expect(await ui.problems("db-table-missing").count()).toBe(0);
  });

  test("refuses every command that would reach a database", async () => {
    for (const index of guarded.keys()) {
      for (const key of ["F7", keyOf(index)]) await ui.page.keyboard.press(key);
      if (index === 0) await ui.notifications.getByText("until you trust this workspace").waitFor();
    }
    // Equal notifications become one, so only the log tells the commands apart.
    const unrefused = ({ disk }) =>
      guarded.filter((name) => !new RegExp(`entityLens\\.${name} .*until you trust`).test(disk));
    await expect.poll(() => keptByEditor(ui).then(unrefused)).toEqual([]);
    expect(await ui.quickInput.isVisible()).toBe(false);
    expect(await ui.page.locator(".tab").count()).toBe(0);
    expect(await ui.treeItem("Data Sources").allInnerTexts()).toEqual([expect.stringContaining("not opened")]);
  });

  test("draws no diagram of the database", async () => {
    for (const key of ["F7", "y"]) await ui.page.keyboard.press(key);
    const diagram = ui.page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
    await diagram.getByText("until you trust this workspace").waitFor();
    expect(await diagram.locator("body").innerText()).not.toContain("DOGS");
  });

  test("connects once it is trusted", async () => {
    await ui.trustWorkspace();
    await expect.poll(() => ui.problems("db-table-missing").count()).toBe(1);
  });
});
