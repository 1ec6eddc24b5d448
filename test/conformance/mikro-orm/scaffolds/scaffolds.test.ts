/** What the scaffolds write must compile, start in the real MikroORM, have no finding, and pass its own tests. */
import { execFile } from "node:child_process";
import { symlinkSync } from "node:fs";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { ownModules } from "../../../support/compile";
import { findingsOf, writeFiles } from "../../../support/project";
import {
  compileForMikroOrm,
  mikroOrmReleases,
  nodeForMikroOrm,
  runMikroOrm,
  withMikroOrmImports,
} from "../../../support/real-mikro-orm";
import { anyDatabase, isMissing } from "../../../support/sql-databases";
import { openScaffolds } from "../../scaffolds/support";
import { buildModel } from "./model";
import { shop } from "./shop";

const drivers = (version) => ({
  sqlite: version === 6 ? "better-sqlite" : "sqlite",
  postgres: "postgresql",
  mariadb: "mariadb",
});

function manifest(version, ...others) {
  const names = ["core", ...others].map((name) => [`@mikro-orm/${name}`, mikroOrmReleases[version]]);
  return JSON.stringify({ name: "fixture", dependencies: Object.fromEntries(names) });
}

const seed = `import { defineEntity } from "@mikro-orm/core";
export const Seed = defineEntity({ name: "Seed", properties: (p) => ({ id: p.integer().primary() }) });`;

function projectFiles({ version, kind, form, hasShop }, url) {
  const driver = drivers(version)[kind];
  const address =
    kind === "sqlite"
      ? `dbName: "${url.slice("sqlite:".length)}"`
      : `clientUrl: "${url.replace("postgres:", "postgresql:")}"`;
  const reflects = hasShop && version === 7;
  return {
    "package.json": manifest(version, driver, ...(version === 7 && form !== "defineEntity" ? ["decorators"] : [])),
    ...(form === "ES decorators" && {
      "tsconfig.json": JSON.stringify({ compilerOptions: { strict: true, target: "ES2022" } }),
    }),
    ...(hasShop && { "src/entities/shop.ts": withMikroOrmImports(shop, version) }),
    ...(version === 6 && form === "defineEntity" && { "src/entities/Seed.ts": seed }),
    "src/mikro-orm.config.ts": `import { defineConfig } from "@mikro-orm/${driver}";
${reflects ? 'import { ReflectMetadataProvider } from "@mikro-orm/decorators/legacy";' : ""}
export default defineConfig({
  ${address},
  entities: ${form === "defineEntity" && version === 7 ? "[]" : '["./src/entities"]'},
  ensureDatabase: { create: true, clear: true },
  ${reflects ? "metadataProvider: ReflectMetadataProvider," : ""}
});
`,
  };
}

/** In one process of Node's own runner, from the JavaScript that the judge was given. */
async function runTests({ dir, version, program }, tests) {
  const compiled = (file) => file.replace(/\.ts$/, ".js");
  const scripts = Object.entries(program.modules).map(([file, { code }]) => [compiled(file), code]);
  writeFiles("/", Object.fromEntries(scripts));
  writeFiles(dir, {
    "all.js": ["reflect-metadata", ...tests.map((name) => `./${compiled(name)}`)]
      .map((name) => `require("${name}");`)
      .join("\n"),
  });
  symlinkSync(`${ownModules}/../test/mikro-orm/v${version}/node_modules`, `${dir}/node_modules`, "junction");
  const options = { cwd: dir, env: { PATH: process.env.PATH, NO_COLOR: "1" } };
  const run = promisify(execFile)(nodeForMikroOrm(), ["--test-reporter=tap", "all.js"], options);
  const { stdout, stderr } = await run.catch((failure) => failure);
  return stdout + stderr;
}

const cases = [
  { version: 7, kind: "postgres", form: "legacy decorators", hasShop: true },
  { version: 7, kind: "sqlite", form: "ES decorators" },
  { version: 7, kind: "mariadb", form: "defineEntity" },
  { version: 6, kind: "mariadb", form: "decorators", hasShop: true },
  { version: 6, kind: "sqlite", form: "defineEntity" },
];

