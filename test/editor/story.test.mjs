// One sitting with the packaged extension, from opening a project to generating entities. The tests run in order.
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { runSql, SqliteDriver } from "../support/sqlite";
import { skipsWithoutBrowser } from "./harness/browser.mjs";
import { useInstalledExtension } from "./harness/fixture.mjs";
import { createKennel, kennel, writeFiles } from "./harness/kennel.mjs";
import { mappingMistakes, mistakeFile } from "./harness/mistakes.mjs";

const walks = `CREATE TABLE parks (id INTEGER PRIMARY KEY NOT NULL);
CREATE TABLE walks (
  id INTEGER PRIMARY KEY NOT NULL,
  dog_id INTEGER NOT NULL REFERENCES DOGS (DOG_ID),
  park_id INTEGER NOT NULL REFERENCES parks (id)
)`;

describe.skipIf(skipsWithoutBrowser("the walk through the editor"))("a TypeORM project", () => {
  const open = useInstalledExtension();
  let dir, ui;
  const read = (name) => readFileSync(join(dir, name), "utf8");
  const sources = (name) => ui.treeItem("Data Sources", name);
  const accept = () => ui.quickInput.getByRole("button", { name: "OK" }).click();
  const preview = () => ui.page.locator(".bulk-edit-panel");
  const noProblems = () => expect.poll(() => ui.problems().allInnerTexts()).toEqual([]);

  beforeAll(async () => {
    dir = createKennel();
    ui = await open(dir);
    await ui.run("Problems: Focus on Problems View");
  });

  test("is found with its database, without configuration", async () => {
    await expect.poll(() => ui.statusItem.innerText()).toContain("kennel.sqlite");
    await ui.activityIcon.click();
    await sources(/^DOGS/).waitFor();
    await noProblems();
  });

  test("shows tables, views, columns, keys and indexes", async () => {
    for (const name of [/^Views/, /^toys, mapped · Toy$/, /^Keys/, /^Indexes/]) await ui.expand("Data Sources", name);
    const labels = () => sources().evaluateAll((rows) => rows.map((row) => row.ariaLabel));
    await expect
      .poll(labels)
      .toEqual(
        expect.arrayContaining([
          "TOY_NAME, varchar(128) · not null",
          "TOY_ID, primary key",
          "DOG_ID, → DOGS (DOG_ID)",
          "toys_by_name, TOY_NAME",
          "dog_names, unmapped",
        ]),
      );
    await sources(/^toys, mapped · Toy$/).click();
  });

  test("shows entities, and a click goes to the code", async () => {
    await ui.expand("Entities", /^Toy, toys/);
    await ui.treeItem("Entities", /^dog, many-to-one → Dog · DOG_ID/).click();
    await ui.page.locator(".tab.active", { hasText: "toy.ts" }).waitFor();
    await expect.poll(() => ui.page.locator("#status\\.editor\\.selection").innerText()).toMatch(/Ln 15,/);
  });

  test("reports a wrong table while typing, with its fix", async () => {
    await ui.open("dog.ts");
    await ui.replace("DOGS", "DOGZ");
    await ui.problems(/DOGZ.*db-table-missing/).waitFor();
    await ui.page.locator(".squiggly-error").first().waitFor();
    await ui.treeItem("Entities", /^Dog, DOGZ/).waitFor();
    expect(read("src/entities/dog.ts")).not.toContain("DOGZ");
    await ui.applyQuickFix("Change to DOGS");
    await noProblems();
    await expect.poll(ui.text).toContain('@Entity("DOGS")');
  });

  test.each([
    ["column", "TOY_NAME", "TOY_NAM"],
    ["join column", "DOG_ID", "DOG_IDD"],
  ])("reports a wrong %s, with its fix", async (_, right, wrong) => {
    await ui.open("toy.ts");
    await ui.replace(right, wrong);
    await ui.problems(new RegExp(`${wrong}\\b.*db-column-missing`)).waitFor();
    await ui.applyQuickFix(`Change to ${right}`);
    await noProblems();
  });

  test.each(["delete", "wal"])("notices a link table that another process creates, in %s mode", async (mode) => {
    // Kept open, so that in WAL mode the change stays in the -wal file.
    const writer = new SqliteDriver(join(dir, "kennel.sqlite"));
    onTestFinished(() => void writer.close());
    expect(writer.pragma(`journal_mode = ${mode}`, { simple: true })).toBe(mode);
    writer.exec("CREATE TABLE IF NOT EXISTS playmate (id INTEGER PRIMARY KEY NOT NULL)");
    writeFiles(dir, {
      "src/entities/playmate.ts": `import { Entity, JoinTable, ManyToMany, PrimaryColumn } from "typeorm";
import { Toy } from "./toy";

@Entity()
export class Playmate {
  @PrimaryColumn() id!: number;
  @ManyToMany(() => Toy)
  @JoinTable({ name: "shared_${mode}", joinColumn: { name: "dog" }, inverseJoinColumn: { name: "toy" } })
  toys!: Toy[];
}
`,
    });
    await ui.problems(new RegExp(`shared_${mode}.*db-table-missing`)).waitFor();
    writer.exec(`CREATE TABLE shared_${mode} (
      dog INTEGER NOT NULL REFERENCES playmate (id) ON DELETE CASCADE ON UPDATE CASCADE,
      toy INTEGER NOT NULL REFERENCES toys (TOY_ID) ON DELETE CASCADE ON UPDATE CASCADE,
      PRIMARY KEY (dog, toy))`);
    await noProblems();
    await sources(`shared_${mode}`).waitFor();
    rmSync(join(dir, "src/entities/playmate.ts"));
  });

  test("updates the findings of a file that depends on the edited one", async () => {
    await ui.open("toy.ts");
    await ui.replace("dog!", "owner!");
    await ui.problems(/Dog\.toys.*inverse-side-not-a-relation/).waitFor();
    await ui.treeItem("Entities", /^owner, many-to-one/).waitFor();
    await ui.run("File: Revert File");
    await noProblems();
  });

  test("marks a table that drifts while typing, and goes from it to its entity and back", async () => {
    await ui.replace("128", "12");
    const toys = sources("toys, drifting · Toy");
    await toys.waitFor();
    await ui.open("dog.ts");
    await ui.clickRowButton(toys, "Go to Entity");
    await ui.page.locator(".tab.active", { hasText: "toy.ts" }).waitFor();
    await ui.run("Entity Lens: Filter Tables…");
    await ui.quickRow("Drifting").click();
    await sources(/^DOGS/).waitFor({ state: "detached" });
    await ui.run("File: Revert File");
    await sources("No table fits the filter").waitFor();
    await ui.run("Entity Lens: Reveal Table in Data Sources");
    await expect.poll(() => sources("toys, mapped · Toy").getAttribute("aria-selected")).toBe("true");
  });

  test("refuses to add a file that is no database", async () => {
    await ui.run("Entity Lens: Add Connection…");
    await ui.addSqlite("Browse…");
    await ui.quickRow("package.json").click();
    await ui.quickRow("package.json is not a SQLite database").waitFor();
    await ui.page.keyboard.press("Escape");
    expect(await sources(/^package\.json/).count()).toBe(0);
  });

  test("checks against an added connection until it is removed", async () => {
    runSql(join(dir, "other.db"), "CREATE TABLE DOGS (DOG_ID INTEGER PRIMARY KEY, DOG_NAME VARCHAR(64) NOT NULL)");
    await ui.saveAll();
    await ui.run("Entity Lens: Add Connection…");
    await ui.addSqlite("other.db");
    await ui.quickRow("now checked against kennel.sqlite").waitFor();
    await accept();
    await ui
      .problems(/toys.*db-table-missing/)
      .first()
      .waitFor();
    // The rows move until the view has loaded.
    await sources(/^DOGS/).hover();
    await sources(/^other\.db/).click({ button: "right" });
    await ui.chooseFromMenu("Remove Connection");
    await noProblems();
    await expect.poll(() => ui.statusItem.innerText()).toContain("kennel.sqlite");
  });

  test("offers the tables that are related to a chosen one, and goes back", async () => {
    runSql(join(dir, "kennel.sqlite"), walks);
    await sources(/^walks, unmapped$/).click({ button: "right", position: { x: 90, y: 10 } });
    await ui.chooseFromMenu("Generate Entities from Tables…");
    await ui.quickRow("tick to update the entity").waitFor();
    await accept();
    await ui.quickRow("referred to by walks").click();
    await accept();
    await ui.quickRow("Walk.park and Park.walks").waitFor();
    await ui.quickInput.getByRole("button", { name: /^Back/ }).click();
    await ui.quickInput.getByText("2 Selected").waitFor();
    await accept();
  });

  test("renames an association and makes another one-way", async () => {
    await ui.quickRow("Walk.dog and Dog.walks").click();
    await ui.quickRow("Rename Dog.walks…").click();
    await ui.answer("What should Dog call it?", "toys");
    await ui.answer("it has another member of that name", "outings");
    await ui.quickRow("Walk.park and Park.walks").click();
    await ui.quickRow("Make One-Way").click();
    await ui.quickRow("one-way · walks").waitFor();
    await ui.quickRow("Continue").click();
  });

  test("previews the entities, and then writes them and the inverse side", async () => {
    await ui.quickRow("src/entities").click();
    await preview().getByText("walk.ts").waitFor();
    expect(existsSync(join(dir, "src/entities/walk.ts"))).toBe(false);
    await preview().getByRole("button", { name: "Apply" }).click();
    await ui.notifications.filter({ hasText: "2 created, 1 updated" }).waitFor();
    expect(read("src/entities/dog.ts")).toContain("outings!: Walk[]");
    expect(read("src/entities/walk.ts")).toContain("(dog) => dog.outings");
    expect(read("src/entities/park.ts")).not.toContain("Walk");
    await ui.treeItem("Entities", /^Walk, walks/).waitFor();
  });

  test("takes all of that back with one Undo", async () => {
    await ui.page.keyboard.press("ControlOrMeta+z");
    await expect.poll(() => readdirSync(join(dir, "src/entities"))).toEqual(["dog.ts", "toy.ts"]);
    // The undo may reach this file only after a save.
    await expect.poll(() => ui.saveAll().then(() => read("src/entities/dog.ts"))).toBe(kennel["src/entities/dog.ts"]);
    await ui.run("Notifications: Clear All Notifications");
  });

  test("generates the unmapped tables from a folder's menu, and keeps a file that is in the way", async () => {
    writeFiles(dir, { "src/entities/walk.ts": "// Mine\n" });
    await ui.open("dog.ts");
    await ui.run("File: Reveal Active File in Explorer View");
    // The watcher reports a file that is deleted and at once written again as changed, which adds no row.
    await ui.run("Refresh Explorer");
    const explorer = (name) => ui.page.locator(".explorer-folders-view").getByText(name, { exact: true });
    // The rows move until the view has caught up with the disk.
    await explorer("park.ts").waitFor({ state: "detached" });
    await explorer("walk.ts").click();
    await ui.page.locator(".tab.active", { hasText: "walk.ts" }).waitFor();
    await explorer("entities").click({ button: "right" });
    await ui.chooseFromMenu("Generate Entities from Tables…");
    await ui.quickRow("no entity yet").waitFor();
    await accept();
    await ui.quickRow("Continue").click();
    await ui.page.getByRole("dialog").getByRole("button", { name: "Keep Existing" }).click();
    await preview().getByRole("button", { name: "Apply" }).click();
    await ui.notifications.filter({ hasText: "created" }).waitFor();
    expect(read("src/entities/park.ts")).toContain("class Park");
    expect(read("src/entities/walk.ts")).toBe("// Mine\n");
    await ui.run("Notifications: Clear All Notifications");
    await ui.activityIcon.click();
    await ui.run("Problems: Focus on Problems View");
  });

  test("says so when the database goes away, and does not create it", async () => {
    for (const suffix of ["", "-wal", "-shm"]) rmSync(join(dir, `kennel.sqlite${suffix}`), { force: true });
    await ui.statusItem.getByText("last known schema").waitFor();
    await sources("kennel.sqlite, last known schema").waitFor();
    await ui.pane("Data Sources").getByText("does not exist").waitFor();
    await ui.problems("does not exist").waitFor();
    expect(existsSync(join(dir, "kennel.sqlite"))).toBe(false);
  });

  test.each(mappingMistakes)("finds and mends $rule on $marked while the database is gone", async (mistake) => {
    const name = `${mistake.marked}-mistake.ts`;
    writeFiles(dir, { [`src/entities/${name}`]: mistakeFile(mistake) });
    const finding = ui.problems(mistake.rule).first();
    await finding.click();
    await ui.page.locator(".tab.active", { hasText: name }).waitFor();
    await ui.run("View: Focus Active Editor Group");
    await ui.applyQuickFix(mistake.fix);
    await expect.poll(() => ui.problems(mistake.rule).count()).toBe(0);
    await ui.saveAll();
    expect(read(`src/entities/${name}`)).toMatch(mistake.mended);
    await ui.run("View: Close Editor");
    await ui.page.locator(".tab", { hasText: name }).waitFor({ state: "detached" });
    rmSync(join(dir, "src/entities", name));
  });
});
