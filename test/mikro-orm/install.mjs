// Installs both versions of MikroORM for the tests, unless they are there already.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

for (const version of ["v6", "v7"]) {
  const cwd = fileURLToPath(new URL(version, import.meta.url));
  const stamp = `${cwd}/node_modules/.installed-from`;
  const lock = readFileSync(`${cwd}/package-lock.json`, "utf8");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === lock) continue;
  console.error(`Installing MikroORM into test/mikro-orm/${version}.`);
  // The SQLite driver comes with its binaries, so no script needs to run.
  const line = "npm ci --ignore-scripts --no-audit --no-fund --loglevel=error";
  if (spawnSync(line, { cwd, shell: true, stdio: ["ignore", 2, 2] }).status !== 0)
    throw new Error(`"${line}" failed in ${cwd}.`);
  writeFileSync(stamp, lock);
}
