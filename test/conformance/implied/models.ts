/** A model is a folder of entity files. This compiles models, and loads one into a version of TypeORM. */
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, relative } from "node:path";
import { compileFunction } from "node:vm";
import { isSourceFile } from "../../../server/src/model/paths";
import { scan } from "../../../server/src/workspace/files/scan";
import { aliased, compile, type CompileOptions } from "../../support/compile";
import { packages, type TypeormVersion } from "../../support/real-typeorm";
import { createCache, hashOf } from "./cache";

const require = createRequire(import.meta.url);

interface Module {
  code: string;
  sourceHash: string;
  /** From each specifier to another module's file, or to a package. */
  imports: Record<string, string>;
}

export interface Model {
  dir: string;
  roots: string[];
  modules: Record<string, Module>;
}

const sourceHashOf = (file: string) => (existsSync(file) ? hashOf(readFileSync(file, "utf8")) : "");

/** These would connect to whatever database their authors use, so they are never run. */
export const opensDatabase = /new [\w.]*DataSource\(|\bcreateConnections?\)?\(|\bMikroORM\.init|new [\w.]*MikroORM\(/;

function entityFilesIn(dir: string) {
  return scan(dir).files.filter(
    (file) =>
      isSourceFile(file) && !/[.-](test|spec)\.\w+$/.test(file) && !opensDatabase.test(readFileSync(file, "utf8")),
  );
}

function configFolderOf(dir: string, from = dir): string {
  if (existsSync(`${from}/tsconfig.json`)) return from;
  return dirname(from) === from ? dir : configFolderOf(dir, dirname(from));
}

/** Models under one tsconfig share a program, since starting the compiler costs more than any of them. */
export function compileModels(
  dirs: string[],
  cache = createCache(),
  installed: CompileOptions = { aliases: { typeorm: "typeorm" } },
): Model[] {
  const models = dirs.map((dir): Model => {
    const roots = entityFilesIn(dir);
    const known: Model | undefined = cache.get(hashOf("model", dir, roots));
    const isCurrent =
      known && Object.entries(known.modules).every(([file, it]) => it.sourceHash === sourceHashOf(file));
    return isCurrent ? known : { dir, roots, modules: {} };
  });
  const stale = models.filter(({ roots, modules }) => roots.some((file) => !modules[file]));
  for (const folder of new Set(stale.map(({ dir }) => configFolderOf(dir)))) {
    const group = stale.filter(({ dir }) => configFolderOf(dir) === folder);
    const files = group.flatMap(({ roots }) => roots.map((file) => relative(folder, file)));
    const compiled = compile(folder, { ...installed, files });
    for (const model of group) {
      const reached = new Set(model.roots);
      for (const file of reached) {
        const code = compiled.output.get(file) ?? "";
        const imports = [...code.matchAll(/\brequire\("([^"]+)"\)/g)].map(([, specifier]) => {
          const target = compiled.packageOf(specifier, file) ?? compiled.fileOf(specifier, file)!;
          if (compiled.output.has(target)) reached.add(target);
          return [specifier, target];
        });
        model.modules[file] = { code, sourceHash: sourceHashOf(file), imports: Object.fromEntries(imports) };
      }
      cache.set(hashOf("model", model.dir, model.roots), model);
    }
  }
  return models;
}

function requireIn(version: TypeormVersion, specifier: string) {
  const aliases = { typeorm: packages[version] };
  try {
    return require(aliased(specifier, aliases));
  } catch (error) {
    // TypeORM's files move between versions, and its index has what entities need.
    if (specifier.startsWith("typeorm/")) return require(aliases.typeorm);
    throw error;
  }
}

function run(file: string, code: string, exports: object, requireFrom: (specifier: string) => unknown) {
  const parameters = ["exports", "require", "module", "__filename", "__dirname"];
  compileFunction(code, parameters, { filename: file })(exports, requireFrom, { exports }, file, dirname(file));
  return exports;
}

/** What a glob over the folder would register. It fills TypeORM's global metadata store anew. */
export function loadEntities({ roots, modules }: Model, version: TypeormVersion) {
  const loaded = new Map<string, object>();
  function load(file: string) {
    if (loaded.has(file)) return loaded.get(file)!;
    const { code, imports } = modules[file];
    if (opensDatabase.test(code)) throw new Error(`${file} is not run, since it may open a database.`);
    loaded.set(file, {});
    return run(file, code, loaded.get(file)!, (specifier) => {
      const target = imports[specifier] ?? specifier;
      return modules[target] ? load(target) : requireIn(version, target);
    });
  }
  delete globalThis.typeormMetadataArgsStorage;
  const exported = roots.flatMap((file) => Object.values(load(file)));
  return [...new Set(exported)].filter((it) => typeof it === "function" || it?.constructor?.name === "EntitySchema");
}

export function typeormIn(version: TypeormVersion) {
  return requireIn(version, "typeorm");
}

/** The published strategy, on top of this version's default one. */
export function snakeStrategyIn(version: TypeormVersion) {
  const file = require.resolve("typeorm-naming-strategies/snake-naming.strategy");
  const exports = run(file, readFileSync(file, "utf8"), {}, (specifier) => requireIn(version, specifier));
  return new exports.SnakeNamingStrategy();
}
