import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { unneededBuiltIns } from "./built-ins.mjs";
import { codeServer, harness, node24, vscode } from "./paths.mjs";

/** No welcome pages, and nothing that reaches for the network. */
export const quietSettings = {
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.enableExperiments": false,
  "workbench.tips.enabled": false,
  "chat.disableAIFeatures": true,
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "json.schemaDownload.enable": false,
  "npm.fetchOnlinePackageInfo": false,
  "typescript.disableAutomaticTypeAcquisition": true,
  "git.enabled": false,
  "files.autoSave": "off",
  "security.workspace.trust.startupPrompt": "never",
};

/** What moves, is rounded or casts a shadow must be drawn without a graphics card, and waited for. */
const plainLook = {
  "workbench.experimental.modernUI": false,
  "workbench.shadows": false,
  "workbench.reduceMotion": "on",
  "editor.disableLayerHinting": true,
  "editor.cursorBlinking": "solid",
  "editor.minimap.enabled": false,
};

/** Starts a VS Code with a profile of its own, on a free loopback port. A `lean` one is for tests, not for people. */
export async function startCodeServer({
  vsix,
  settings = {},
  keybindings = [],
  workspaceTrust = false,
  lean = false,
  args = [],
} = {}) {
  const node = node24();
  if (!node) throw new Error("The browser-based VS Code needs Node 24 on this platform.");
  installLogWriter();
  const home = mkdtempSync(join(tmpdir(), "entity-lens-editor-"));
  mkdirSync(join(home, "data/User"), { recursive: true });
  writeFileSync(
    join(home, "data/User/settings.json"),
    JSON.stringify({ ...quietSettings, ...(lean && plainLook), ...settings }),
  );
  writeFileSync(join(home, "data/User/keybindings.json"), JSON.stringify(keybindings));
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}", NODE_COMPILE_CACHE: join(harness, "node_modules/.cache") };
  for (const kind of ["CONFIG", "DATA", "CACHE", "STATE"]) env[`XDG_${kind}_HOME`] = join(home, kind.toLowerCase());
  // With this set, as it is in VS Code's terminal, code-server would talk to that editor instead.
  delete env.VSCODE_IPC_HOOK_CLI;
  if (lean) env.VSCODE_SKIP_BUILTIN_EXTENSIONS = unneededBuiltIns().join();
  // Files that run one after another share an installation, which takes seconds.
  const extensions = (vsix && process.env.EDITOR_EXTENSIONS_DIR) || join(home, "extensions");
  const command = [
    join(codeServer, "out/node/entry.js"),
    ...["--user-data-dir", join(home, "data"), "--extensions-dir", extensions],
  ];
  if (vsix && !existsSync(join(extensions, "extensions.json")))
    await promisify(execFile)(node, [...command, "--install-extension", vsix], { env });

  const options = [
    ...["--auth", "none", "--bind-addr", "127.0.0.1:0", "--disable-proxy"],
    ...["--disable-telemetry", "--disable-update-check", "--disable-getting-started-override"],
    ...(workspaceTrust ? [] : ["--disable-workspace-trust"]),
  ];
  // In a process group of its own, so that stopping it takes its extension hosts too.
  const child = spawn(node, [...command, ...options, ...args], { env, detached: true, stdio: "pipe" });
  const exited = once(child, "exit");
  const kill = () => child.exitCode === null && child.signalCode === null && process.kill(-child.pid, "SIGKILL");
  process.once("exit", kill);
  const stop = async () => {
    process.off("exit", kill);
    kill();
    await exited;
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };
  return { url: await addressOf(child), pid: child.pid, home, stop };
}

/** By renaming, since another editor may be loading it. */
function installLogWriter() {
  const file = join(vscode, "node_modules/@vscode/spdlog/index.js");
  copyFileSync(join(harness, "harness/log-writer.cjs"), `${file}.${process.pid}`);
  renameSync(`${file}.${process.pid}`, file);
}

function addressOf(child) {
  return new Promise((resolve, reject) => {
    let output = "";
    const read = (chunk) => {
      output = (output + chunk).slice(-10_000);
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(output);
      if (address) resolve(address[1]);
    };
    child.stdout.on("data", read);
    child.stderr.on("data", read);
    child.once("exit", () => reject(new Error(`code-server stopped before it listened:\n${output}`)));
  });
}
