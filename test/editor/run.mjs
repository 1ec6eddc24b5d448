// Runs the editor tests file by file. Usage: npm run test:editor [-- parts of file names…]
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { harness, root } from "./harness/paths.mjs";

const wanted = process.argv.slice(2);
const files = readdirSync(harness).filter(
  (name) => name.endsWith(".test.mjs") && (wanted.length === 0 || wanted.some((part) => name.includes(part))),
);

const extensions = mkdtempSync(join(tmpdir(), "entity-lens-extensions-"));
process.once("exit", () => rmSync(extensions, { recursive: true, force: true }));
const env = { ...process.env, EDITOR_EXTENSIONS_DIR: extensions };

function passes(file) {
  const args = [
    join(root, "node_modules/vitest/vitest.mjs"),
    "run",
    "--config",
    join(harness, "vitest.config.mjs"),
    file,
  ];
  return spawnSync(process.execPath, args, { stdio: "inherit", env }).status === 0;
}

if (files.length === 0) throw new Error(`No editor test is named like ${wanted.join(" or ")}.`);

// The editor can lose a key or a click on a busy machine, and a file's tests build on each other. So in CI one file
// may start over, once.
let mayRepeat = process.env.CI === "true";
for (const file of files) {
  if (passes(file)) continue;
  if (!mayRepeat) process.exit(1);
  mayRepeat = false;
  console.error(`${file} failed, and is run once more.`);
  if (!passes(file)) process.exit(1);
}