test.for(cases)(
  "MikroORM $version on $kind takes what is written with $form",
  { timeout: 600_000 },
  async (setup, { skip }) => {
    const { version, kind, form, hasShop } = setup;
    skip(isMissing(kind));
    const { url, run, query } = await anyDatabase(kind, "");
    const project = await openScaffolds(projectFiles(setup, url));
    const { dir, workspace, read, generate, problemWith } = project;
    buildModel(project);
    const marks = {
      defineEntity: "= defineEntity({",
      "ES decorators": "decorators/es",
      "legacy decorators": "decorators/legacy",
    };
    expect(read("src/entities/Class.ts")).toContain(marks[form] ?? "@Entity()");
    const cycle = { name: "author2", cardinality: "many-to-one", target: "Keyed0", inverse: "notes" };
    expect(problemWith({ name: "Note", base: "Tracked", relations: [cycle] })).toMatch(/^Tracked loads Keyed0/);

    const subjects = hasShop ? ["DogOwner", "Line", "Order", "Coupon", "Code"] : ["DogOwner", "Booking"];
    const plans = subjects.map((name) => generate(name));
    expect.soft(plans.flatMap(({ notes }) => notes)).toEqual([]);
    const { unknowns } = workspace.check();
    const findings = findingsOf(workspace).filter(({ at }) => !/(shop|config)\.ts$/.test(at.file));
    expect.soft([...unknowns, ...findings.map(({ rule, message }) => `${rule}: ${message}`)]).toEqual([]);

    // Types are slow to check, and these differ from those of ES decorators only in an import.
    const compiled = compileForMikroOrm(dir, version, { typeCheck: form !== "legacy decorators" });
    const roots = compiled.program.roots.filter((file) => file.includes("/entities/"));
    const provider = hasShop || version === 6 ? "reflect" : "none";
    const verdict = await runMikroOrm(
      { ...compiled, program: { ...compiled.program, roots } },
      { url, provider },
      async ({ createSchema, pending, loadFailures }) => {
        await createSchema();
        return [...(await pending()), ...(await loadFailures())];
      },
    );
    // On SQLite, MikroORM would rebuild for ever the one table that has a foreign key of two columns.
    const value = verdict.value?.filter((line) => kind !== "sqlite" || !/^pragma|`booking(__temp_alter)?`/.test(line));
    expect.soft({ ...verdict, value }).toEqual({ value: [], typeErrors: [] });

    // The configuration asks to empty every table on start.
    await run("INSERT INTO keyed0 (id) VALUES (900)");
    const contents = () => query("SELECT id FROM keyed0 UNION ALL SELECT 0 FROM people");
    const before = await contents();
    expect(
      await runTests(
        compiled,
        plans.map(({ names }) => names[1]),
      ),
    ).toContain(`# pass ${subjects.length}\n# fail 0`);
    expect(await contents()).toEqual(before);
  },
);

const dog = "@Entity() export class Dog { @PrimaryKey() id!: number; }";

test("a Nest application gets an injectable repository, and a test that is told its database", async () => {
  const { generate, read, create } = await openScaffolds({
    "package.json": manifest(6, "postgresql", "nestjs"),
    "src/dog.entity.ts": withMikroOrmImports(dog, 6).replace("/core", "/postgresql"),
    "src/app.module.ts": `import { MikroOrmModule } from "@mikro-orm/nestjs";
import { EntityCaseNamingStrategy, PostgreSqlDriver } from "@mikro-orm/postgresql";
import { Dog } from "./dog.entity";
export const imports = [
  MikroOrmModule.forRoot({ contextName: "pets", driver: PostgreSqlDriver, namingStrategy: EntityCaseNamingStrategy, entities: [Dog] }),
];`,
  });
  const { names, notes } = generate("Dog");
  expect(names).toEqual(["src/dog.repository.ts", "src/dog.repository.spec.ts"]);
  expect(notes).toEqual([
    expect.stringContaining("Set TEST_DATABASE"),
    "Add DogRepository to the providers of a module.",
  ]);
  expect(read(names[0])).toMatch(
    /@Injectable\(\)[^]*@InjectEntityManager\("pets"\) private readonly em: EntityManager/,
  );
  expect(read(names[1])).toMatch(/clientUrl: address,\s+namingStrategy: EntityCaseNamingStrategy,\s+entities: \[Dog\]/);
  create({ name: "Toy", key: "increment" });
  expect(read("src/toy.entity.ts")).toContain('import { Entity, PrimaryKey } from "@mikro-orm/postgresql";');
  expect(read("src/app.module.ts")).toContain("entities: [Dog, Toy]");
});

test("a package that only depends on a driver gets its first entity in that version's form", async () => {
  const { create, read } = await openScaffolds({
    "package.json": JSON.stringify({ dependencies: { "@mikro-orm/sqlite": mikroOrmReleases[6] } }),
  });
  const [name] = create({ name: "Dog", key: "increment" }).names;
  expect(read(name)).toContain('import { Entity, PrimaryKey } from "@mikro-orm/core";');
});

test("no test is written for an entity whose import starts MikroORM", async () => {
  const { generate } = await openScaffolds({
    "package.json": manifest(7, "sqlite", "decorators"),
    "src/dog.ts": `import "./orm";\n${withMikroOrmImports(dog, 7)}`,
    "src/orm.ts": `import { MikroORM } from "@mikro-orm/sqlite";
export const orm = MikroORM.init({ dbName: "app.db", entities: ["./src/dog.ts"], ensureDatabase: { clear: true } });`,
  });
  expect(() => generate("Dog")).toThrow("Importing Dog loads orm.ts, which starts MikroORM");
});
