// Lets esbuild see into the TypeScript compiler that ts-morph ships, so that a bundle holds only the parts that it calls.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const compilerFile = createRequire(import.meta.resolve("ts-morph")).resolve("@ts-morph/common/dist/typescript.js");

export const compilerAsModule = {
  name: "compiler-as-module",
  setup(plugin) {
    plugin.onResolve({ filter: /^ts-morph$/ }, () => ({ path: compilerFile }));
    plugin.onLoad({ filter: /[\\/]typescript\.js$/ }, ({ path }) =>
      path === compilerFile ? { contents: asModule(readFileSync(path, "utf8")) } : undefined,
    );
    // Only the members of a namespace import are bound directly. Through ts-morph each `ts.x` runs two getters.
    plugin.onLoad({ filter: /[\\/]server[\\/]src[\\/]source[\\/]/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace('import { ts } from "ts-morph"', 'import * as ts from "ts-morph"'),
      loader: "ts",
    }));
  },
};

/** The parser and the resolver are in the first. The others give nodes their methods, such as `getStart`. */
const neededSources = /^\/\/ src\/(compiler\/(?!_namespaces)|services\/(services|utilities|types)\.ts)/;

/** The compiler is itself a bundle, in which a comment names each source. Its editor services would hold on to all of it. */
function asModule(script) {
  const sources = script.split(/^(?=\/\/ src\/)/m);
  const code = sources.filter((source) => neededSources.test(source)).join("");
  const declared = new Set(Array.from(code.matchAll(/^(?:function|var) (\w+)/gm), ([, name]) => name));
  const exported = [...sources[1].matchAll(/^ {2}(\w+): \(\) => (\w+)/gm)].filter(([, , local]) => declared.has(local));
  if (exported.length === 0) throw new Error("The compiler in ts-morph is not laid out as the build expects.");
  return `${code}\nexport { ${exported.map(([, name, local]) => `${local} as ${name}`).join(", ")} };`;
}
