// Packs the built extension into a .vsix. .vscodeignore says what goes in.
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { createVSIX } from "@vscode/vsce";

const LARGEST_MB = 15;

const root = fileURLToPath(new URL("..", import.meta.url));
const { name, version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const packagePath = join(root, `${name}-${version}.vsix`);

await createVSIX({
  cwd: root,
  packagePath,
  // Everything is bundled.
  dependencies: false,
  // The project has no licence and no public repository for links to point at.
  skipLicense: true,
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});

const megabytes = statSync(packagePath).size / 1e6;
if (megabytes >= LARGEST_MB) {
  console.error(`The .vsix has ${megabytes.toFixed(1)} MB, and must stay under ${LARGEST_MB} MB.`);
  process.exitCode = 1;
}
