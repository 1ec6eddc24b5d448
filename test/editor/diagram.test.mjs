// The diagram of the packaged extension, on a project with a SQLite file. The tests run in order.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { MARKUP, shelter, shelterDrift, shelterSchema } from "../support/diagrams";
import { runSql } from "../support/sqlite";
import { skipsWithoutBrowser } from "./harness/browser.mjs";
import { useInstalledExtension } from "./harness/fixture.mjs";
import { kennel, tempFolder } from "./harness/kennel.mjs";

const note = `import { Entity, PrimaryColumn } from "typeorm";
@Entity(${JSON.stringify(MARKUP)}) export class Note { @PrimaryColumn({ name: "<b>=1+2" }) id!: number; }`;

describe.skipIf(skipsWithoutBrowser("the diagram"))("the diagram", () => {
  const open = useInstalledExtension({ workspaceTrust: true, settings: { "editor.editContext": false } });
  let dir, ui, page;
  const box = (name) => page.getByRole("option", { name: new RegExp(`^${name}(,|$)`) }).and(page.locator(".box"));
  const button = (name) => page.getByRole("button", { name, exact: true });
  const names = async () => (await page.locator(".box .name").allTextContents()).sort();
  const areaOf = (name) => box(name).locator(".body").boundingBox();

  beforeAll(async () => {
    const { "package.json": manifest, "tsconfig.json": tsconfig } = kennel;
    dir = tempFolder({ "package.json": manifest, "tsconfig.json": tsconfig, "src/note.entity.ts": note, ...shelter });
    runSql(join(dir, "shelter.sqlite"), shelterSchema + shelterDrift);
    ui = await open(dir);
    page = ui.page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
  });

  test("draws the entities of an untrusted workspace, and names stay text", async () => {
    await ui.statusItem.locator(".codicon-workspace-untrusted").waitFor();
    await ui.run("Entity Lens: Show Diagram");
    await expect.poll(names).toHaveLength(10);
    expect(await box("Note").locator("text").allTextContents()).toEqual(expect.arrayContaining([MARKUP, "<b>=1+2"]));
    await box("Note").getByText("integer", { exact: true }).click();
    await page.getByRole("complementary").getByText(MARKUP).waitFor();
    expect(await page.locator("img, b, .mark").count()).toBe(0);
    await button("Close the details").click();
  });

  test("marks drift once the database is open", async () => {
    await ui.trustWorkspace();
    await ui.page.locator(".tab", { hasText: "Diagram" }).click();
    await page.getByRole("option", { name: "Invoice, invoices, The database has no such table." }).waitFor();
    await page.getByRole("listitem").filter({ hasText: "only in the database" }).waitFor();
  });

  test("pans by dragging, and zooms about the pointer", async () => {
    const { mouse, keyboard } = ui.page;
    await button("Fit").click();
    const start = await areaOf("Owner");
    await mouse.move(start.x + 4, start.y + 4);
    await mouse.down();
    await mouse.move(start.x + 64, start.y + 44, { steps: 3 });
    await mouse.up();
    await expect.poll(async () => (await areaOf("Owner")).x).toBeCloseTo(start.x + 60, -1);

    await keyboard.down("Control");
    await mouse.wheel(0, -100);
    await keyboard.up("Control");
    await expect.poll(async () => (await areaOf("Owner")).width).toBeGreaterThan(1.2 * start.width);
    expect((await areaOf("Owner")).y).toBeCloseTo(start.y + 40, -1);

    await keyboard.press("0");
    await expect.poll(async () => (await areaOf("Owner")).x).toBeCloseTo(start.x, -1);
  });

  test("finds a box by one of its columns", async () => {
    await ui.page.keyboard.press("/");
    await ui.page.keyboard.type("breed");
    await page.getByRole("status").getByText("1 found").waitFor();
    await ui.page.keyboard.press("Enter");
    await page.getByRole("complementary", { name: "Details of Dog" }).getByText("Dog extends Pet").waitFor();
    await ui.page.keyboard.press("Escape");
  });

  test("narrows to a neighbourhood, and exports what it shows", async () => {
    await button("Neighbourhood").click();
    await expect.poll(names).toEqual(["Dog", "Pet", "Walker", "dog_walkers"]);
    const exports = {
      SVG: ["svg", ">dog_walkers</text>"],
      Mermaid: ["mmd", '"Dog" {'],
      DBML: ["dbml", 'Table "pets"'],
    };
    for (const [format, [extension, expected]] of Object.entries(exports)) {
      await button("Export…").click();
      await ui.quickRow(`Save as ${format}`).click();
      const name = `Dog-in-shelter.${extension}`;
      await expect.poll(() => ui.quickInput.locator("input[type=text]").inputValue()).toContain(name);
      await ui.quickInput.getByRole("button", { name: "OK" }).click();
      const read = () => (existsSync(join(dir, name)) ? readFileSync(join(dir, name), "utf8") : "");
      await expect.poll(read).toContain(expected);
      expect(read()).not.toContain("Invoice");
    }
  });

  test("goes to a property on a click, and follows an unsaved edit there", async () => {
    await box("Dog").getByText("breed", { exact: true }).click();
    await ui.page.locator(".editor-group-container.active .tab.active", { hasText: "pet.entity.ts" }).waitFor();
    await ui.editor.getByText("breed").waitFor();
    const isInSight = async () => {
      const [area, canvas] = [await areaOf("Dog"), await page.getByRole("listbox").boundingBox()];
      return area.x >= canvas.x && area.x + area.width <= canvas.x + canvas.width;
    };
    await expect.poll(isInSight).toBe(true);
    await ui.page.keyboard.insertText("cross_");
    await box("Dog").getByText("cross_breed", { exact: true }).waitFor();
    await page.getByRole("option", { name: /^Dog,.*The column cross_breed is only in the code/ }).waitFor();
  });

  test("draws a table's neighbourhood from the tree", async () => {
    await ui.page.locator(".tab", { hasText: "Diagram" }).click({ button: "middle" });
    await ui.activityIcon.click();
    await ui.treeItem("Data Sources", /^chips/).click({ button: "right" });
    await ui.chooseFromMenu("Show Diagram");
    await expect.poll(names).toEqual(["chips", "pets"]);
    await page.getByRole("button", { name: "Show All" }).click();
    await page.getByRole("option", { name: "legacy, No entity maps it." }).waitFor();
  });
});
