import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const dist = join(root, "dist");

/** Writes into dist/ by renaming, so that a running test or editor never loads half a file. */
export function emit(name, content, mode = 0o644) {
  const file = join(dist, name);
  if (existsSync(file) && readFileSync(file).equals(Buffer.from(content))) return;
  mkdirSync(dirname(file), { recursive: true });
  const temporary = `${file}.${process.pid}.tmp`;
  writeFileSync(temporary, content, { mode });
  renameSync(temporary, file);
}

/** esbuild leaves regular expressions as they are, and one wide character doubles the memory that a script takes. */
function asAscii(code) {
  return code.replace(/[\x80-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/**
 * Bundles one entry point, and returns the folders of the packages that went into it.
 * `shared` maps a package to the file in dist/ that stands for it.
 */
export async function bundle(name, { shared = {}, plugins = [], mode, ...options }) {
  const sharedPackages = {
    name: "shared-packages",
    setup(plugin) {
      for (const [specifier, path] of Object.entries(shared)) {
        plugin.onResolve({ filter: new RegExp(`^${specifier}$`) }, () => ({ path, external: true }));
      }
    },
  };
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    outfile: join(dist, name),
    bundle: true,
    write: false,
    metafile: true,
    platform: "node",
    target: "node20",
    format: "cjs",
    // The UMD build of jsonc-parser hides its imports from bundlers.
    alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
    logLevel: "warning",
    plugins: [sharedPackages, ...plugins],
    ...options,
  });
  for (const { path, text } of outputFiles)
    emit(path.slice(dist.length + 1), path.endsWith("js") ? asAscii(text) : text, mode);
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  return [...new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []))];
}
