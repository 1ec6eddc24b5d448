// npm's `prepare`: builds the clone that another project installs from a git URL.
import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const { npm_config_local_prefix: project = root, npm_config_global: global } = process.env;

// npm also runs this after installing the checkout's own dependencies, when no build is wanted.
const isOwnInstall = global !== "true" && realpathSync(project) === realpathSync(root);

if (!isOwnInstall) {
  if (!existsSync(join(root, "node_modules/esbuild"))) {
    console.error(
      "Entity Lens cannot be built, as npm did not install its build tools. It leaves them out of a global install " +
        "from git. Run `npm ci` and `npm pack` in a clone, and install the .tgz that this makes.",
    );
    process.exit(1);
  }
  await import("./build.mjs");
}
