/** Each claim of the hover is held to what the real typeorm-transactional does. */
import { createRequire } from "node:module";
import { expect, onTestFinished, test } from "vitest";
import { serverDatabase } from "../../support/live";
import { openWorkspace, tempProject } from "../../support/project";
import { packages } from "../../support/real-typeorm";
import { entity, withImports } from "../../support/entities";
import { serverMissing } from "../../support/servers";
import { SqliteDriver } from "../../support/sqlite";
import { freshTransactional } from "../../support/transactional";

const names = ["REQUIRED", "REQUIRES_NEW", "NESTED", "SUPPORTS", "MANDATORY", "NOT_SUPPORTED", "NEVER"];

async function hoverIn(methods: string, dialect = "postgres") {
  const text = `import { IsolationLevel, Propagation, Transactional } from "typeorm-transactional";
    export class Kennel { ${methods} }`;
  const dir = tempProject({ "dog.ts": withImports(entity("Dog")), "kennel.ts": text });
  const workspace = await openWorkspace(dir, { overrides: { dialect } });
  return (marker: string) => workspace.information.hover(`${dir}/kennel.ts`, text.lastIndexOf(marker))?.markdown;
}

/** The rows that are left in each situation. The wrapped method writes `inner`, and its caller `outer`. */
const claims: [RegExp, Record<string, string>][] = [
  [/In a transaction, it joins/, { callerFails: "", uncaught: "", caught: "inner outer" }],
  [/In a transaction, it starts a separate/, { callerFails: "inner", uncaught: "", caught: "outer" }],
  [/In a transaction, it starts a savepoint/, { callerFails: "", uncaught: "", caught: "outer" }],
  [/In a transaction, it suspends/, { callerFails: "inner", uncaught: "inner", caught: "inner outer" }],
  [/In a transaction, it cannot suspend/, { callerFails: "", uncaught: "", caught: "inner outer" }],
  [/In a transaction, it throws/, { callerFails: "refused", uncaught: "refused", caught: "outer" }],
  [/Outside one, it starts/, { alone: "inner", failsAlone: "" }],
  [/Outside one, it runs without/, { alone: "inner", failsAlone: "inner" }],
  [/Outside one, it throws/, { alone: "refused", failsAlone: "refused" }],
];

test.for([
  ["postgres", "1.1.4", "ASYNC_LOCAL_STORAGE"],
  ["postgres", "0.3.31", "CLS_HOOKED"],
  ["sqlite", "1.1.4", "CLS_HOOKED"],
])("tells what each propagation does on %s, TypeORM %s and %s", async ([dialect, version, storageDriver], { skip }) => {
  if (dialect === "postgres" && serverMissing("postgres")) skip();
  const { DataSource, EntitySchema } = createRequire(import.meta.url)(packages[version]);
  const library = freshTransactional(packages[version]);
  library.initializeTransactionalContext({ storageDriver });
  const Row = new EntitySchema({ name: "row", columns: { name: { type: "text", primary: true } } });
  const address =
    dialect === "postgres"
      ? (await serverDatabase("postgres")).options
      : { type: "better-sqlite3", database: ":memory:", driver: SqliteDriver };
  const db = await new DataSource({ ...address, entities: [Row], synchronize: true }).initialize();
  onTestFinished(() => db.destroy());
  const rows = library.addTransactionalDataSource(db).getRepository(Row);
  const hover = await hoverIn(
    names.map((name) => `@Transactional({ propagation: Propagation.${name} }) m${name}() {}`).join("\n"),
    dialect,
  );

  const fail = () => Promise.reject(new Error("undo"));
  const pass = async () => {};
  const outer = (work) => library.runInTransaction(() => rows.insert({ name: "outer" }).then(work));
  for (const propagation of names) {
    const inner = (end) => library.runInTransaction(() => rows.insert({ name: "inner" }).then(end), { propagation });
    const situations = {
      callerFails: () => outer(() => inner(pass).then(fail)),
      uncaught: () => outer(() => inner(fail)),
      caught: () => outer(() => inner(fail).catch(pass)),
      alone: () => inner(pass),
      failsAlone: () => inner(fail),
    };
    const seen = {};
    for (const [situation, run] of Object.entries(situations)) {
      const error = await run().then(pass, (error) => error);
      const left = (await rows.find({ order: { name: "ASC" } })).map(({ name }) => name).join(" ");
      seen[situation] = error?.name === "TransactionalError" ? "refused" : left;
      await db.query(`DELETE FROM "row"`);
    }
    const told = hover(`Propagation.${propagation} `)!;
    const claimed = claims.flatMap(([words, outcome]) => (words.test(told) ? [outcome] : []));
    expect(seen, told).toEqual(Object.assign({}, ...claimed));
  }
});

test("names the default, the level and the data source, and admits what it does not know", async () => {
  const hover = await hoverIn(`
    @Transactional() plain() {}
    @Transactional({ isolationLevel: IsolationLevel.READ_COMMITTED, connectionName: "logs" }) strict() {}
    @Transactional(optionsOfTheDay()) unknown() {}`);
  expect(hover("Transactional()")).toMatch(/^\*\*Propagation\*\* `REQUIRED`, the default\n/);
  expect(hover("Transactional({")).toMatch(/data source `logs`[^]*`READ COMMITTED` applies only when no transaction/);
  expect(hover("Transactional(options")).toContain("only known at run time");
  expect(hover("plain")).toBeUndefined();
});
