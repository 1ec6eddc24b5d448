/** The judge of the conformance tests: it runs a project's entities in the real TypeORM. */
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { compileFunction } from "node:vm";
import type { DataSource } from "typeorm";
import { onTestFinished } from "vitest";
import { aliased, compile } from "./compile";
import { SqliteDriver } from "./sqlite";
import { freshTransactional } from "./transactional";

const require = createRequire(import.meta.url);
export const packages = { "1.1.4": "typeorm", "0.3.31": "typeorm-0.3" };

export type TypeormVersion = keyof typeof packages;
export const typeormVersions = Object.keys(packages) as TypeormVersion[];

type EntityClass = new () => object;

export interface Verdict {
  /** Initialised, and destroyed when the test ends. Undefined when there is an `error`. */
  dataSource?: DataSource;
  /** What was thrown while the files loaded or the data source started. */
  error?: Error;
  /** The exported classes, by exported name. */
  classes: Record<string, EntityClass>;
  /** Syntax errors and, with `typeCheck`, type errors under `strict`: `dog.ts:3: …`. */
  typeErrors: string[];
}

export interface JudgeOptions {
  typeCheck?: boolean;
  /** The files to load, relative to the project. By default, all that its tsconfig includes. */
  files?: string[];
  /** The names of the classes to register. By default, every exported class. */
  entities?: string[];
}

function loadClasses(compiled: ReturnType<typeof compile>, aliases, classes: Verdict["classes"]) {
  const modules = new Map();
  let transactional;
  function load(file: string) {
    if (modules.has(file)) return modules.get(file).exports;
    const module = { exports: {} };
    modules.set(file, module);
    const requireFrom = (specifier: string) => {
      if (specifier === "typeorm-transactional") return (transactional ??= freshTransactional(aliases.typeorm));
      const target = compiled.fileOf(specifier, file);
      return target && compiled.output.has(target) ? load(target) : require(aliased(specifier, aliases));
    };
    const parameters = ["exports", "require", "module", "__filename", "__dirname"];
    const run = compileFunction(compiled.output.get(file)!, parameters, { filename: file });
    run(module.exports, requireFrom, module, file, dirname(file));
    return module.exports;
  }
  for (const file of compiled.roots)
    for (const [name, value] of Object.entries(load(file)))
      if (typeof value === "function" || value?.constructor?.name === "EntitySchema")
        classes[name === "default" ? value.name : name] = value as EntityClass;
}

/**
 * Starts a data source on the project's classes. `options` are TypeORM's own, and default to an empty SQLite
 * database in memory. Both versions share one global metadata store, so calls must not overlap.
 */
export async function realTypeorm(
  dir: string,
  version: TypeormVersion,
  options: Record<string, unknown> = {},
  { typeCheck, files, entities }: JudgeOptions = {},
): Promise<Verdict> {
  const aliases = { typeorm: packages[version] };
  const typeorm = require(packages[version]);
  const compiled = compile(dir, { aliases, typeCheck, files });
  const verdict: Verdict = { classes: {}, typeErrors: compiled.errors };
  const onSqlite = (options.type ?? "better-sqlite3") === "better-sqlite3";

  delete globalThis.typeormMetadataArgsStorage;
  try {
    loadClasses(compiled, aliases, verdict.classes);
    const dataSource = new typeorm.DataSource({
      ...(onSqlite && { type: "better-sqlite3", database: ":memory:", driver: SqliteDriver }),
      entities: [...new Set(entities?.map((name) => verdict.classes[name]) ?? Object.values(verdict.classes))],
      ...options,
    });
    onTestFinished(async () => {
      if (dataSource.isInitialized) await dataSource.destroy();
    });
    verdict.dataSource = await dataSource.initialize();
  } catch (error) {
    verdict.error = error as Error;
  }
  return verdict;
}

/** Loads every entity, alone and with each of its relations. Gives one line for each load that throws. */
export async function loadFailures(dataSource: DataSource): Promise<string[]> {
  const failures: string[] = [];
  for (const entity of dataSource.entityMetadatas) {
    if (typeof entity.target !== "function") continue;
    for (const path of ["", ...entity.relations.map((relation) => relation.propertyPath)]) {
      const relations = path ? path.split(".").reduceRight<unknown>((inner, name) => ({ [name]: inner }), true) : {};
      try {
        await dataSource.getRepository(entity.target).find({ relations: relations as object });
      } catch (error) {
        failures.push(`${entity.name}${path && `.${path}`}: ${(error as Error).message}`);
      }
    }
  }
  return failures;
}

/** The statements that `synchronize` would run. */
export async function pendingStatements(dataSource: DataSource): Promise<string[]> {
  return (await dataSource.driver.createSchemaBuilder().log()).upQueries.map(({ query }) => query);
}
