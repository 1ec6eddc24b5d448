// Times a cold check and edits in the editor. Usage: npm run bench [-- sizes…]. docs/performance.md has the method.
import { spawnSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { startEditor } from "./editor.mjs";
import { baseFile, entityFile, parentOf, serviceFile, writeProject } from "./project.mjs";

const COLD_RUNS = 5;
const PAUSE_BETWEEN_EDITS_MS = 50;

const cli = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

async function timed(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

function coldCheck(dir, size) {
  const args = [cli, "check", dir, "--db", `sqlite:${join(dir, "bench.sqlite")}`, "--format", "json"];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", maxBuffer: Infinity });
  const report = status === 0 ? JSON.parse(stdout) : undefined;
  // A quick wrong answer is not a result.
  if (report?.entities !== size || report.unknown > 0 || report.diagnostics.length > 0) {
    throw new Error(`The check should find ${size} entities and nothing else:\n${stderr}${stdout.slice(0, 1000)}`);
  }
}

function mistakesIn(size) {
  const index = Math.floor(size / 5);
  const file = entityFile(index);
  const service = serviceFile(index);
  return {
    "Edit a table name": { edits: 40, file, right: `"item_${index}"`, wrong: '"itme"', shownIn: file },
    "Edit a relation, seen in another file": {
      edits: 40,
      file,
      right: "parent!",
      wrong: "parnet!",
      shownIn: entityFile(parentOf(index)),
    },
    "Edit a query string": {
      edits: 40,
      file: service,
      right: "item.name LIKE",
      wrong: "item.nmae LIKE",
      shownIn: service,
    },
    "Edit the base class of every entity": {
      edits: 6,
      file: baseFile,
      right: '"created_at"',
      wrong: '"craeted_at"',
      shownIn: baseFile,
    },
  };
}

async function measure(dir, size) {
  await writeProject(dir, size);
  const samples = { "Cold `check --db`": [] };
  for (let run = 0; run < COLD_RUNS; run++) samples["Cold `check --db`"].push(await timed(() => coldCheck(dir, size)));

  const mistakes = mistakesIn(size);
  const [firstMistake] = Object.values(mistakes);
  let editor;
  const startUp = await timed(async () => {
    editor = await startEditor(cli, dir);
    await editor.edit(firstMistake, true);
  });
  samples["Server start to first database finding"] = [startUp];
  await editor.edit(firstMistake, false);

  for (const [name, mistake] of Object.entries(mistakes)) {
    samples[name] = [];
    for (let edit = 0; edit < mistake.edits; edit++) {
      await sleep(PAUSE_BETWEEN_EDITS_MS);
      samples[name].push(await timed(() => editor.edit(mistake, edit % 2 === 0)));
    }
  }
  await editor.close();
  return samples;
}

function summarize(times) {
  const sorted = times.toSorted((a, b) => a - b).map((time) => Math.round(time));
  const median = `${sorted[Math.floor(sorted.length / 2)]} ms`;
  return sorted.length === 1 ? median : `${median} (${sorted[0]} to ${sorted.at(-1)})`;
}

function printTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  for (const row of rows.toSpliced(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  )) {
    console.log(`| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`);
  }
}

const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [100, 1000];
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
  ...Object.keys(results[0]).map((name) => [name, ...results.map((samples) => summarize(samples[name]))]),
]);
