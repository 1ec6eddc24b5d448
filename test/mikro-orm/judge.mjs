// Runs compiled projects in one version of MikroORM, one after the other. See test/support/real-mikro-orm.ts.
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { compileFunction } from "node:vm";

const version = Number(process.argv[2]);
const installed = createRequire(new URL(`v${version}/package.json`, import.meta.url));
const require = (name) => installed(version === 6 && name === "@mikro-orm/sqlite" ? "@mikro-orm/better-sqlite" : name);
require("reflect-metadata");
const core = require("@mikro-orm/core");

const drivers = { sqlite: "sqlite", postgres: "postgresql", mysql: "mysql", mariadb: "mariadb" };
const providers = {
  reflect: () => require(version === 6 ? "@mikro-orm/core" : "@mikro-orm/decorators/legacy").ReflectMetadataProvider,
  "ts-morph": () => require("@mikro-orm/reflection").TsMorphMetadataProvider,
  none: () => core.MetadataProvider,
};

/** The exports of all the root files. */
function load({ roots, modules }) {
  const loaded = new Map();
  function run(file) {
    if (loaded.has(file)) return loaded.get(file).exports;
    const module = { exports: {} };
    loaded.set(file, module);
    const { code, imports } = modules[file];
    const requireFrom = (specifier) => (imports[specifier] ? run(imports[specifier]) : require(specifier));
    const parameters = ["exports", "require", "module", "__filename", "__dirname"];
    compileFunction(code, parameters, { filename: file })(module.exports, requireFrom, module, file, dirname(file));
    return module.exports;
  }
  return Object.assign({}, ...roots.map(run));
}

function isEntity(value) {
  if (value instanceof core.EntitySchema) return true;
  return typeof value === "function" && Object.hasOwn(value, core.MetadataStorage.PATH_SYMBOL);
}

function connectionOf(url) {
  const [, scheme, rest] = /^(\w+):(.*)$/.exec(url);
  const driver = require(`@mikro-orm/${drivers[scheme]}`);
  const address =
    scheme === "sqlite" ? { dbName: rest } : { clientUrl: `${drivers[scheme]}:${rest}`, pool: { min: 0, max: 4 } };
  return { driver, address };
}

function toolsFor(orm) {
  const { schema } = orm;
  const statementsOf = (sql) =>
    sql
      .split(/;\s*(?:\n|$)/)
      .map((line) => line.trim())
      .filter(Boolean);
  return {
    createSchema: () => (version === 6 ? schema.createSchema() : schema.create()),
    createSql: async () => statementsOf(await schema.getCreateSchemaSQL({ wrap: false })),
    pending: async (options) => statementsOf(await schema.getUpdateSchemaSQL({ wrap: false, ...options })),
    async loadFailures() {
      const failures = [];
      const all = orm.getMetadata().getAll();
      for (const meta of all instanceof Map ? all.values() : Object.values(all)) {
        if (meta.abstract || meta.embeddable || meta.pivotTable) continue;
        const relations = meta.relations.filter(({ name, embedded }) => !name.endsWith("__inverse") && !embedded);
        for (const name of ["", ...relations.map((relation) => relation.name)]) {
          const found = orm.em.fork().find(meta.class, {}, { populate: name ? [name] : [], limit: 20 });
          await found.catch((error) => failures.push(`${meta.className}${name && `.${name}`}: ${error.message}`));
        }
      }
      return failures;
    },
  };
}

async function judge({ dir, program, url, provider, naming, options, entities, use, input }) {
  core.MetadataStorage.clear();
  core.EntitySchema.REGISTRY.clear();
  let phase = "import";
  let orm;
  try {
    const exported = load(program);
    phase = "start";
    const { driver, address } = connectionOf(url);
    orm = await driver.MikroORM.init({
      ...address,
      baseDir: dir,
      entities: [...new Set(entities?.map((name) => exported[name]) ?? Object.values(exported).filter(isEntity))],
      metadataProvider: providers[provider](),
      metadataCache: { enabled: false },
      ...(naming && { namingStrategy: exported[naming] ?? core[naming] }),
      ensureDatabase: false,
      logger: () => {},
      ...options,
      discovery: { tsConfigPath: `${dir}/tsconfig.json`, ...options?.discovery },
    });
    phase = "use";
    const tools = { orm, em: orm.em.fork(), exported, mikro: driver, require, version, ...toolsFor(orm) };
    const value = use && (await compileFunction(`return ${use}`)()(tools, input));
    return { value: value === undefined ? value : JSON.parse(JSON.stringify(value)) };
  } catch (error) {
    return { error: { phase, name: error.constructor.name, message: error.message } };
  } finally {
    await orm?.close(true).catch(() => {});
  }
}

let turn = Promise.resolve();
process.on("message", ({ id, request }) => {
  turn = turn.then(async () => process.send({ id, verdict: await judge(request) }));
});
process.on("disconnect", () => process.exit());
// Mistakes such as a write that nobody awaits are among what is judged.
process.on("unhandledRejection", () => {});
