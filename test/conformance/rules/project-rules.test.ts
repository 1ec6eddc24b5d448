/** Rules that depend on more than the entities: the module format, and the data source's own options. */
import { spawnSync } from "node:child_process";
import { symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { ownModules } from "../../support/compile";
import { saveEdits } from "../../support/edits";
import { findingsOf, openWorkspace, tempProject } from "../../support/project";
import { packages, realTypeorm, typeormVersions } from "../../support/real-typeorm";
import { entity, withImports } from "../../support/entities";

const require = createRequire(import.meta.url);
const summary = (workspace) => findingsOf(workspace).map(({ rule, severity, text }) => `${rule} ${severity} ${text}`);

const apply = (workspace, fix) => saveEdits(workspace, workspace.editsFor(fix)).text;

describe("relation-import-cycle", () => {
  const compilerOptions = { target: "ES2021", experimentalDecorators: true, emitDecoratorMetadata: true };
  const manifest = (more) => JSON.stringify({ dependencies: { typeorm: "1.1.4" }, ...more });
  const file = (name, other, body) => withImports(`import { ${other} } from "./${other}.js";\n${entity(name, body)}`);
  const cycle = {
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "Dog.ts": file("Dog", "Toy", "@ManyToOne(() => Toy) favourite!: Toy;"),
    "Toy.ts": file("Toy", "Dog", "@ManyToOne(() => Dog) owner!: Dog;"),
  };
  const found = (workspace) => findingsOf(workspace).filter(({ rule }) => rule === "relation-import-cycle");

  /** Whether Node throws, with each of the two files loaded first. Each order gets its own copies. */
  function throwsFrom(dir, workspace) {
    for (const first of ["Dog", "Toy"])
      for (const name of ["Dog", "Toy"]) {
        const options = { compilerOptions: { ...compilerOptions, module: "ESNext" } };
        const { outputText } = ts.transpileModule(workspace.textOf(`${dir}/${name}.ts`), options as never);
        writeFileSync(`${dir}/${name}.${first}.js`, outputText.replace(/\.js"/, `.${first}.js"`));
      }
    const script = `for (const first of ["Dog", "Toy"])
      await import("./" + first + "." + first + ".js").then(() => console.log("loads"), (error) => console.log(error.name));`;
    const { stdout } = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
      cwd: dir,
      encoding: "utf8",
    });
    return stdout.trim().split("\n");
  }

  test("follows what ES modules do, fix by fix", async () => {
    const dir = tempProject({ ...cycle, "package.json": manifest({ type: "module" }) });
    symlinkSync(ownModules, `${dir}/node_modules`, "junction");
    const workspace = await openWorkspace(dir);
    expect(found(workspace).map(({ severity }) => severity)).toEqual(["error", "error"]);
    expect(throwsFrom(dir, workspace)).toEqual(["ReferenceError", "ReferenceError"]);

    expect(apply(workspace, found(workspace)[0].fixes[0])).toContain("favourite!: Relation<Toy>");
    expect(found(workspace)).toMatchObject([{ severity: "warning", message: expect.stringContaining("`Dog.ts`") }]);
    expect(throwsFrom(dir, workspace)).toEqual(["ReferenceError", "loads"]);

    apply(workspace, found(workspace)[0].fixes[0]);
    expect(found(workspace)).toEqual([]);
    expect(throwsFrom(dir, workspace)).toEqual(["loads", "loads"]);
  });

  test("accepts the cycle in CommonJS", async () => {
    const dir = tempProject(cycle);
    expect(found(await openWorkspace(dir))).toEqual([]);
    for (const version of typeormVersions) expect((await realTypeorm(dir, version)).error).toBeUndefined();
  });

  test.each([
    ["Nest's SWC builder", { "nest-cli.json": `{ "compilerOptions": { "builder": "swc" } }` }, 2],
    ["a .swcrc that nothing builds with", { ".swcrc": "{}" }, 0],
    ["ES modules without metadata", { "package.json": manifest({ type: "module" }), "tsconfig.json": "{}" }, 0],
    [
      "ES modules without a cycle",
      { "package.json": manifest({ type: "module" }), "Toy.ts": withImports(entity("Toy")) },
      0,
    ],
  ])("counts for %s", async (_, files, count) => {
    expect(found(await openWorkspace(tempProject({ ...cycle, ...files })))).toHaveLength(count);
  });
});

function withDataSource(options, { path = "data-source.ts", body = "", ...files }: Record<string, string> = {}) {
  return tempProject({
    "model.ts": withImports(entity("Dog", body) + entity("Cat")),
    [path]: `import { DataSource } from "typeorm";
      import { Cat, Dog } from "${path.includes("/") ? ".." : "."}/model";
      export default new DataSource({ entities: [Dog, Cat], ${options} });`,
    ...files,
  });
}

describe("synchronize-enabled", () => {
  const onFile = `type: "better-sqlite3", database: "app.db"`;

  test.each([
    [0, `synchronize: process.env.NODE_ENV === "development"`],
    [1, "synchronize: false"],
  ])("reports once, and fix %i ends it", async (index, code) => {
    const workspace = await openWorkspace(withDataSource(`${onFile}, synchronize: true`));
    const own = () => findingsOf(workspace).filter(({ rule }) => !rule.startsWith("db-"));
    expect(own()).toMatchObject([{ rule: "synchronize-enabled", severity: "hint", text: "true" }]);
    expect(apply(workspace, own()[0].fixes[index])).toContain(code);
    expect(own()).toEqual([]);
  });

  test.each([
    ["a test's data source", `${onFile}, synchronize: true`, { path: "test/source.ts" }],
    ["a database in memory", `type: "better-sqlite3", database: ":memory:", synchronize: true`, {}],
    ["a switch that .env turns on", `${onFile}, synchronize: process.env.SYNC ? true : false`, { ".env": "SYNC=1" }],
  ])("accepts %s", async (_, options, files) => {
    const workspace = await openWorkspace(withDataSource(options, files));
    expect(summary(workspace).filter((line) => line.startsWith("synchronize"))).toEqual([]);
  });

  test.each(typeormVersions)("is about real loss in TypeORM %s", async (version) => {
    const before = tempProject({ "model.ts": withImports(entity("Dog", "@Column() name!: string;")) });
    const options = { database: `${before}/app.db`, synchronize: true };
    const first = (await realTypeorm(before, version, options)).dataSource!;
    await first.query("INSERT INTO dog (name) VALUES ('Rex')");
    await first.destroy();
    const after = tempProject({ "model.ts": withImports(entity("Dog")) });
    const second = (await realTypeorm(after, version, options)).dataSource!;
    expect(await second.query("SELECT * FROM dog")).toEqual([{ id: 1 }]);
  });
});

test("removed-in-v1 reports the sqlite driver, which 1.x does not know", async () => {
  const dir = withDataSource(`type: "sqlite", database: ":memory:"`);
  const workspace = await openWorkspace(dir);
  expect(summary(workspace)).toEqual([`removed-in-v1 error "sqlite"`]);
  const { error } = await realTypeorm(dir, "1.1.4", { type: "sqlite" }, { files: ["model.ts"] });
  expect(error?.message).toMatch(/Wrong driver: "sqlite"/);
  expect(apply(workspace, findingsOf(workspace)[0].fixes[0])).toContain(`type: "better-sqlite3"`);
  expect(summary(workspace)).toEqual([]);
});

test("referential-action-not-supported agrees with the Oracle driver", async () => {
  const body = `@ManyToOne(() => Dog, { onDelete: "CASCADE", onUpdate: "CASCADE" }) mother!: Dog | null;`;
  const dir = withDataSource(`type: "oracle"`, { body });
  const workspace = await openWorkspace(dir);

  /** Metadata is built and validated without a connection. */
  async function complaint(version) {
    const { classes } = await realTypeorm(dir, version, {}, { files: ["model.ts"] });
    const { DataSource } = require(packages[version]);
    const source = new DataSource({ type: "oracle", driver: {}, entities: Object.values(classes) });
    return source.buildMetadatas().then(
      () => "",
      (error) => error.message,
    );
  }
  expect(summary(workspace)).toEqual([`referential-action-not-supported error "CASCADE"`]);
  for (const version of typeormVersions) expect(await complaint(version)).toMatch(/OnUpdateType "CASCADE"/);
  apply(workspace, findingsOf(workspace)[0].fixes[0]);
  expect(summary(workspace)).toEqual([]);
  for (const version of typeormVersions) expect(await complaint(version)).toBe("");
});
