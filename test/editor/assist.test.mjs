// Editor help in the packaged extension. The tests run in order.
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { runSql } from "../support/sqlite";
import { skipsWithoutBrowser } from "./harness/browser.mjs";
import { useInstalledExtension } from "./harness/fixture.mjs";
import { createKennel, writeFiles } from "./harness/kennel.mjs";

const queries = `import { Repository } from "typeorm";
import { Toy } from "./entities/toy";

export function findToys(toys: Repository<Toy>, name: string) {
  return toys
    .createQueryBuilder("t")
    .where("t.nmae = :name", { name })
    .getMany();
}
`;

describe.skipIf(skipsWithoutBrowser("the walk through editor help"))("editor help", () => {
  const open = useInstalledExtension({ settings: { "entityLens.inlayHints.implicitNames": true } });
  let dir, ui, keyboard;
  const lens = (hasText) => ui.page.locator(".codelens-decoration", { hasText }).waitFor();
  const suggestion = (hasText) => ui.page.locator(".suggest-widget .monaco-list-row", { hasText }).first();
  const hover = (hasText) => ui.page.locator(".monaco-hover", { hasText }).waitFor();

  beforeAll(async () => {
    dir = createKennel();
    writeFiles(dir, { "src/queries.ts": queries });
    ui = await open(dir);
    keyboard = ui.page.keyboard;
    await ui.open("dog.ts");
  });

  test("shows a lens, and a hover on a relation", async () => {
    await lens("Table DOGS · in sync with kennel.sqlite");
    await ui.select("toys!");
    await keyboard.press("ArrowLeft");
    await ui.run("Show or Focus Hover");
    await hover("Toy.dog owns the foreign key");
  });

  test("offers a new column as a property", async () => {
    await keyboard.press("Escape");
    runSql(join(dir, "kennel.sqlite"), "ALTER TABLE DOGS ADD BORN_ON date");
    await lens("1 difference");
    await ui.select("name!: string;");
    await keyboard.press("End");
    await keyboard.type("\n\nbo");
    await keyboard.press("Control+Space");
    await suggestion("bornOn").waitFor();
  });

  test("writes the property, and completes a column name", async () => {
    await suggestion("bornOn").click();
    await expect.poll(ui.text).toMatch(/^ {2}bornOn!: string \| null;/m);
    await lens("in sync");
    await ui.select('"DOG_NAME"');
    await keyboard.press("Delete");
    await keyboard.type('"');
    await suggestion("DOG_NAME").waitFor();
  });

  test("hints at an implicit name", async () => {
    await suggestion("DOG_NAME").click();
    await ui.select('"DOGS"');
    await keyboard.press("Delete");
    await lens("Table dog · not in kennel.sqlite");
    await expect.poll(ui.text).toContain("table: dog");
  });

  test("explains a finding", async () => {
    await ui.select("Dog {");
    await keyboard.press("ArrowLeft");
    await ui.applyQuickFix("Explain db-table-missing");
    await ui.page.locator(".tab.active", { hasText: "db-table-missing" }).waitFor();
    await ui.page.frameLocator("iframe.webview").frameLocator("#active-frame").locator("h1").waitFor();
  });

  test("renames a property through a string", async () => {
    await ui.run("View: Close Editor");
    await ui.open("dog.ts");
    await ui.select("(toy) => toy.dog");
    await keyboard.press("Delete");
    await keyboard.type('"dog"');
    await keyboard.press("Escape");
    await keyboard.press("ArrowLeft");
    await keyboard.press("ArrowLeft");
    await keyboard.press("F2");
    await ui.page.locator(".rename-box input").fill("owner");
    await keyboard.press("Enter");
    await expect.poll(ui.text).toContain('"owner")');
    await ui.open("toy.ts");
    await expect.poll(ui.text).toContain("owner!: Dog;");
  });

  test("checks, completes, renames and explains in a query string", async () => {
    await ui.open("queries.ts");
    await ui.page.locator(".squiggly-error").first().waitFor();
    await ui.replace(".nmae", ".");
    await suggestion("name").click();
    await keyboard.press("Control+ArrowLeft");
    await keyboard.press("ArrowLeft");
    await keyboard.press("F2");
    await ui.page.locator(".rename-box input").fill("toy");
    await keyboard.press("Enter");
    await expect.poll(ui.text).toMatch(/\("toy"\)[^]*"toy\.name = /);
    await ui.select("name = :");
    await keyboard.press("ArrowLeft");
    await ui.run("Show or Focus Hover");
    await hover("Column TOY_NAME in toys");
  });
});
