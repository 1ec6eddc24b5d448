// Builds everything that runs into dist/.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { compilerAsModule } from "./build/compiler.mjs";
import { emitNotices } from "./build/notices.mjs";
import { bundle, emit, root } from "./build/output.mjs";
import { emitRulePages } from "./build/rule-pages.mjs";

/** Copied rather than bundled, so that its own code picks the binary for the platform and C library. */
function copySqliteDriver() {
  const from = join(root, "node_modules/better-sqlite3");
  const filesIn = (dir) => readdirSync(join(from, dir), { recursive: true }).map((name) => join(dir, name));
  for (const name of ["LICENSE", ...filesIn("lib"), ...filesIn("prebuilds")]) {
    if (statSync(join(from, name)).isFile()) emit(join("better-sqlite3", name), readFileSync(join(from, name)));
  }
}

/** Copied rather than bundled: ELK is under the Eclipse Public License, so it ships unchanged, with that and its origin. */
function copyLayoutLibrary() {
  for (const name of ["LICENSE.md", "package.json", "lib/elk.bundled.js"])
    emit(join("elkjs", name), readFileSync(join(root, "node_modules/elkjs", name)));
}

/** Files of their own, so that a run without a database server does not even parse them. */
const serverDrivers = { pg: "./pg.js", "mysql2/promise": "./mysql2.js" };

const program = {
  shared: serverDrivers,
  plugins: [compilerAsModule],
  external: ["source-map-support"],
  // Otherwise a part of the compiler that is left out would only be missed when it is called.
  logOverride: { "import-is-undefined": "error" },
  sourcemap: true,
};

/** Each folder of client/webview that has a main.tsx is a page. The styles that it imports come out beside it. */
const pages = readdirSync(join(root, "client/webview")).filter((name) =>
  existsSync(join(root, "client/webview", name, "main.tsx")),
);

const builds = Promise.allSettled([
  bundle("extension.js", { entryPoints: ["client/src/extension.ts"], external: ["vscode"], sourcemap: true }),
  bundle("server.js", { ...program, entryPoints: ["server/src/lsp/main.ts"] }),
  bundle("cli.js", {
    ...program,
    entryPoints: ["server/src/cli/main.ts"],
    banner: { js: "#!/usr/bin/env node" },
    mode: 0o755,
  }),
  ...["sqlite-worker.mjs", "sqlite-session-worker.mjs"].map((worker) =>
    bundle(worker, {
      entryPoints: [`server/src/db/sqlite/${worker}`],
      format: "esm",
      shared: { "better-sqlite3": "./better-sqlite3/lib/index.js" },
      external: ["better-sqlite3-node20"],
    }),
  ),
  bundle("layout-worker.mjs", {
    entryPoints: ["server/src/diagram/layout-worker.mjs"],
    format: "esm",
    shared: { "elkjs/lib/elk.bundled.js": "./elkjs/lib/elk.bundled.js" },
  }),
  ...Object.entries(serverDrivers).map(([name, file]) =>
    bundle(file, { stdin: { contents: `module.exports = require("${name}");`, resolveDir: root } }),
  ),
  ...pages.map((page) =>
    bundle(`webview/${page}.js`, {
      entryPoints: [`client/webview/${page}/main.tsx`],
      platform: "browser",
      format: "iife",
      target: "es2022",
    }),
  ),
]);
copySqliteDriver();
copyLayoutLibrary();
emitRulePages();

const results = await builds;
for (const { status, reason } of results) {
  if (status === "fulfilled") continue;
  // esbuild has printed its own errors.
  if (!reason.errors) console.error(reason);
  process.exitCode = 1;
}
if (!process.exitCode) emitNotices(results.flatMap(({ value }) => value));
