/** Holds what we imply from one model to what the real MikroORM does with it, in both directions. */
import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import type { ObjectValue, Value } from "../../../../server/src/model/facts";
import type { Schema } from "../../../../server/src/model/schema";
import {
  mikroOrmReleases,
  runMikroOrm,
  type MikroOrmSetup,
  type MikroOrmVersion,
} from "../../../support/real-mikro-orm";
import type { Bench } from "../../implied/benches";
import { createCache, hashOf, type Cache } from "../../implied/cache";
import { catalogueDifferences } from "../../implied/catalogues";
import { compileModels, opensDatabase, type Model } from "../../implied/models";
import { readFolderOf } from "../../implied/ours";

export interface Setup extends Pick<MikroOrmSetup, "provider" | "naming" | "options"> {
  version: MikroOrmVersion;
}

export interface Verdict {
  /** What MikroORM does with the model by itself. `unsettled` is a schema that it creates and then wants to change. */
  orm: "settles" | "unsettled" | "fails";
  reason?: string;
  /** Empty when we agree with it. */
  faults: string[];
}

type Creation = { error: string } | { catalogue: Schema; pending: string[] };

export function compileMikroOrmModels(dirs: string[], cache?: Cache) {
  const installedIn = fileURLToPath(new URL("../../../mikro-orm/v7", import.meta.url));
  return compileModels(dirs, cache, { aliases: {}, installedIn });
}

/** One model serves both versions, though they keep their decorators in different packages. */
function programOf({ roots, modules }: Model, version: MikroOrmVersion) {
  const adapted = Object.entries(modules).map(([file, { code, imports }]) => {
    if (opensDatabase.test(code)) throw new Error(`${file} is not run, since it may open a database.`);
    const legacy = 'require("@mikro-orm/decorators/legacy")';
    const core = 'require("@mikro-orm/core")';
    const own = Object.fromEntries(Object.entries(imports).filter(([, target]) => modules[target]));
    return [file, { code: version === 6 ? code.replaceAll(legacy, core) : code, imports: own }];
  });
  return { roots, modules: Object.fromEntries(adapted) };
}

const providerClasses = {
  reflect: "ReflectMetadataProvider",
  "ts-morph": "TsMorphMetadataProvider",
  none: "MetadataProvider",
};

/** The setup as we would read it from a configuration file. */
function configOf({ dir, roots }: Model, { provider = "reflect", naming, options }: Setup): ObjectValue {
  const at = { file: dir, start: 0, end: 0 };
  const valueOf = (data): Value =>
    Array.isArray(data)
      ? { kind: "array", items: data.map(valueOf), at }
      : typeof data === "object"
        ? { kind: "object", entries: new Map(Object.entries(data).map(([key, item]) => [key, valueOf(item)])), at }
        : { kind: "literal", value: data, at };
  const exported = (name: string): Value => {
    const file = roots.find((root) => readFileSync(root, "utf8").includes(`class ${name} `));
    return file
      ? { kind: "class", ref: { file, name }, at }
      : { kind: "external", module: "@mikro-orm/core", name, at };
  };
  const config = valueOf(options ?? {});
  config.entries.set("metadataProvider", exported(providerClasses[provider]));
  if (naming) config.entries.set("namingStrategy", exported(naming));
  return config;
}

export async function judge(
  model: Model,
  bench: Bench,
  setup: Setup,
  { cache = createCache(), asUnit = readFolderOf("mikro-orm", model.dir) } = {},
): Promise<Verdict> {
  const { version, ...rest } = setup;
  const key = hashOf(model, bench.dialect, setup);
  const unit = asUnit(bench.dialect, mikroOrmReleases[version], configOf(model, setup));
  const schemas = unit.tables().flatMap(({ schema }) => (typeof schema === "string" ? [schema] : []));

  /** By MikroORM's schema generator, or by these statements. */
  async function create(statements?: string[]): Promise<Creation> {
    try {
      const compiled = { dir: model.dir, version, program: programOf(model, version), typeErrors: [] };
      await bench.refill(statements ?? [], schemas);
      const { value, error } = await runMikroOrm(
        compiled,
        { ...rest, url: bench.url, input: !statements },
        async ({ createSchema, pending }, isEmpty) => {
          if (isEmpty) await createSchema();
          return pending().catch(({ message }) => [`its diff throws: ${message}`]);
        },
      );
      return error ? { error: error.message } : { catalogue: await bench.read(), pending: value as string[] };
    } catch (error) {
      return { error: error.message };
    }
  }

  const theirs = await cache.remember(key, () => create());
  if ("error" in theirs) return { orm: "fails", reason: theirs.error, faults: [] };
  const { statements, omissions } = unit.ddl();
  const ours = await cache.remember(hashOf(key, statements), () => create(statements));
  const faults = [
    ...omissions.map(({ what, cause }) => `unknown: ${what}: ${cause.reason} (${relative(model.dir, cause.at.file)})`),
    ...unit.databaseFindings(theirs.catalogue).map((message) => `finding: ${message}`),
    ...("error" in ours
      ? [`refused: ${ours.error}`]
      : [
          ...catalogueDifferences(theirs.catalogue, ours.catalogue).map((line) => `catalogue: ${line}`),
          ...(ours.pending.length > theirs.pending.length ? ours.pending : []).map((line) => `pending: ${line}`),
        ]),
  ];
  return { orm: theirs.pending.length === 0 ? "settles" : "unsettled", reason: theirs.pending[0], faults };
}
