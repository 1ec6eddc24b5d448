// Usage: npm run bench [-- sizes…]. docs/performance.md has the method.
import { spawnSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { addTools, check, eslint, schemaLog } from "./cold.mjs";
import { writeProject } from "./project.mjs";
import { duration, percentile, printTable, spread, timed } from "./timing.mjs";
import { measureTyping } from "./typing.mjs";

/** The size that the goals are set for. Beyond it the peers take many minutes, and are left out. */
const USUAL_SIZE = 1000;
const ROUNDS = 5;
const MANY_EDITS = 5000;

async function measure(dir, size) {
  await writeProject(dir, size);
  addTools(dir);
  const peaks = [];
  const [ours, schemaLogs, lints] = [[], [], []];
  // In turns, so that a machine whose speed drifts treats all alike.
  for (let round = 0; round < ROUNDS; round++) {
    ours.push(await timed(() => peaks.push(check(dir, size))));
    if (size > USUAL_SIZE) break;
    schemaLogs.push(await timed(() => schemaLog(dir)));
    lints.push(await timed(() => eslint(dir)));
  }
  function besideOurs(times) {
    if (times.length === 0) return "";
    const [theirs, own] = [times, ours].map((each) => percentile(each, 0.5));
    return `${duration(theirs)}, ${(theirs / own).toFixed(1)} times ours`;
  }
  return {
    "Cold `check --db`": spread(ours),
    "Its peak memory": `${Math.round(Math.max(...peaks))} MB`,
    "`typeorm schema:log`": besideOurs(schemaLogs),
    "ESLint with eslint-plugin-typeorm-typescript": besideOurs(lints),
    ...(await measureTyping(dir, size, size === USUAL_SIZE ? MANY_EDITS : 0)),
  };
}

const given = process.argv.slice(2).map(Number);
const sizes = given.length > 0 ? given : [100, USUAL_SIZE, 10_000];
if (!sizes.every((size) => Number.isInteger(size) && size >= 10)) {
  console.error("Usage: npm run bench [-- sizes…], where a size is a number of entities, 10 or more.");
  process.exit(2);
}

const results = [];
for (const size of sizes) {
  console.error(`Measuring ${size} entities…`);
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "entity-lens-bench-")));
  try {
    results.push(await measure(dir, size));
  } finally {
    rmSync(dir, { recursive: true, force: true });
  }
}

console.log(
  `\nNode ${process.versions.node}, ${process.platform}, ${availableParallelism()} cores, ${cpus()[0]?.model}\n`,
);
printTable([
  ["Median (least to most)", ...sizes.map((size) => `${size.toLocaleString("en")} entities`)],
  ...Object.keys(results[0]).map((name) => [name, ...results.map((figures) => figures[name])]),
]);
if (given.length === 0)
  spawnSync(process.execPath, [fileURLToPath(new URL("catalogue.mjs", import.meta.url))], { stdio: "inherit" });
