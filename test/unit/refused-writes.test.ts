import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import v8 from "node:v8";
import { expect, onTestFinished, test, vi } from "vitest";
import { check } from "../../server/src/cli/check";
import { generate } from "../../server/src/cli/generate";
import { rewriteTogether } from "../../server/src/cli/rewrite-files";
import { slipped } from "../support/kennel-slips";
import { tempProject } from "../support/project";
import { entity, withImports } from "../support/entities";
import { runSql } from "../support/sqlite";
import { tempDatabasePath } from "../support/temp-database";

/** Fails those writes and renames that `isRefused`, counted from 1. A write gets half done, as on a disk that fills. */
function refusingDisk() {
  const disk = { calls: 0, isRefused: () => false, said: "" };
  const { writeFileSync, renameSync } = fs;
  const attempt = (act, begin = () => {}) => {
    if (!disk.isRefused(++disk.calls)) return act();
    begin();
    throw new Error("ENOSPC: no space left on device");
  };
  const spies = [
    vi.spyOn(fs, "writeFileSync").mockImplementation((file, data, options) =>
      attempt(
        () => writeFileSync(file, data, options),
        () => writeFileSync(file, data.slice(0, data.length >> 1), options),
      ),
    ),
    vi.spyOn(fs, "renameSync").mockImplementation((from, to) => attempt(() => renameSync(from, to))),
    // `check` tightens V8's heap, which would slow down every later test of the worker.
    vi.spyOn(v8, "setFlagsFromString").mockReturnValue(),
    vi.spyOn(process.stdout, "write").mockReturnValue(true),
    vi.spyOn(process.stderr, "write").mockImplementation((text) => Boolean((disk.said += text))),
  ];
  syncBuiltinESMExports();
  onTestFinished(() => {
    for (const spy of spies) spy.mockRestore();
    syncBuiltinESMExports();
  });
  return disk;
}

function contentsOf(dir) {
  const names = fs.readdirSync(dir, { recursive: true, encoding: "utf8" });
  const textOf = (path) => (fs.statSync(path).isFile() ? fs.readFileSync(path, "utf8") : "a folder");
  return Object.fromEntries(names.map((name) => [name, textOf(`${dir}/${name}`)]));
}

/** Refuses the first write, then the second and so on, until the command gets through. Gives the files that changed. */
async function refusingEachInTurn(dir, command) {
  const before = contentsOf(dir);
  const disk = refusingDisk();
  for (let refused = 1; ; refused++) {
    Object.assign(disk, { calls: 0, said: "", isRefused: (call) => call === refused });
    await command().catch(({ message }) => (disk.said += message));
    if (disk.calls < refused) break;
    expect(disk.said).toMatch(/Cannot .*no space left/);
    expect(contentsOf(dir), `with write ${refused} refused`).toEqual(before);
  }
  const after = contentsOf(dir);
  return Object.keys(after).filter((name) => after[name] !== before[name]);
}

test("--fix changes every file or none", async () => {
  const dir = tempProject({ "a/dog.ts": slipped, "a/package.json": "{}", "dog.ts": slipped });
  const changed = await refusingEachInTurn(dir, () => check(dir, { fix: true, format: "json" }));
  expect(changed.sort()).toEqual(["a/dog.ts", "dog.ts"]);
});

test.for([
  ["a new folder", {}],
  ["a file that it overwrites", { "src/new/cat.ts": "// mine" }],
])("generate changes every file or none, with %s", async ([, files]) => {
  const database = tempDatabasePath();
  runSql(
    database,
    "CREATE TABLE dog (id INTEGER PRIMARY KEY); CREATE TABLE cat (id INTEGER PRIMARY KEY, foe INTEGER REFERENCES dog)",
  );
  const dir = tempProject({ "src/dog.ts": withImports(entity("Dog", "")), ...files });
  const options = { db: `sqlite:${database}`, out: `${dir}/src/new`, fileNaming: "kebab", fileSuffix: "", force: true };
  const changed = await refusingEachInTurn(dir, () => generate(options));
  expect(changed.filter((name) => name !== "src/new").sort()).toEqual(["src/dog.ts", "src/new/cat.ts"]);
});

test("a file that cannot be taken back is named, and its old text is kept", () => {
  const dir = tempProject({ "a.ts": "old a", "b.ts": "old b" });
  const rewrites = ["a", "b"].map((name) => ({ file: `${dir}/${name}.ts`, before: `old ${name}`, after: "new" }));
  refusingDisk().isRefused = (call) => call > 3;
  expect(() => rewriteTogether(rewrites)).toThrow(
    /b\.ts: ENOSPC.*a\.ts was written, and its old text is in .*original/,
  );
  expect(Object.values(contentsOf(dir))).toEqual(expect.arrayContaining(["old a", "new", "old b"]));
});
