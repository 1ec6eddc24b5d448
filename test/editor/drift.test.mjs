// Drift in the packaged extension, mended in either direction. The tests run in order.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { runSql } from "../support/sqlite";
import { skipsWithoutBrowser } from "./harness/browser.mjs";
import { useInstalledExtension } from "./harness/fixture.mjs";
import { createKennel, kennel, writeFiles } from "./harness/kennel.mjs";

describe.skipIf(skipsWithoutBrowser("the walk through drift"))("drift", () => {
  const open = useInstalledExtension();
  const DOG = "src/entities/dog.ts";
  let dir, database, ui;
  const migrations = () => readdirSync(join(dir, "db")).map((name) => readFileSync(join(dir, "db", name), "utf8"));
  const notice = (hasText) => ui.notifications.filter({ hasText }).waitFor();
  const preview = () => ui.page.locator(".bulk-edit-panel");

  beforeAll(async () => {
    dir = createKennel();
    database = join(dir, "kennel.sqlite");
    ui = await open(dir);
    await ui.run("Problems: Focus on Problems View");
    await ui.open("dog.ts");
    await ui.activityIcon.click();
  });

  test("says when there is nothing to do", async () => {
    await ui.run("Entity Lens: Update Entity from Table…");
    await notice("Dog already matches its table.");
    await ui.run("Entity Lens: Create Migration…");
    await notice("There is nothing to migrate.");
    await ui.run("Notifications: Clear All Notifications");
  });

  test("is shown on its line, with both kinds of fix", async () => {
    runSql(database, "ALTER TABLE DOGS ADD BORN date; ALTER TABLE DOGS ADD GOOD boolean NOT NULL DEFAULT 1");
    await ui.replace("64", "64, nullable: true");
    await ui.problems(/Dog\.name.*db-definition-differs/).waitFor();
    await ui.showQuickFixes("Create Migration…");
    const titles = await ui.page.locator(".action-widget .monaco-list-row.action").allInnerTexts();
    expect(titles.slice(0, 3).map((title) => title.trim())).toEqual([
      expect.stringContaining("Dog.name"),
      "Update Entity from Table…",
      "Create Migration…",
    ]);
  });

  test("previews the update of an entity", async () => {
    await ui.page.keyboard.press("Escape");
    await ui.applyQuickFix("Update Entity from Table…");
    await preview().getByText("born").first().click();
    await ui.page.locator(".editor-instance .line-insert").first().waitFor();
  });

  test("applies the update, and undoes it in one step", async () => {
    await preview().getByRole("button", { name: "Apply" }).click();
    await ui.page.locator(".statusbar-item", { hasText: "Updated Dog" }).waitFor();
    await expect.poll(ui.text).toMatch(/length: 64 }[^]*born!?: [^]*good!?: /);
    await ui.run("View: Focus Active Editor Group");
    await ui.page.keyboard.press("ControlOrMeta+z");
    await expect.poll(ui.text).toContain("nullable: true");
    expect(await ui.text()).not.toMatch(/born|good/);
    await ui.saveAll();
  });

  test("changes nothing when a preview from the Entities view is discarded", async () => {
    await ui.treeItem("Entities", /^Dog, /).click({ button: "right", position: { x: 90, y: 10 } });
    await ui.chooseFromMenu("Update Entity from Table…");
    await preview().getByRole("button", { name: "Discard" }).click();
    await preview().waitFor({ state: "hidden" });
    expect(await ui.page.locator(".tab.dirty").count()).toBe(0);
    expect(await ui.notifications.count()).toBe(0);
  });

  test("offers a likely rename for a migration", async () => {
    writeFiles(dir, { [DOG]: kennel[DOG].replace("DOG_NAME", "DOG_NAME_TEXT") });
    await ui.run("Problems: Focus on Problems View");
    await ui.problems(/DOG_NAME_TEXT.*db-column-missing/).waitFor();
    await ui.open("dog.ts");
    await ui.select("DOG_NAME_TEXT");
    await ui.applyQuickFix("Create Migration…");
    await ui.answer("What does it do?", "Rename name");
    await ui.quickRow("Rename DOGS.DOG_NAME to DOG_NAME_TEXT").waitFor();
    expect(existsSync(join(dir, "db"))).toBe(false);
  });

  test("asks for a folder, and before it drops data", async () => {
    await ui.page.keyboard.press("Enter");
    await ui.answer("It is created", "db");
    await expect.poll(() => ui.page.locator(".monaco-dialog-box").innerText()).toMatch(/can lose data[^]*BORN/);
  });

  test("writes and opens the migration, by default with the drops commented out", async () => {
    await ui.page.keyboard.press("Enter");
    await ui.page.locator(".tab.active", { hasText: "RenameName.ts" }).waitFor();
    expect(migrations()).toEqual([expect.stringMatching(/RENAME COLUMN "DOG_NAME" TO "DOG_NAME_TEXT"/)]);
    expect(migrations()[0]).toMatch(/^\s*\/\/.*DROP COLUMN "BORN"/m);
    expect(await ui.problems(/DOG_NAME_TEXT.*db-column-missing/).count()).toBe(1);
  });

  test("puts the next one beside it, and drops data when told to", async () => {
    const [first] = migrations();
    await ui.run("Entity Lens: Create Migration…");
    await ui.answer("What does it do?", "Trim dogs");
    await ui.quickRow("Rename DOGS.DOG_NAME").click();
    await ui.page.getByRole("button", { name: "Include and Lose Data" }).click();
    await ui.page.locator(".tab.active", { hasText: "TrimDogs.ts" }).waitFor();
    expect(migrations()).toEqual([first, expect.not.stringMatching(/^\s*\/\/.*DROP COLUMN "BORN"/m)]);
  });
});
