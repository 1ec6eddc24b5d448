// Runs `npm ci`, unless node_modules already holds what the lock file asks for.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

function readJson(...path) {
  try {
    return JSON.parse(readFileSync(join(root, ...path), "utf8"));
  } catch {
    return undefined;
  }
}

function reasonToInstall() {
  // npm writes this file last, so an interrupted install has none.
  if (!readJson("node_modules", ".package-lock.json")) return "node_modules is missing or incomplete";
  for (const [path, locked] of Object.entries(readJson("package-lock.json").packages)) {
    if (!path.startsWith("node_modules/") || locked.link) continue;
    const installed = readJson(path, "package.json");
    // An optional package is absent when it is for another platform, or could not be compiled.
    if (!installed && (locked.optional || locked.devOptional)) continue;
    if (installed?.version.replace(/^v/, "") !== locked.version) return `${path} does not match the lock file`;
  }
  return undefined;
}

const reason = reasonToInstall();
if (reason) {
  console.error(`Running npm ci, because ${reason}. On Node 20 this compiles SQLite, which takes a few minutes.`);
  const options = { cwd: root, stdio: ["ignore", 2, 2], shell: true };
  process.exitCode = spawnSync("npm ci --include=dev --no-audit --no-fund --loglevel=error", options).status ?? 1;
}
