import { expect, test } from "vitest";
import { findingsOf } from "../support/project";
import { expectSnippets } from "../support/transaction-snippets";

const within = (body: string) => `await db.transaction(async (m) => {\n${body}\n});`;
const service = (body: string, injected = "@InjectRepository(Dog) private dogs: Repository<Dog>") =>
  `@Injectable() export class S {\nconstructor(private db: DataSource, ${injected}) {}\nasync f(x: any) {\n${body}\n}\n}`;
const inService = (body: string) => `await this.db.transaction(async (m) => { await m.count(Toy); ${body} });`;
const byRunner = (body: string) =>
  `const r = db.createQueryRunner();\nawait r.startTransaction();\n${body}\nawait r.commitTransaction();`;
const helper = { "helper.ts": "export class Helper { async save(...given: unknown[]) {} }" };
const withHelper = (body: string) =>
  `import { Helper } from "./helper";\nexport async function f(db: DataSource, h: Helper) { ${body} }`;

test("transaction-outer-manager knows where a statement goes", () =>
  expectSnippets("transaction-outer-manager", [
    within("const dogs = m.getRepository(Dog); await dogs.save(x); await m.transaction((n) => m.save(x));"),
    within("await m.withRepository(db.getRepository(Dog)).save(x);"),
    within(
      'await db.query("DELETE FROM dog", [], m.queryRunner); await db.createQueryBuilder(m.queryRunner).delete().from(Dog).execute();',
    ),
    within(
      "const q = db.createQueryBuilder().delete().from(Dog); q.setQueryRunner(m.queryRunner!); await q.execute();",
    ),
    within("try { await m.save(x); } catch (e) { await db.manager.insert(Toy, {}); throw e; }"),
    within("await m.save(x); setTimeout(() => db.manager.save(x)); db.getRepository(Dog).create({});"),
    `${byRunner("await r.manager.save(x);")}\nawait db.manager.save(x);`,
    "export const f = (a: DataSource, b: DataSource) => a.transaction(async (m) => { await m.count(Dog); await b.manager.clear(Dog); });",
    "export const f = (outer: EntityManager) => outer.transaction(async () => { await outer.clear(Dog); });",
    service(inService("await this.dogs.save(x);"), '@InjectRepository(Dog, "logs") private dogs: Repository<Dog>'),
    service(inService("await this.dogs.save(x);"), "@InjectTransaction() private dogs: Repository<Dog>"),
    service(inService("this.dogs = m.getRepository(Dog); await this.dogs.save(x);")),
    `import { Transactional } from "typeorm-transactional";\n${service(inService("await this.dogs.save(x);")).replace("async f", "@Transactional() async f")}`,

    [service(inService("await ⟦this.dogs⟧.save(x);")), "m.getRepository(Dog).save(x)"],
    [within("await ⟦db.getRepository(Dog)⟧.find();"), "m.getRepository(Dog).find()"],
    [within('await ⟦db⟧.query("DELETE FROM dog");'), "m.query("],
    [within("await ⟦Toy⟧.delete(1);"), "m.getRepository(Toy).delete(1)"],
    [within("const toy = new Toy(); await ⟦toy⟧.save({ reload: false });"), "m.save(toy, { reload: false })"],
    [within("await Promise.all(x.map((id: number) => ⟦db.manager⟧.delete(Dog, id)));"), "=> m.delete(Dog, id)"],
    [within("await ⟦db⟧.createQueryBuilder().delete().from(Dog).execute();"), "m.createQueryBuilder()"],
    [byRunner("await ⟦db.manager⟧.save(x);"), "r.manager.save(x)"],
    [
      "const manager = db.manager;\nawait db.transaction(() => ⟦manager⟧.save(x));",
      "(transactionManager) => transactionManager.save",
    ],
  ]));

