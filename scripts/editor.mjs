// Opens example/ with the extension: in VS Code if `code` is on the path, and otherwise in a browser-based one.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { startCodeServer } from "../test/editor/harness/code-server.mjs";
import { onPath, root, vsix } from "../test/editor/harness/paths.mjs";
import { createExampleDatabase, exampleDir } from "./example.mjs";

const firstFile = join(exampleDir, "src/entities/dog.ts");

/** As a development extension, so that nothing is installed into the user's own VS Code. */
function openOnDesktop(code) {
  const args = [`--extensionDevelopmentPath=${root}`, exampleDir, firstFile];
  // On Windows `code` is a batch file, which only a shell runs.
  const { status } =
    process.platform === "win32"
      ? spawnSync([code, ...args].map((word) => `"${word}"`).join(" "), { shell: true, stdio: "inherit" })
      : spawnSync(code, args, { stdio: "inherit" });
  process.exitCode = status ?? 1;
}

async function serveToBrowser() {
  console.log("VS Code's `code` command is not on the path, so a browser-based VS Code is used.");
  await import("../test/editor/install.mjs");
  await import("./package.mjs");
  const server = await startCodeServer({ vsix });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, server.stop);
  console.log(`\nOpen ${server.url}/?folder=${encodeURIComponent(exampleDir)}`);
  console.log("and start at src/entities/dog.ts. Ctrl+C stops it.");
}

try {
  await createExampleDatabase();
  const code = onPath("code");
  if (code) openOnDesktop(code);
  else await serveToBrowser();
} catch (error) {
  console.error(`Cannot open the editor: ${error.message}`);
  process.exitCode = 1;
}
