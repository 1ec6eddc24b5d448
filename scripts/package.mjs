// Packs the built extension into a .vsix. .vscodeignore says what goes in.
import { fileURLToPath } from "node:url";
import { createVSIX } from "@vscode/vsce";

await createVSIX({
  cwd: fileURLToPath(new URL("..", import.meta.url)),
  // Everything is bundled.
  dependencies: false,
  // The project has no licence and no public repository for links to point at.
  skipLicense: true,
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});