test("transaction-outer-manager sees a transaction that nothing is given", () =>
  expectSnippets(
    "transaction-outer-manager",
    [
      withHelper(within("await h.save(m);")),
      withHelper(byRunner("await h.save(r);")),
      [withHelper("await db.⟦transaction⟧(async (m) => { await h.save(); });"), ""],
      [withHelper(byRunner("await h.save();").replace("startTransaction", "⟦$&⟧")), ""],
    ],
    { files: helper },
  ));

const guarded = (handler: string, after = "") =>
  within(`await m.save(x);\ntry { await m.insert(Dog, x); } ${handler}\n${after}`);

test("transaction-error-swallowed tells a swallowed error from a handled one", async () => {
  await expectSnippets(
    "transaction-error-swallowed",
    [
      guarded("catch (e) { console.log(e); throw e; }"),
      guarded("catch (e) { x.handle(e); }"),
      guarded('catch (e) { if (e.code !== "23505") throw e; }'),
      guarded("catch { await m.update(Dog, 1, x); }"),
      guarded("catch (e) { x.errors.push(e); }", "if (x.errors.length) throw x.errors[0];"),
      within("try { await m.save(x); } catch {}"),
      within("await m.save(x); try { await m.findOneByOrFail(Dog, x); } catch {}"),
      within("await m.save(x); try { await m.transaction((n) => n.save(x)); } catch {}"),
      `try { ${within("await m.save(x); await m.save(x);")} } catch {}`,
      "const r = db.createQueryRunner();\nawait r.startTransaction();\ntry { await r.manager.save(x); await r.manager.save(x); await r.commitTransaction(); } catch {}",

      [guarded("⟦catch⟧ {}"), "catch (error) { throw error; }"],
      [guarded("⟦catch⟧ (e) {\n  console.log(e);\n  return false;\n}"), "console.log(e);\n  throw e;"],
      [within("await m.save(x); await m.insert(Dog, x).⟦catch⟧(() => null);"), "await m.insert(Dog, x);"],
      within("await m.save(x); await m.insert(Dog, x).⟦catch⟧((e) => console.log(e));"),
      within("for (const each of x) { try { await m.save(each); } ⟦catch⟧ { continue; } }"),
      byRunner("try { await r.manager.save(x); await r.manager.save(x); } ⟦catch⟧ (e) { x.logger.warn(e) }"),
      `import { Transactional } from "typeorm-transactional";\n${service("await this.dogs.save(x); try { await this.dogs.save(x); } ⟦catch⟧ {}").replace("async f", "@Transactional() async f")}`,
    ],
    { type: "mysql" },
  );
  await expectSnippets("transaction-error-swallowed", [
    guarded("catch (e) { if (e instanceof NotFound) return; throw e; }"),
    [guarded('⟦catch⟧ (e) { if (e.code !== "23505") throw e; }'), "m.transaction(() => m.insert(Dog, x))"],
    guarded("⟦catch⟧ { await m.update(Dog, 1, x); }"),
  ]);
});

test("write-not-awaited tells a dropped promise from a handled one", () =>
  expectSnippets("write-not-awaited", [
    "void db.manager.save(x); db.manager.save(x).catch(x); db.manager.save(x).then(x); return db.manager.save(x);",
    "const pending = db.manager.save(x); x.push(db.manager.save(x)); await Promise.all(x.map((it: Dog) => db.manager.save(it)));",
    "const q = db.createQueryBuilder(); q.delete(); q.update(Dog); db.createQueryRunner().release(); x.save(); new Map().delete(1);",
    "x.forEach((it: Dog) => { void db.manager.save(it); }); x.forEach((it: Dog) => x.push(db.manager.save(it)));",

    ["db.manager.⟦save⟧(x);", "await db.manager.save(x);"],
    ["x && new Toy().⟦remove⟧();", "x && await new Toy().remove();"],
    "db.createQueryBuilder().delete().from(Dog).⟦execute⟧();",
    "db.⟦transaction⟧((m) => m.save(x));",
    [
      "export function f(r: QueryRunner) { r.⟦commitTransaction⟧(); }",
      "export async function f(r: QueryRunner) { await r.",
    ],
    ["export function f(r: QueryRunner): void { r.⟦commitTransaction⟧(); }", "void r."],
    ["export class Batch { *run(r: QueryRunner) { r.⟦commitTransaction⟧(); } }", "void r."],
    ["x.⟦forEach⟧((it: Dog) => db.manager.save(it));", "for (const it of x) await db.manager.save(it);"],
    [
      "x.⟦map⟧(async (it: Dog) => { if (!it) return; await db.manager.save(it); });",
      "{ if (!it) continue; await db.manager.save(it); }\n",
    ],
    [
      "x?.⟦forEach⟧(({ id }: Dog, at: number) => { Toy.delete(id); });",
      "for (const [at, { id }] of (x ?? []).entries()) { await Toy.delete(id); }",
    ],
    ["new Map<number, Dog>().⟦forEach⟧(async (it) => { await db.manager.save(it); });", ""],
  ]));

