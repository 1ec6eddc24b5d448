// Becomes dist/compiler-loader.js, which the server and the CLI get when they import ts-morph.
import { existsSync, readFileSync } from "node:fs";
import nodeModule from "node:module";
import { join } from "node:path";
import { Script } from "node:vm";

/** V8 checks only the length of the source against a code cache, so the name says what the cache is good for. */
export function cacheName(buildId) {
  return `compiler-${buildId}-${process.platform}-${process.arch}-${process.versions.v8}.cache`;
}

export function evaluate(file, cachedData) {
  // The bundle is ASCII, and Latin-1 is the quickest way to read that.
  const script = new Script(`(function (module, require, __filename, __dirname) {${readFileSync(file, "latin1")}\n})`, {
    filename: file,
    cachedData,
  });
  const loaded = { exports: {} };
  script.runInThisContext()(loaded, nodeModule.createRequire(file), file, join(file, ".."));
  return { script, exports: loaded.exports };
}

/** Uses the code cache made by the build if that ran on this Node, and otherwise Node's own (22.8 and later). */
export function load(dir, buildId) {
  const file = join(dir, "compiler.js");
  const cache = join(dir, cacheName(buildId));
  if (existsSync(cache)) return evaluate(file, readFileSync(cache)).exports;
  nodeModule.enableCompileCache?.();
  return nodeModule.createRequire(file)(file);
}
