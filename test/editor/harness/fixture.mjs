import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll } from "vitest";
import { launchBrowser } from "./browser.mjs";
import { startCodeServer } from "./code-server.mjs";
import { root, vsix } from "./paths.mjs";
import { openWorkbench } from "./workbench.mjs";

const pictures = join(root, ".vscode-test/screenshots");

/**
 * Gives a suite a VS Code with the .vsix installed, and a function that opens a temporary folder in it.
 * A picture of how each test ended goes to .vscode-test/screenshots; in CI only of one that failed.
 */
export function useInstalledExtension(options = {}) {
  const settings = {
    "workbench.colorTheme": process.env.EDITOR_THEME ?? "Dark Modern",
    "workbench.editor.useModal": "off",
    // A tooltip under a resting pointer would cover what is to be clicked next.
    "workbench.hover.delay": 3_600_000,
    // The editor would watch for, and announce, the ports of other tests.
    "remote.autoForwardPorts": false,
    "typescript.tsserver.useSyntaxServer": "never",
    // The projects have nothing installed, and completions would swallow typed keys.
    "typescript.validate.enable": false,
    "editor.quickSuggestions": { other: false, strings: false },
    ...options.settings,
  };
  let server, browser, current;
  const folders = [];

  beforeAll(async () => {
    await Promise.all([
      startCodeServer({ vsix, lean: true, ...options, settings }).then((started) => (server = started)),
      launchBrowser().then((launched) => (browser = launched)),
    ]);
    mkdirSync(pictures, { recursive: true });
  });
  afterEach(async ({ task }) => {
    if (process.env.CI === "true" && task.result?.state !== "fail") return;
    const path = join(pictures, `${task.name.replace(/\W+/g, "-")}.png`);
    await current?.page.screenshot({ path, animations: "disabled" });
  });
  afterAll(async () => {
    await browser?.close();
    await server?.stop();
    for (const folder of folders) rmSync(folder, { recursive: true, force: true });
  });

  return async (folder) => {
    folders.push(folder);
    await current?.page.close();
    return (current = await openWorkbench(browser, server, folder));
  };
}