const lock = (mode = '"pessimistic_write"') => `{ where: { id: 1 }, lock: { mode: ${mode} } }`;
const marked = '⟦"pessimistic_write"⟧';

test("lock-precondition speaks only of a read that is surely in no transaction", async () => {
  await expectSnippets("lock-precondition", [
    within(
      `await m.findOne(Dog, ${lock()}); await m.createQueryBuilder(Dog, "d").setLock("pessimistic_read").getOne();`,
    ),
    byRunner(`await r.manager.findOne(Dog, ${lock()});`),
    `export const f = (m: EntityManager, dogs: Repository<Dog>) => [m.findOne(Dog, ${lock()}), dogs.findOne(${lock()})];`,
    `export class Dogs extends Repository<Dog> { locked() { return this.findOne(${lock()}); } }`,
    'return db.getRepository(Dog).createQueryBuilder("d", x).setLock("pessimistic_write").getOne();',
    'return db.createQueryBuilder(Dog, "d").useTransaction(true).setLock("pessimistic_write").getOne();',
    'const q = db.createQueryBuilder(Dog, "d").setLock("pessimistic_write"); x.bind(q); return q.getOne();',
    'const q = db.createQueryBuilder(Dog, "d"); if (x) q.setLock("pessimistic_write"); return q.getOne();',
    `return db.manager.findOne(Dog, ${lock('"dirty_read"')});`,
    `${service(`return this.dogs.findOne(${lock()});`)}\nnew S(db, dogs);`.replace(/\bS\b/g, "ByHand"),

    [
      service(`const dog = await this.dogs.findOne(${lock(marked)});\nreturn this.dogs.save(dog!);`),
      "return this.dogs.manager.transaction(async (manager) => {",
    ],
    [
      `const q = db.createQueryBuilder(Dog, "d");\nq.setLock(${marked});\nreturn q.getMany();`,
      "  const q = manager.createQueryBuilder",
    ],
    [within(`await db.manager.findOne(Dog, ${lock(marked)});`), "await m.findOne("],
    [`return Toy.findOne(${lock(marked)});`, "return manager.getRepository(Toy).findOne("],
    `const r = db.createQueryRunner();\ntry { await r.manager.findOne(Dog, ${lock(marked)}); } finally { await r.release(); }`,
  ]);
  const forOthers = `if (db.options.type !== "sqlite") await x.transaction((m: EntityManager) => m.findOne(Dog, ${lock()}));`;
  await expectSnippets("lock-precondition", [forOthers], { type: "better-sqlite3" });
  const files = { "main.ts": 'import "typeorm-transactional";' };
  await expectSnippets("lock-precondition", [service(`return this.dogs.findOne(${lock()});`)], { files });
});

const library = `import { IsolationLevel, Propagation, Transactional, runInTransaction } from "typeorm-transactional";\n`;
const ledger = `${library}export class Ledger {
  @Transactional({ propagation: Propagation.NEVER }) async never() {}
  @Transactional({ propagation: Propagation.MANDATORY }) async mandatory() {}
  @Transactional({ isolationLevel: IsolationLevel.REPEATABLE_READ }) async strict() {}
  async unless(x: boolean) { if (x) return; await this.never(); }
  async relay() { await this.never(); }
  async maybe(x: boolean) { if (x) await this.never(); }
}`;
const caller = (decorator: string, body: string) =>
  `${library}import { Ledger } from "./ledger";\nexport class C { constructor(private ledger: Ledger) {}\n${decorator} async f() { ${body} } }`;

