// Runs the editor tests, two files at a time. Usage: npm run test:editor [-- parts of file names…]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { harness, root } from "./harness/paths.mjs";

const wanted = process.argv.slice(2);
const sizeOf = (name) => statSync(join(harness, name)).size;
const waiting = readdirSync(harness)
  .filter((name) => name.endsWith(".test.mjs") && (wanted.length === 0 || wanted.some((part) => name.includes(part))))
  // The long ones go first, so that none is left to run alone at the end.
  .sort((a, b) => sizeOf(b) - sizeOf(a));
if (waiting.length === 0) throw new Error(`No editor test is named like ${wanted.join(" or ")}.`);

// One editor spends much of its time waiting, and two keep two cores busy.
const lanes = Math.min(2, availableParallelism(), waiting.length);
const extensions = mkdtempSync(join(tmpdir(), "entity-lens-extensions-"));
process.once("exit", () => rmSync(extensions, { recursive: true, force: true }));

async function passes(file, lane) {
  const args = [join(root, "node_modules/vitest/vitest.mjs"), "run", "--config", join(harness, "vitest.config.mjs")];
  const env = { ...process.env, EDITOR_EXTENSIONS_DIR: join(extensions, `${lane}`) };
  const child = spawn(process.execPath, [...args, file], { stdio: lanes === 1 ? "inherit" : "pipe", env });
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream?.on("data", (chunk) => output.push(chunk));
  const [status] = await once(child, "close");
  process.stdout.write(Buffer.concat(output));
  return status === 0;
}

// The editor can lose a key or a click on a busy machine, and a file's tests build on each other. So in CI one file
// may start over, once, when the others are done.
const repeatsAllowed = process.env.CI === "true" ? 1 : 0;
const failed = [];

async function runLane(lane) {
  while (waiting.length > 0 && failed.length <= repeatsAllowed) {
    const file = waiting.shift();
    if (!(await passes(file, lane))) failed.push(file);
  }
}

await Promise.all(Array.from({ length: lanes }, (_, lane) => runLane(lane)));
if (failed.length > 0 && failed.length <= repeatsAllowed) {
  console.error(`${failed[0]} failed, and is run once more.`);
  if (await passes(failed[0], 0)) failed.shift();
}
if (failed.length > 0) {
  console.error(`Failed: ${failed.join(", ")}`);
  process.exitCode = 1;
}
