// Runs host/suite.cjs inside an extension host: desktop VS Code's where there is one, and code-server's otherwise.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { runTests } from "@vscode/test-electron";
import { expect, onTestFinished, test } from "vitest";
import { launchBrowser, skipsWithoutBrowser, uncompressed } from "./harness/browser.mjs";
import { quietSettings, startCodeServer } from "./harness/code-server.mjs";
import { createKennel, tempFolder } from "./harness/kennel.mjs";
import { harness, root } from "./harness/paths.mjs";

const suite = join(harness, "host/suite.cjs");

/** Nothing is downloaded unless VSCODE_VERSION asks for it. */
function desktopVsCode() {
  const { VSCODE_VERSION, VSCODE_PATH, LOCALAPPDATA, DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (VSCODE_PATH) return { vscodeExecutablePath: VSCODE_PATH };
  if (VSCODE_VERSION) return { version: VSCODE_VERSION };
  if (process.platform === "linux" && !DISPLAY && !WAYLAND_DISPLAY) return undefined;
  const installed = [
    "/usr/share/code/code",
    "/Applications/Visual Studio Code.app/Contents/MacOS/Code",
    "/Applications/Visual Studio Code.app/Contents/MacOS/Electron",
    `${LOCALAPPDATA}/Programs/Microsoft VS Code/Code.exe`,
  ].find((file) => existsSync(file));
  return installed && { vscodeExecutablePath: installed };
}

function runOnDesktop(desktop, folder) {
  const profile = tempFolder({ "User/settings.json": JSON.stringify(quietSettings) });
  onTestFinished(() => rmSync(profile, { recursive: true, force: true }));
  return runTests({
    ...desktop,
    extensionDevelopmentPath: root,
    extensionTestsPath: suite,
    launchArgs: [folder, "--disable-extensions", `--user-data-dir=${profile}`],
  });
}

async function runInCodeServer(folder) {
  const server = await startCodeServer({ lean: true, args: ["--vscode-option", "enable-smoke-test-driver"] });
  onTestFinished(server.stop);
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage(uncompressed);
  let finish;
  const exitCode = new Promise((resolve) => (finish = resolve));
  await page.exposeFunction("codeAutomationExit", finish);
  const log = [];
  await page.exposeFunction("codeAutomationLog", (_level, args) => void log.push(args.join(" ")));
  const remote = (path) => `vscode-remote://${new URL(server.url).host}${pathToFileURL(path).pathname}`;
  const payload = JSON.stringify([
    ["extensionDevelopmentPath", remote(root)],
    ["extensionTestsPath", remote(suite)],
  ]);
  await page.goto(`${server.url}/?folder=${encodeURIComponent(folder)}&payload=${encodeURIComponent(payload)}`, {
    waitUntil: "commit",
  });
  if ((await exitCode) !== 0) throw new Error(`The suite did not run:\n${log.join("\n")}`);
}

const desktop = desktopVsCode();

test.skipIf(!desktop && skipsWithoutBrowser("the extension-host suite"))("the extension-host suite", async () => {
  const folder = createKennel();
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  await (desktop ? runOnDesktop(desktop, folder) : runInCodeServer(folder));
  const outcomes = JSON.parse(readFileSync(join(folder, "outcomes.json"), "utf8"));
  console.log(outcomes.map(({ name, failure }) => `${failure ? "×" : "✓"} ${name}`).join("\n"));
  expect(outcomes).not.toEqual([]);
  expect(outcomes.filter(({ failure }) => failure)).toEqual([]);
});
