// What a finding offers besides its own fixes, in the packaged extension. The tests run in order.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { mended, slipped } from "../support/kennel-slips";
import { skipsWithoutBrowser } from "./harness/browser.mjs";
import { useInstalledExtension } from "./harness/fixture.mjs";
import { kennel, tempFolder } from "./harness/kennel.mjs";

describe.skipIf(skipsWithoutBrowser("the walk through a finding"))("a finding", () => {
  const RULE = "column-type-reflects-object";
  const open = useInstalledExtension({
    settings: { "files.autoSave": "off", "editor.codeActionsOnSave": { "source.fixAll.entityLens": "explicit" } },
  });
  let dir, ui;

  async function seesPage() {
    await ui.page.locator(".tab", { hasText: RULE }).waitFor();
    const headings = () =>
      Promise.all(
        ui.page.frames().map((frame) =>
          frame
            .locator(".markdown-body h1")
            .allInnerTexts()
            .catch(() => []),
        ),
      );
    await expect.poll(async () => (await headings()).flat()).toContain(RULE);
    await ui.run("View: Close All Editors");
    await ui.open("dog.ts");
  }

  beforeAll(async () => {
    const { "package.json": manifest, "tsconfig.json": tsconfig } = kennel;
    dir = tempFolder({ "package.json": manifest, "tsconfig.json": tsconfig, "dog.ts": slipped });
    ui = await open(dir);
    await ui.run("Problems: Focus on Problems View");
    await ui.open("dog.ts");
  });

  test("opens its explanation from its code", async () => {
    await ui.problems(RULE).locator("a", { hasText: RULE }).click();
    await seesPage();
  });

  test("opens it from a quick fix", async () => {
    await ui.select("object");
    await ui.applyQuickFix(`Explain ${RULE}`);
    await seesPage();
  });

  test("is suppressed by a quick fix, and saving makes the safe fixes", async () => {
    await ui.select("object");
    await ui.applyQuickFix(`Disable ${RULE} for this line`);
    await expect.poll(() => ui.problems(RULE).count()).toBe(0);
    await ui.run("File: Save All");
    await expect
      .poll(() => readFileSync(join(dir, "dog.ts"), "utf8"))
      .toBe(mended.replace("  @Column() tags", `  // entity-lens-disable-next-line ${RULE}\n$&`));
  });
});
