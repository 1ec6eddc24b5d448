// Brings docs/rules.md and the schema of entity-lens.json up to date with the rules.
import { rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import { root } from "./build/output.mjs";
import { ruleDocs } from "./rule-docs.mjs";

// Node 20 cannot load TypeScript by itself.
const outfile = join(root, `node_modules/.cache/rule-docs-${process.pid}.cjs`);
const entryPoints = [join(root, "server/src/workspace/explanations.ts")];
await build({ entryPoints, outfile, bundle: true, platform: "node", packages: "external" });
try {
  const files = await ruleDocs(createRequire(import.meta.url)(outfile));
  for (const [file, text] of Object.entries(files)) writeFileSync(file, text);
} finally {
  rmSync(outfile);
}
