import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";

export const cli = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

/** Runs the built command in a folder. */
export function runCli(cwd: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [cli, ...args], { cwd, encoding: "utf8" });
  return { status, stdout, stderr, errorLines: stderr.split("\n").filter(Boolean) };
}

export function checkJson(cwd: string, ...args: string[]) {
  const result = runCli(cwd, "check", "--format", "json", ...args);
  const report = JSON.parse(result.stdout);
  return { ...result, report, rules: report.diagnostics.map(({ rule }) => rule) };
}

/** Matches a run that could not do its job, and says why. */
export const refusing = (cause: string) => ({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
