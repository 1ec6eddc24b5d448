/** Each claim of the hover on `@Transactional` is held to what the real MikroORM does. */
import { expect, test } from "vitest";
import { databaseWith } from "../../../support/live";
import { openWorkspace } from "../../../support/project";
import { mikroOrmProject, mikroOrmVersions, realMikroOrm } from "../../../support/real-mikro-orm";
import { serverMissing } from "../../../support/servers";

const names = ["REQUIRED", "REQUIRES_NEW", "NESTED", "SUPPORTS", "MANDATORY", "NOT_SUPPORTED", "NEVER"];
const options = {
  plain: "",
  ...Object.fromEntries(names.map((it) => [it, `{ propagation: TransactionPropagation.${it} }`])),
};

const code = `@Entity() export class Row { @PrimaryKey() name!: string; }
export class Kennel {
  constructor(private em: EntityManager) {}
  ${Object.entries(options)
    .map(([name, given]) => `@Transactional(${given}) async ${name}(work: () => Promise<void>) { await work(); }`)
    .join("\n")}
  call() { return this.em.transactional(() => {}, { isolationLevel: IsolationLevel.READ_COMMITTED }); }
}`;

async function open(version, dialect) {
  const dir = mikroOrmProject(version, { "kennel.ts": code });
  const workspace = await openWorkspace(dir, { overrides: { dialect } });
  const file = `${dir}/kennel.ts`;
  const hover = (marker: string) => workspace.information.hover(file, workspace.textOf(file).indexOf(marker))?.markdown;
  return { dir, hover };
}

/** The rows that are left in each situation. The wrapped method writes `inner`, and its caller `outer`. */
const claims: [RegExp, Record<string, string>][] = [
  [/In a transaction, it joins/, { callerFails: "", uncaught: "", caught: "inner outer" }],
  [/In a transaction, it starts a separate/, { callerFails: "inner", uncaught: "", caught: "outer" }],
  [/In a transaction, it starts a savepoint/, { callerFails: "", uncaught: "", caught: "outer" }],
  [/In a transaction, it suspends/, { callerFails: "inner", uncaught: "inner", caught: "inner outer" }],
  [
    /In a transaction, it throws `TransactionStateError`/,
    { callerFails: "refused", uncaught: "refused", caught: "outer" },
  ],
  [/Outside one, it starts/, { alone: "inner", failsAlone: "" }],
  [/Outside one, it runs without/, { alone: "inner", failsAlone: "inner" }],
  [/Outside one, it throws `TransactionStateError`/, { alone: "refused", failsAlone: "refused" }],
  [/flushed when it returns/, { flushed: "yes" }],
  [/flushed by whoever starts/, { flushed: "no" }],
];

async function tryEach({ orm: { em }, exported: { Kennel, Row }, createSchema }, methods) {
  await createSchema();
  const kennel = new Kennel(em);
  const fail = () => Promise.reject(new Error("undo"));
  const pass = async () => {};
  const outer = (work) => em.transactional(() => em.insert(Row, { name: "outer" }).then(work));
  const seen = {};
  for (const method of methods) {
    const inner = (end) => kennel[method](() => em.insert(Row, { name: "inner" }).then(end));
    const situations = {
      callerFails: () => outer(() => inner(pass).then(fail)),
      uncaught: () => outer(() => inner(fail)),
      caught: () => outer(() => inner(fail).catch(pass)),
      alone: () => inner(pass),
      failsAlone: () => inner(fail),
    };
    seen[method] = {};
    for (const [situation, run] of Object.entries(situations)) {
      const error = await run().then(pass, (thrown) => thrown);
      const left = (await em.execute(`select name from "row" order by 1`)).map(({ name }) => name).join(" ");
      seen[method][situation] = error?.name === "TransactionStateError" ? "refused" : left;
      await em.nativeDelete(Row, {});
    }
    if (/^(NEVER|NOT_SUPPORTED|SUPPORTS)$/.test(method)) continue;
    await em.transactional(async () => {
      await kennel[method](async () => void em.create(Row, { name: "noted" }));
      seen[method].flushed = (await em.execute(`select name from "row"`)).length > 0 ? "yes" : "no";
    });
    await em.nativeDelete(Row, {});
  }
  return seen;
}

test.skipIf(serverMissing("postgres")).for(mikroOrmVersions)(
  "tells what each propagation does in %s",
  async (version) => {
    const { dir, hover } = await open(version, "postgres");
    const { url } = await databaseWith("postgres");
    const { value, error } = await realMikroOrm(dir, version, { url, input: Object.keys(options) }, tryEach);
    expect(error).toBeUndefined();
    for (const [method, given] of Object.entries(options)) {
      const told = hover(`Transactional(${given})`)!;
      const claimed = claims.flatMap(([words, outcome]) => (words.test(told) ? [outcome] : []));
      expect.soft(value[method], told).toEqual(Object.assign({}, ...claimed));
    }
    const [own, other] = version === 7 ? ["REQUIRED", "NESTED"] : ["NESTED", "REQUIRED"];
    expect(hover("Transactional()")).toMatch(
      new RegExp(`\`${own}\`, the default in MikroORM ${version} .*\`${other}\``),
    );
    expect(hover("transactional(")).toMatch(/`NESTED`, the default\n[^]*`READ COMMITTED` applies only when no/);
  },
);

test("tells what SQLite cannot do", async () => {
  const { hover } = await open(7, "sqlite");
  expect(hover(`Transactional(${options.REQUIRES_NEW}`)).toContain("it hangs");
  expect(hover("transactional(")).toContain("`READ COMMITTED` is ignored, as SQLite is always serializable");
});
