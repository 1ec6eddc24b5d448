/** Runs a TypeScript file, which Node 20 cannot load by itself, as a bundle whose files still know where they came from. */
import { readFileSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";

const outfile = fileURLToPath(new URL(`../../node_modules/.cache/conformance-${process.pid}.mjs`, import.meta.url));

const ownLocations = {
  name: "own-locations",
  setup(bundler) {
    bundler.onLoad({ filter: /\.(ts|mjs)$/ }, ({ path }) => ({
      loader: "ts",
      contents: readFileSync(path, "utf8")
        .replaceAll("import.meta.url", JSON.stringify(pathToFileURL(path)))
        .replace(/\b__dirname(?=,)/g, JSON.stringify(dirname(path))),
    }));
  },
};

export async function runScript(url) {
  await build({
    entryPoints: [fileURLToPath(url)],
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
    packages: "external",
    plugins: [ownLocations],
  });
  process.on("exit", () => rmSync(outfile, { force: true }));
  await import(pathToFileURL(outfile));
}
