// Retakes media/screenshots/findings.png from the packaged extension, on a copy of example/.
import { cpSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createExampleDatabase, exampleDir } from "../../scripts/example.mjs";
import { launchBrowser } from "./harness/browser.mjs";
import { startCodeServer } from "./harness/code-server.mjs";
import { root, vsix } from "./harness/paths.mjs";
import { openWorkbench } from "./harness/workbench.mjs";

const scratch = mkdtempSync(join(tmpdir(), "entity-lens-"));
const folder = join(scratch, "kennel");
cpSync(exampleDir, folder, { recursive: true, filter: (file) => !/\.sqlite(-\w+)?$/.test(file) });
symlinkSync(join(root, "node_modules"), join(scratch, "node_modules"));
await createExampleDatabase(folder);

const server = await startCodeServer({
  vsix,
  settings: {
    "workbench.colorTheme": "Dark Modern",
    "editor.minimap.enabled": false,
    "editor.occurrencesHighlight": "off",
  },
  // Leaves TypeScript's refactorings out of the menu.
  keybindings: [{ key: "ctrl+.", command: "editor.action.codeAction", args: { kind: "quickfix", apply: "never" } }],
});
const browser = await launchBrowser();
try {
  const options = { viewport: { width: 1500, height: 840 }, deviceScaleFactor: 1.5 };
  const ui = await openWorkbench(browser, server, folder, options);
  await ui.open("dog.ts");
  await ui.run("Problems: Focus on Problems View");
  await ui.problems("DOGZ").waitFor();
  await ui.activityIcon.click();
  await ui.expand("Data Sources", /^DOGS/);
  await ui.expand("Entities", /^Toy/);
  await ui.treeItem("Entities", /^dog, many-to-one/).waitFor();
  await ui.select("DOGZ");
  await ui.page.keyboard.press("ArrowRight");
  await ui.showQuickFixes("Change to DOGS");
  await ui.page.mouse.move(1100, 400);
  await ui.page.waitForTimeout(1000);
  await ui.page.screenshot({ path: join(root, "media/screenshots/findings.png") });
} finally {
  await browser.close();
  await server.stop();
  rmSync(scratch, { recursive: true, force: true });
}
