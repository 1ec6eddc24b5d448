import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** Installs a package that is kept apart from the product's, unless it is there already. No install script runs. */
export function installPackage(url) {
  const cwd = fileURLToPath(url);
  const stamp = `${cwd}/node_modules/.installed-from`;
  const lock = readFileSync(`${cwd}/package-lock.json`, "utf8");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === lock) return;
  console.error(`Installing ${cwd}.`);
  const line = "npm ci --ignore-scripts --no-audit --no-fund --loglevel=error";
  if (spawnSync(line, { cwd, shell: true, stdio: ["ignore", 2, 2] }).status !== 0)
    throw new Error(`"${line}" failed in ${cwd}.`);
  writeFileSync(stamp, lock);
}
