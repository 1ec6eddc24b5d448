import { describe, test } from "vitest";
import { mikroOrmVersions } from "../../../support/real-mikro-orm";
import { serverMissing } from "../../../support/servers";
import { holdToMikroOrm, type Sample } from "./bench";

const propagation = (name: string) => `{ propagation: TransactionPropagation.${name} }`;
const level = (name: string) => `{ isolationLevel: IsolationLevel.${name} }`;

/** `outer` reaches `inner` through a plain method. */
const kennel = (outer: string, inner: string, body = "return this.em.count(Dog);") => `export class Kennel {
  constructor(private em: EntityManager) {}
  @Transactional(${outer}) async outer() { return this.between(); }
  between() { return this.inner(); }
  @Transactional(${inner}) async inner() { ${body} }
}
export const run = (orm: MikroORM) => new Kennel(orm.em).outer();`;

const refused = /^throws TransactionStateError/;

const propagations: Record<string, Sample> = {
  "NEVER in a transaction": {
    code: kennel("", propagation("NEVER")),
    finding: "transactional-propagation-conflict error between",
    gives: refused,
    fixes: { "Make Kennel.inner NOT_SUPPORTED": "1 [Rex]", "Make Kennel.inner SUPPORTS": "1 [Rex]" },
  },
  "MANDATORY outside one": {
    code: kennel(propagation("NOT_SUPPORTED"), propagation("MANDATORY")),
    finding: "transactional-propagation-conflict error between",
    gives: refused,
    fixes: { "Make Kennel.inner REQUIRED": "1 [Rex]" },
  },
  "MANDATORY on a fork": {
    code: `return em.transactional((tx) => tx.fork().transactional((it) => it.count(Dog), ${propagation("MANDATORY")}));`,
    finding: "transactional-propagation-conflict error transactional",
    gives: refused,
    fixes: { "Make it REQUIRED": "1 [Rex]" },
  },
  "MANDATORY in one": { code: kennel("", propagation("MANDATORY")), gives: "1 [Rex]" },
  "NEVER on a fork": {
    code: `return em.transactional((tx) => tx.fork().transactional((it) => it.count(Dog), ${propagation("NEVER")}));`,
    gives: "1 [Rex]",
  },
  "MANDATORY on the manager of a callback with none": {
    code: `return em.transactional((none) => none.transactional(() => 1, ${propagation("MANDATORY")}), ${propagation("NEVER")});`,
    finding: "transactional-propagation-conflict error transactional",
    gives: refused,
    fixes: { "Make it REQUIRED": "1 [Rex]" },
  },
  "REQUIRES_NEW in one": { code: kennel("", propagation("REQUIRES_NEW")), gives: "1 [Rex]" },
};

const show = (em: string) => `(await ${em}.execute("show transaction_isolation"))[0].transaction_isolation`;
const setOuter = { "Set the level on the outer transaction": `"serializable" [Rex]` };
const snapshot: Sample = {
  code: `return em.transactional((tx) => tx.count(Dog), ${level("SNAPSHOT")});`,
  finding: "isolation-level-ineffective error IsolationLevel.SNAPSHOT",
  gives: /^throws /,
  fixes: { "Use REPEATABLE_READ": "1 [Rex]" },
};

const levels: Record<string, Sample> = {
  "a level in a caller's transaction": {
    code: kennel("", level("SERIALIZABLE"), `return ${show("this.em")};`),
    finding: "isolation-level-ineffective warning between",
    gives: `"read committed" [Rex]`,
    fixes: setOuter,
  },
  "a level on a savepoint": {
    code: `return orm.em.fork().transactional((tx) => tx.transactional(async (it) => ${show("it")}, ${level("SERIALIZABLE")}));`,
    finding: "isolation-level-ineffective warning transactional",
    gives: `"read committed" [Rex]`,
    fixes: setOuter,
  },
  "a level with no transaction": {
    code: `return em.transactional(async (it) => ${show("it")}, { propagation: TransactionPropagation.SUPPORTS, isolationLevel: IsolationLevel.SERIALIZABLE });`,
    finding: "isolation-level-ineffective warning IsolationLevel.SERIALIZABLE",
    gives: `"read committed" [Rex]`,
    fixes: { "Remove the isolation level": `"read committed" [Rex]` },
  },
  snapshot,
  "a level in a stricter transaction": {
    code: kennel(level("SERIALIZABLE"), level("REPEATABLE_READ"), `return ${show("this.em")};`),
    gives: `"serializable" [Rex]`,
  },
  "a level on a transaction of its own": {
    code: `return em.transactional((tx) => tx.fork().transactional(async (it) => ${show("it")}, ${level("SERIALIZABLE")}));`,
    gives: `"serializable" [Rex]`,
  },
};