test("transactional-propagation-conflict traces calls across files", async () => {
  const rule = "transactional-propagation-conflict";
  const files = { "ledger.ts": ledger };
  await expectSnippets(
    rule,
    [
      caller("", "await this.ledger.never(); await this.ledger.mandatory();"),
      caller(
        "@Transactional()",
        "await this.ledger.mandatory(); await this.ledger.maybe(false); setTimeout(() => this.ledger.never());",
      ),
      caller('@Transactional({ connectionName: "logs" })', "await this.ledger.never();"),
      caller("@Transactional()", "await this.ledger.unless(true);"),
      caller("@Transactional(options)", "await this.ledger.never();"),
      caller("@Transactional()", "await this.ledger.⟦never⟧();"),
      caller("@Transactional()", "await this.ledger.⟦relay⟧();"),
      caller("", "await runInTransaction(() => this.ledger.⟦never⟧());"),
      caller("@Transactional()", "await ⟦runInTransaction⟧(async () => {}, { propagation: Propagation.NEVER });"),
      'import { Ledger } from "./ledger";\nnew Ledger().⟦mandatory⟧();',
    ],
    { files },
  );
  const route = (name: string, more = "") => `import { Post } from "@nestjs/common";\nimport { Ledger } from "./ledger";
    export class C { @Post() ${more} f(ledger: Ledger) { return ledger.${name}(); } }`;
  const plain = { "ledger.ts": ledger.replace(", runInTransaction", "") };
  await expectSnippets(rule, [route("⟦mandatory⟧"), route("mandatory", "@Atomic()")], { files: plain });
  await expectSnippets(rule, [route("mandatory")], { files });
});

test("isolation-level-ineffective compares with the outermost level", () =>
  expectSnippets(
    "isolation-level-ineffective",
    [
      'await db.transaction("SERIALIZABLE", (m) => m.transaction("REPEATABLE READ", async () => {}));',
      within(
        'await m.transaction("READ COMMITTED", async () => {}); await db.transaction("SERIALIZABLE", async () => {});',
      ),
      'export const f = (m: EntityManager) => m.transaction((n) => n.transaction("SERIALIZABLE", async () => {}));',
      caller("@Transactional({ isolationLevel: IsolationLevel.SERIALIZABLE })", "await this.ledger.strict();"),
      caller("@Transactional({ propagation: Propagation.MANDATORY })", "await this.ledger.strict();"),
      [
        caller("@Transactional({ name: 'f' })", "await this.ledger.⟦strict⟧();"),
        "'f', isolationLevel: IsolationLevel.REPEATABLE_READ }",
      ],
      [
        byRunner('await r.startTransaction(⟦"SERIALIZABLE"⟧);'),
        'r.startTransaction("SERIALIZABLE");\nawait r.startTransaction("S',
      ],
    ],
    { files: { "ledger.ts": ledger } },
  ));

test("transactional-not-initialized finds the set-up wherever it is, and misses it once it is gone", async () => {
  const rule = "transactional-not-initialized";
  const main = `const { addTransactionalDataSource, initializeTransactionalContext } = require("typeorm-transactional");
    initializeTransactionalContext();
    addTransactionalDataSource({ name: nameOfTheDay(), dataSource });`;
  const workspace = await expectSnippets(rule, [caller('@Transactional({ connectionName: "logs" })', "")], {
    files: { "main.ts": main },
  });
  workspace.setDocument(
    `${workspace.units()[0].root}/main.ts`,
    main.replace("initializeTransactionalContext();", "// $&"),
  );
  expect(findingsOf(workspace).filter((each) => each.rule === rule)).toMatchObject([{ text: "Transactional" }]);
});
