// npm's `prepare`: builds the clone that npm makes to install Entity Lens from a git URL.
import { execSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const {
  npm_config_local_prefix: project = root,
  npm_config_global: global,
  npm_config_install_links: copiesFolders,
} = process.env;

// npm also runs this after installing the checkout's own dependencies, when no build is wanted.
const isOwnInstall = global !== "true" && realpathSync(project) === realpathSync(root);

/**
 * npm passes `--global` on to the install that should give the clone its build tools, which then installs the clone
 * itself. Without `--install-links` that is a link, which leads nowhere once npm has removed the clone.
 */
function installBuildTools() {
  if (copiesFolders !== "true") {
    console.error("To install Entity Lens globally from git, add --install-links. In a clone, run `npm ci` first.");
    process.exit(1);
  }
  const here = "--global=false --location=project";
  const line = `npm ci ${here} --include=dev --include=optional --ignore-scripts --no-audit --no-fund`;
  execSync(line, { cwd: root, stdio: "inherit" });
}

if (!isOwnInstall) {
  if (!existsSync(join(root, "node_modules/esbuild"))) installBuildTools();
  await import("./build.mjs");
}
