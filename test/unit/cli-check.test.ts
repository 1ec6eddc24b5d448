import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { cli, runCli } from "../support/cli";
import { mended, slipped } from "../support/kennel-slips";
import { tempProject, writeFiles } from "../support/project";
import { soon } from "../support/soon";
import { runSql } from "../support/sqlite";

const keyless = 'import { Entity } from "typeorm";\n@Entity() export class Cat {}\n';
const levels = (rules) => ({ "entity-lens.json": JSON.stringify({ rules }) });

test("--fix writes the safe fixes and reports the rest", () => {
  const windows = (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`;
  const dir = tempProject({ "dog.ts": windows(slipped) });
  const { status, stdout, stderr } = runCli(dir, "check", "--fix", "--format", "json");
  expect(readFileSync(`${dir}/dog.ts`, "utf8")).toBe(windows(mended));
  expect([status, stderr]).toEqual([1, "Made 2 fixes in 1 file.\n"]);
  expect(JSON.parse(stdout).diagnostics.map(({ rule }) => rule)).toEqual(["column-type-reflects-object"]);
});

test("--fix writes nothing under a config file that cannot be read", () => {
  const dir = tempProject({ "dog.ts": slipped, "entity-lens.json": "{" });
  const { status, stdout } = runCli(dir, "check", "--fix");
  expect([status, readFileSync(`${dir}/dog.ts`, "utf8")]).toEqual([2, slipped]);
  expect(stdout).toContain("2 findings have a safe fix");
});

test("--max-warnings fails only above its number", () => {
  const dir = tempProject({ "cat.ts": keyless, ...levels({ "missing-primary-key": "warning" }) });
  expect(runCli(dir, "check", "--max-warnings", "1").status).toBe(0);
  expect(runCli(dir, "check", "--max-warnings", "0")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("1 warning"),
  });
  expect(runCli(dir, "check", "--max-warnings", "-1").status).toBe(2);
});

test("github and sarif give escaped paths from the repository", () => {
  const dir = tempProject({ ".git/HEAD": "", "app/a, 5%.ts": keyless, ...levels({ "missing-primary-key": "hint" }) });
  expect(runCli(`${dir}/app`, "check", "--format", "github").stdout).toMatch(
    /^::notice file=app\/a%2C 5%25.ts,line=2,endLine=2,col=24,endColumn=27,title=missing-primary-key::`Cat`.*\n$/,
  );

  const { version, runs } = JSON.parse(runCli(`${dir}/app`, "check", "--format", "sarif").stdout);
  const physicalLocation = {
    artifactLocation: { uri: "app/a%2C%205%25.ts" },
    region: { startLine: 2, startColumn: 24, endLine: 2, endColumn: 27 },
  };
  expect(version).toBe("2.1.0");
  expect(runs).toMatchObject([
    {
      tool: { driver: { rules: [{ id: "missing-primary-key", help: { markdown: expect.stringMatching("Wrong:") } }] } },
      results: [{ ruleId: "missing-primary-key", ruleIndex: 0, level: "note", locations: [{ physicalLocation }] }],
    },
  ]);
});

test("explain prints a rule's page, and knows a slip", () => {
  expect(runCli(".", "explain", "db-empty").stdout).toMatch(/^# db-empty\n[^]*Right:/);
  expect(runCli(".", "explain", "db-emty")).toMatchObject({ status: 2, stderr: expect.stringContaining('"db-empty"') });
});

test("--watch follows new folders, edits, the config file and the database", async () => {
  const dir = tempProject();
  runSql(`${dir}/app.sqlite`, "CREATE TABLE other (id integer)");
  const child = spawn(process.execPath, [cli, "check", "--watch", "--db", "sqlite:app.sqlite"], { cwd: dir });
  onTestFinished(() => void child.kill("SIGKILL"));
  let output = "";
  child.stdout.on("data", (chunk) => (output += chunk));
  async function after(change, expected) {
    output = "";
    change();
    await soon(() => output).toMatch(expected);
  }
  const named = (name) => ({ "src/pets/cat.ts": keyless.replace("Cat", name) });

  await after(() => {}, "Found no entities");
  await after(() => writeFiles(dir, named("Cat")), "Cat");
  await after(() => (rmSync(`${dir}/src`, { recursive: true }), writeFiles(dir, named("Lynx"))), "Lynx");
  await after(() => writeFiles(dir, named("Puma")), "Puma");
  await after(() => runSql(`${dir}/app.sqlite`, "CREATE TABLE puma (id integer)"), /Checked 1 entity: 1 error\b/);
  await after(() => writeFiles(dir, levels({ "missing-primary-key": "off" })), /Checked 1 entity: (?!\d+ error)/);
  child.kill("SIGINT");
  if (process.platform !== "win32") expect(await once(child, "exit")).toEqual([0, null]);
});
