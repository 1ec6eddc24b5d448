// Installs the browser-based VS Code, unless it is there already.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { harness, node24, vscode } from "./harness/paths.mjs";

/** No install script runs: they compile add-ons, such as the terminal's, that nothing here needs. */
function npm(command, cwd) {
  const node = node24();
  const PATH = node ? `${dirname(node)}${delimiter}${process.env.PATH}` : process.env.PATH;
  const line = `npm ${command} --omit=dev --ignore-scripts --no-audit --no-fund --loglevel=error`;
  const { status } = spawnSync(line, { cwd, shell: true, stdio: ["ignore", 2, 2], env: { ...process.env, PATH } });
  if (status !== 0) throw new Error(`"${line}" failed in ${cwd}.`);
}

const stamp = join(harness, "node_modules/.installed-from");
const lock = createHash("sha256")
  .update(readFileSync(join(harness, "package-lock.json")))
  .digest("hex");

if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== lock) {
  console.error("Installing a browser-based VS Code into test/editor. This takes a minute or two, and about 1 GB.");
  npm("ci", harness);
  npm("install", vscode);
  npm("install", join(vscode, "extensions"));
  writeFileSync(stamp, lock);
}
