// Installs the CLI from `npm pack` and from a git URL, and has it do its main jobs on this Node and on Node 24.
import assert from "node:assert/strict";
import { cpSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { after, before, test } from "node:test";
import { listFiles, PackageManager } from "@vscode/vsce";
import { createExampleDatabase, exampleDir } from "../../scripts/example.mjs";
import { node24, root } from "../editor/harness/paths.mjs";
import { driver, gitUrl, install, pack, reuseCompiledDriver, run } from "./npm.mjs";

assert.ok(node24(), "Node 24 is missing. Run node test/editor/install.mjs.");
const own = { name: `Node ${parseInt(process.versions.node)}`, node: process.execPath };
const newer = { name: "Node 24", node: node24() };
const needsDriver = Number(process.versions.napi) < 10;

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "entity-lens-install-")));
const project = join(scratch, "kennel");
const db = ["--db", "sqlite:kennel.sqlite"];
let fromPack, withoutDriver, fromGit, expected;

const filesIn = (dir) =>
  readdirSync(dir, { recursive: true })
    .filter((name) => statSync(join(dir, name)).isFile())
    .sort();

/** Through the link that npm made, so that the file's mode and first line count too. */
function entityLens(home, node, ...args) {
  return outcome(run(join(home, "node_modules/.bin/entity-lens"), args, { cwd: project, node }));
}

async function outcome(running) {
  const { code = 0, stdout, stderr } = await running.catch((failure) => failure);
  return { code, stdout, stderr };
}

before(async () => {
  cpSync(exampleDir, project, {
    recursive: true,
    filter: (path) => !/node_modules$|\.sqlite/.test(path.slice(root.length)),
  });
  await createExampleDatabase(project);
  const env = await reuseCompiledDriver(scratch);
  const home = (name) => join(scratch, `${name} [é] 100% #1`);
  async function installPacked() {
    const tarball = await pack(scratch);
    fromPack = await install(home("pack"), tarball, { env });
    withoutDriver = await install(home("lean"), tarball, { node: newer.node, flags: ["--omit=optional"] });
    const check = [join(root, "dist/cli.js"), "check", "--format", "json", ...db];
    expected = await outcome(run(process.execPath, check, { cwd: project }));
  }
  // The git install takes most of the time, so both Nodes share one.
  const installCloned = async () => (fromGit = await install(home("git"), await gitUrl(scratch), { env }));
  const results = await Promise.allSettled([installPacked(), installCloned()]);
  for (const { reason } of results) if (reason) throw reason;
});

after(() => rmSync(scratch, { recursive: true, force: true }));

for (const [source, home, { name, node }] of [
  ["npm pack", () => fromPack, own],
  ["npm pack", () => withoutDriver, newer],
  ["git", () => fromGit, own],
  ["git", () => fromGit, newer],
]) {
  test(`installed from ${source}, it checks, generates and draws on ${name}`, async () => {
    const out = mkdtempSync(join(scratch, "entities-"));
    const [check, generate, diagram] = await Promise.all([
      entityLens(home(), node, "check", "--format", "json", ...db),
      entityLens(home(), node, "generate", "--out", out, "--tables", "owners", ...db),
      entityLens(home(), node, "diagram", "--format", "svg"),
    ]);
    assert.deepEqual(check, { ...expected, code: 1 });
    assert.match(check.stdout, /"rule": "db-/);
    assert.equal(generate.code, 0, generate.stderr);
    assert.match(readFileSync(join(out, filesIn(out)[0]), "utf8"), /@Entity\(.*owners[^]*export class Owner/);
    assert.equal(diagram.code, 0, diagram.stderr);
    assert.match(diagram.stdout, /<svg[^]*Walker/);
  });
}

test("without the optional driver, SQLite works or a message says what to do", async () => {
  const { code, stderr } = await entityLens(withoutDriver, own.node, "check", ...db);
  assert.equal(code, needsDriver ? 2 : 1);
  if (needsDriver) assert.match(stderr, new RegExp(`^error: .*${driver}.*use Node 22.14 or later.*\n$`));
});

test("the package needs no other, and is the same from either source", () => {
  const modules = readdirSync(join(withoutDriver, "node_modules")).filter((name) => !name.startsWith("."));
  assert.deepEqual(modules, ["entity-lens"]);
  const [packed, cloned] = [fromPack, fromGit].map((home) => filesIn(join(home, "node_modules/entity-lens")));
  assert.deepEqual(cloned, packed);
  assert.ok(packed.includes("dist/THIRD-PARTY-NOTICES.txt"));
});

test("the .vsix takes all of the build that the extension runs, and no sources", async () => {
  // In the checkout itself, vsce would spend seconds on walking the tests' installed packages.
  const copy = join(scratch, "checkout");
  cpSync(root, copy, {
    recursive: true,
    filter: (path) => !/^(node_modules|\.git|\.vscode-test)$/.test(basename(path)),
  });
  const listed = await listFiles({ cwd: copy, packageManager: PackageManager.None });
  const built = filesIn(join(copy, "dist")).map((name) => `dist/${name}`);
  const needed = built.filter((name) => !/\.map$|\/cli\.js$/.test(name));
  assert.deepEqual(listed.filter((name) => name.startsWith("dist/")).sort(), needed);
  const others = listed.filter((name) => !/^(dist|media|schemas|syntaxes)\//.test(name));
  assert.deepEqual(others.sort(), ["README.md", "package.json"]);
});

test("the notices cover what is bundled, what is copied and what lies inside those", () => {
  const notices = readFileSync(join(root, "dist/THIRD-PARTY-NOTICES.txt"), "utf8");
  const names = [...notices.matchAll(/^={80}\n(\S+)/gm)].map(([, name]) => name);
  for (const name of ["ts-morph", "typescript", "pg", "iconv-lite", "preact", "elkjs", "better-sqlite3"])
    assert.ok(names.includes(name), name);
  assert.ok(!names.includes("vitest"));
});
