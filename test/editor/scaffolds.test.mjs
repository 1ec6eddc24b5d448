// "New Entity…" and "Generate Repository and Test…" in the packaged extension. The tests run in order.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { skipsWithoutBrowser } from "./harness/browser.mjs";
import { useInstalledExtension } from "./harness/fixture.mjs";
import { kennel, tempFolder } from "./harness/kennel.mjs";

const dataSource = `import { DataSource } from "typeorm";

export const kennel = new DataSource({
  type: "postgres",
  entities: [],
});
`;

describe.skipIf(skipsWithoutBrowser("the walk through scaffolds"))("scaffolds", () => {
  const open = useInstalledExtension();
  let dir, ui;
  const read = (name) => (existsSync(join(dir, name)) ? readFileSync(join(dir, name), "utf8") : undefined);
  const box = () => ui.quickInput.locator("input[type=text]");
  const preview = () => ui.page.locator(".bulk-edit-panel");
  const apply = () => preview().getByRole("button", { name: "Apply" }).click();
  const asked = (question) => ui.quickInput.getByPlaceholder(question).waitFor();
  async function choose(question, text) {
    await asked(question);
    await ui.quickRow(text).click();
  }
  async function accept(prompt, suggested) {
    await ui.quickInput.filter({ hasText: prompt }).waitFor();
    await expect.poll(() => box().inputValue()).toBe(suggested);
    await ui.page.keyboard.press("Enter");
  }
  const next = (text) => choose("Add properties and relations", text);

  beforeAll(async () => {
    const { "package.json": manifest, "tsconfig.json": tsconfig } = kennel;
    dir = tempFolder({ "package.json": manifest, "tsconfig.json": tsconfig, "src/data-source.ts": dataSource });
    ui = await open(dir);
  });

  test("refuses a bad class name", async () => {
    await ui.run("Entity Lens: New Entity…");
    await choose("What kind of class?", "A class with a table");
    await choose("Into which folder?", "src/entities");
    await ui.answer("What is the class called?", "good dog");
    await ui.quickInput.getByText("starts with a capital letter").waitFor();
  });

  test("goes back with the earlier answer, and lists what was added", async () => {
    await box().fill("Dgo");
    await ui.page.keyboard.press("Enter");
    await ui.quickInput.filter({ hasText: "What is its table called?" }).waitFor();
    await ui.quickInput.getByRole("button", { name: "Back" }).click();
    await expect.poll(() => box().inputValue()).toBe("Dgo");
    await ui.answer("What is the class called?", "Dog");
    await accept("What is its table called?", "dog");
    await choose("Which class does it extend?", "None");
    await choose("What is its primary key?", "UUID");
    await next("Add Property…");
    await choose("What does the property hold?", "varchar");
    await ui.answer("What is the property called?", "name");
    await ui.answer("How many characters", "64");
    await choose("Must every row have a value", "Required and unique");
    await ui.quickRow("varchar(64) · unique").waitFor();
  });

  test("creates the first entity of a project", async () => {
    await next("Create Dog");
    await apply();
    await ui.page.locator(".statusbar-item", { hasText: "Created Dog" }).waitFor();
    expect(read("src/entities/Dog.ts")).toContain('{ type: "varchar", length: 64, unique: true }');
    expect(read("src/data-source.ts")).toContain("entities: [Dog]");
  });

  test("previews an association, from a folder's menu", async () => {
    await ui.page.locator(".explorer-folders-view").getByText("entities").click({ button: "right" });
    await ui.chooseFromMenu("New Entity…");
    await choose("What kind of class?", "Association Entity");
    await choose("Link which entity?", "Dog");
    await choose("Link Dog with", "Dog");
    await choose("Is that all?", "Link Dog and Dog");
    await ui.answer("What is the class called?", "Visit");
    await accept("What is its table called?", "visit");
    await choose("Which class does it extend?", "None");
    await choose("What is its primary key?", "Its Links");
    await ui.answer("What is the relation to Dog called?", "host");
    await accept("What is the other side called", "visits");
    await ui.answer("What is the relation to Dog called?", "guest");
    await ui.answer("What is the other side called", "");
    await next("Add Relation…");
    await choose("To which entity?", "itself");
    await choose("Which kind of relation?", "Many-to-one, nullable");
    await accept("What is the relation called?", "parent");
    await accept("What is the other side called", "children");
    await next("Create Visit");
    await preview().getByText("visits").first().click();
    await ui.page.locator(".editor-instance .line-insert").first().waitFor();
  });

  test("applies it", async () => {
    await apply();
    await ui.page.locator(".statusbar-item", { hasText: "Created Visit" }).waitFor();
    expect(read("src/entities/Visit.ts")).toMatch(/hostId!: string;[^]*guestId!: string;/);
    expect(read("src/entities/Dog.ts")).toContain("visits!: Visit[];");
    expect(read("src/data-source.ts")).toContain("entities: [Dog, Visit]");
  });

  test("takes all of it back with one Undo", async () => {
    await ui.run("View: Focus Active Editor Group");
    await ui.page.keyboard.press("ControlOrMeta+z");
    await expect.poll(() => read("src/entities/Visit.ts")).toBeUndefined();
    await ui.page.locator(".tab.dirty", { hasText: "data-source.ts" }).waitFor();
    // The undo may reach the other file only after a save.
    const saved = () => ui.saveAll().then(() => read("src/entities/Dog.ts") + read("src/data-source.ts"));
    await expect.poll(saved).not.toMatch(/visit/i);
  });

  test("generates a repository and its test from the Entities view", async () => {
    await ui.activityIcon.click();
    await ui.treeItem("Entities", /^Dog, /).click({ button: "right", position: { x: 90, y: 10 } });
    await ui.chooseFromMenu("Generate Repository and Test…");
    await apply();
    await ui.page.locator(".statusbar-item", { hasText: "Created the repository" }).waitFor();
    await ui.page.locator(".tab.active", { hasText: "DogRepository.test.ts" }).waitFor();
    expect(read("src/entities/DogRepository.ts")).toContain("findByName(");
    expect(read("src/entities/DogRepository.test.ts")).toContain("...kennel.options,");
  });
});