const write = "LockMode.PESSIMISTIC_WRITE";
const unlocked = (code: string, fix = "Run the rest of the function in a transaction"): Sample => ({
  code: `const em = orm.em.fork();\n  ${code}`,
  finding: `lock-precondition error ${write}`,
  gives: /^throws ValidationError: An open transaction/,
  fixes: { [fix]: "1 [Rex]", "Remove the lock": "1 [Rex]" },
});
const lockedCount = (em: string) => `(await ${em}.find(Dog, {}, { lockMode: ${write} })).length`;
const unversioned = (name: string): Sample => ({
  code: `const { id } = em.create(${name}, { id: 1 } as never); await em.flush(); await em.fork().findOne(${name}, id, { lockMode: LockMode.OPTIMISTIC });`,
  finding: "lock-precondition error LockMode.OPTIMISTIC",
  gives: /^throws OptimisticLockError/,
  fixes: { [`Add a version property to ${name}`]: "[Rex]", "Remove the lock": "[Rex]" },
});

const model = `
@Entity() export class Bone { @PrimaryKey() id!: number; }
export const Ball = defineEntity({ name: "Ball", properties: (p) => ({ id: p.integer().primary() }) });`;

const locks: Record<string, Sample> = {
  "a locked find": unlocked(`return ${lockedCount("em")};`),
  "em.lock": unlocked(`const dog = await em.findOneOrFail(Dog, 101);\n  await em.lock(dog, ${write});\n  return 1;`),
  "a locked builder": unlocked(
    `return (await em.createQueryBuilder(Dog).setLockMode(${write}).getResultList()).length;`,
  ),
  "a lock beside the transaction": unlocked(
    `return em.transactional(async (tx) => ${lockedCount("em")});`,
    "Use the transaction's manager",
  ),
  "a class with no version": unversioned("Bone"),
  "a schema with no version": unversioned("Ball"),
  "a lock in a callback": { code: `return em.transactional(async (tx) => ${lockedCount("tx")});`, gives: "1 [Rex]" },
  "a lock in a method": { code: kennel("", "", `return ${lockedCount("this.em")};`), gives: "1 [Rex]" },
  "a lock after begin": {
    code: `const em = orm.em.fork(); await em.begin(); const count = ${lockedCount("em")}; await em.commit(); return count;`,
    gives: "1 [Rex]",
  },
  "a lock on a fork that keeps the transaction": {
    code: `return em.transactional(async (tx) => ${lockedCount("tx.fork({ keepTransactionContext: true })")});`,
    gives: "1 [Rex]",
  },
};

const rolledBack = (fork: string, parameter: string, work: string) =>
  `const em = orm.em.fork(${fork}); await em.transactional(async (${parameter}) => { ${work}; throw new Error(); }).catch(() => {});`;
const insert = `await em.insert(Dog, { name: "Ada" })`;
const rerouted = { gives: "[Ada Rex]", fixes: { "Use the transaction's manager": "[Rex]" } };

const outerManagers: Record<string, Sample> = {
  "a write through the fork": {
    code: rolledBack("", "tx", insert),
    finding: "transaction-outer-manager warning insert",
    ...rerouted,
  },
  "a callback that takes no manager": {
    code: rolledBack("", "", `em.create(Dog, { name: "Ada" }); await em.flush()`),
    finding: "transaction-outer-manager warning flush",
    ...rerouted,
  },
  "a fork that follows the context": { code: rolledBack("{ useContext: true }", "", insert), gives: "[Rex]" },
};

const onSqlite: Record<string, Sample> = {
  // SQLite answers at once, so what is not done after some turns of the event loop waits for the outer commit.
  "REQUIRES_NEW in a transaction": {
    code: `let isDone = false;
      const [inner, wasDone] = await orm.em.fork().transactional(async (tx) => {
        const started = tx.transactional(() => void (isDone = true), ${propagation("REQUIRES_NEW")});
        for (let turn = 0; turn < 50; turn++) await new Promise(setImmediate);
        return [started, isDone] as const;
      });
      await inner;
      return wasDone;`,
    finding: "transactional-propagation-conflict error transactional",
    gives: "false [Rex]",
    fixes: { "Make it NESTED": "true [Rex]" },
  },
  "a lock that does not wait": {
    only: 6,
    code: "return em.transactional(async (tx) => (await tx.find(Dog, {}, { lockMode: LockMode.PESSIMISTIC_WRITE_OR_FAIL })).length);",
    finding: "lock-precondition error LockMode.PESSIMISTIC_WRITE_OR_FAIL",
    gives: /^throws DriverException/,
    fixes: { "Remove the lock": "1 [Rex]" },
  },
  "any level": { code: snapshot.code, gives: "1 [Rex]" },
};

describe.for(mikroOrmVersions)("MikroORM %s", (version) => {
  test.skipIf(serverMissing("postgres"))("propagation, isolation and locks on PostgreSQL", () =>
    holdToMikroOrm(
      version,
      { ...propagations, ...levels, ...locks, ...outerManagers },
      { dialect: "postgres", model, inContext: true },
    ),
  );

  test.skipIf(serverMissing("mariadb"))("isolation on MariaDB", () =>
    holdToMikroOrm(
      version,
      {
        snapshot,
        "the default level": {
          code: kennel(
            "",
            level("REPEATABLE_READ"),
            `return (await this.em.execute("select @@tx_isolation as it"))[0].it;`,
          ),
          gives: `"REPEATABLE-READ" [Rex]`,
        },
      },
      { dialect: "mariadb" },
    ),
  );

  test("the one connection of SQLite", () => holdToMikroOrm(version, onSqlite));
});
