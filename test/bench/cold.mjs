// Runs from start to exit: our check, and the tools that people use for the same end.
import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { installPackage } from "../support/install-package.mjs";

export const cli = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));
const peers = fileURLToPath(new URL("peers/node_modules", import.meta.url));
const sqliteDriver = createRequire(import.meta.url).resolve(
  Number(process.versions.napi) >= 10 ? "better-sqlite3" : "better-sqlite3-node20",
);

/** In a hidden folder, which is no part of the project. */
const toolFiles = {
  "peak.cjs": `process.on("exit", () => process.stderr.write(\`peak \${process.resourceUsage().maxRSS}\`));`,
  "data-source.ts": `import { DataSource } from "typeorm";
export default new DataSource({
  type: "better-sqlite3",
  driver: require(${JSON.stringify(sqliteDriver)}),
  database: "bench.sqlite",
  entities: ["src/**/*.entity.ts"],
});`,
  "eslint.config.mjs": `import parser from "@typescript-eslint/parser";
import recommended from "eslint-plugin-typeorm-typescript/recommended";
export default [{ files: ["**/*.ts"], languageOptions: { parser } }, recommended];`,
};

export function addTools(dir) {
  installPackage(new URL("peers", import.meta.url));
  symlinkSync(peers, join(dir, "node_modules"), "junction");
  mkdirSync(join(dir, ".tools"));
  for (const [name, text] of Object.entries(toolFiles)) writeFileSync(join(dir, ".tools", name), text);
}

function run(dir, args, env = {}) {
  return spawnSync(process.execPath, args, {
    cwd: dir,
    encoding: "utf8",
    maxBuffer: Infinity,
    env: { ...process.env, ...env },
  });
}

function fail(what, { stdout, stderr }) {
  throw new Error(`${what}:\n${stderr.slice(0, 2000)}${stdout.slice(0, 1000)}`);
}

/** Gives the most memory that it held, in megabytes. */
export function check(dir, size) {
  const result = run(dir, ["-r", "./.tools/peak.cjs", cli, "check", "--db", "sqlite:bench.sqlite", "--format", "json"]);
  const report = result.status === 0 ? JSON.parse(result.stdout) : undefined;
  // A quick wrong answer is not a result.
  if (report?.entities !== size || report.unknown > 0 || report.diagnostics.length > 0)
    fail(`The check should find ${size} entities and nothing else`, result);
  return Number(/peak (\d+)/.exec(result.stderr)[1]) / 1024;
}

export function schemaLog(dir) {
  const args = ["-r", "ts-node/register", join(peers, "typeorm/cli.js"), "schema:log", "-d", ".tools/data-source.ts"];
  const result = run(dir, args, { TS_NODE_TRANSPILE_ONLY: "true", TS_NODE_COMPILER_OPTIONS: '{"module":"commonjs"}' });
  if (result.status !== 0) fail("typeorm schema:log failed", result);
}

export function eslint(dir) {
  const result = run(dir, [join(peers, "eslint/bin/eslint.js"), "--config", ".tools/eslint.config.mjs", "src"]);
  // It exits with 1 for what it finds.
  if (result.status !== 0 && (result.status !== 1 || result.stdout.includes("Parsing error")))
    fail("ESLint failed", result);
}
