// ts-morph and the TypeScript compiler inside it: one copy for the server and the CLI, with a V8 code cache.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { cacheName, evaluate } from "./compiler-loader.mjs";
import { bundle, dist, emit, root } from "./output.mjs";

const inputs = [
  "node_modules/ts-morph/package.json",
  "node_modules/@ts-morph/common/package.json",
  "node_modules/esbuild/package.json",
  "scripts/build/compiler.mjs",
  "scripts/build/compiler-loader.mjs",
  "scripts/build/output.mjs",
];

const warmUpSource = `
import { Column, Entity, type Relation } from "typeorm";
export * from "./base";
export enum Size { Small = "small" }
/** A comment. */
@Entity({ name: \`\${prefix}dogs\`, ...options })
export class Dog extends Base<number> {
  @Column("varchar", { length: 64, nullable: true }) name!: string | null;
  @OneToMany(() => Toy, (toy) => toy.dog) toys?: Relation<Toy[]>;
  constructor(private readonly id: number) { super(); }
  async find(ids = [1]): Promise<void> { const dog = await new Store().get(ids[0]); if (!dog) return; }
}`;

/** Kept beside the bundle, for the builds that leave it as it is. */
const packageList = "compiler-packages.json";

/** Returns the folders of the packages that it holds. */
export async function buildCompiler() {
  const hash = inputs.reduce((sum, input) => sum.update(readFileSync(join(root, input))), createHash("sha256"));
  const buildId = hash.digest("hex").slice(0, 12);
  const cache = cacheName(buildId);
  // Bundling takes seconds, and its inputs hardly ever change.
  if (![cache, "compiler.js", packageList].every((name) => existsSync(join(dist, name)))) {
    const packages = await bundle("compiler.js", {
      stdin: { contents: 'module.exports = require("ts-morph");', resolveDir: root },
      external: ["source-map-support"],
      minifyWhitespace: true,
      minifySyntax: true,
    });
    emit(packageList, JSON.stringify(packages));
    emit(cache, warmCodeCache());
    const staleCaches = readdirSync(dist).filter((name) => name.endsWith(".cache") && name !== cache);
    for (const name of staleCaches) rmSync(join(dist, name), { force: true });
  }
  await bundle("compiler-loader.js", {
    stdin: {
      contents: `module.exports = require("./compiler-loader.mjs").load(__dirname, "${buildId}");`,
      resolveDir: join(root, "scripts/build"),
    },
  });
  return JSON.parse(readFileSync(join(dist, packageList), "utf8"));
}

/** A cache holds only the functions that have run, so the parser runs first. */
function warmCodeCache() {
  const { script, exports } = evaluate(join(dist, "compiler.js"));
  const { ts } = exports;
  ts.createSourceFile("dog.ts", warmUpSource, ts.ScriptTarget.Latest, true);
  return script.createCachedData();
}
