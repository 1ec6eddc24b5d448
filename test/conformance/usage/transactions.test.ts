import { describe } from "vitest";
import { entity } from "../../support/entities";
import { testQuietUsage, testUsageMistakes } from "../../support/usage-cases";

const model = entity("Dog", "@Column({ unique: true }) name!: string;");
const names = `(await db.manager.find(Dog, { order: { id: "ASC" } })).map((dog) => dog.name)`;
const onPostgres = { model, dialect: "postgres", severity: "warning" } as const;

describe("transaction-outer-manager", () => {
  const code = `const dogs = db.getRepository(Dog);
  await db.transaction(async () => {
    await dogs.insert({ name: "Rex" });
    throw new Error("undo");
  }).catch(() => {});
  return ${names};`;
  const mistake = {
    code,
    marks: "dogs",
    fixes: { "Use the transaction's manager": "manager.getRepository(Dog).insert" },
  };
  testUsageMistakes("transaction-outer-manager", {
    "a write that survives the rollback": { ...onPostgres, ...mistake, wrong: '["Rex"]', right: "[]" },
    "a transaction that no service is given": {
      ...onPostgres,
      version: "1.1.4",
      code: `class Kennel {
  constructor(private db: DataSource) {}
  async adopt() { await this.db.manager.insert(Dog, { name: "Rex" }); }
}
export async function run(db: DataSource) {
  await db.transaction(async () => {
    await new Kennel(db).adopt();
    throw new Error("undo");
  }).catch(() => {});
  return ${names};
}`,
      marks: "transaction",
      wrong: '["Rex"]',
      fixes: {},
    },
    "the same as a hint on SQLite": { model, ...mistake, severity: "hint", wrong: "[]", right: "[]", version: "1.1.4" },
  });
});

describe("query runners", () => {
  /** Calls `work`, and tells what it left behind. */
  const leftBy = (body: string, probe: string) => `async function work(db: DataSource) {
  ${body}
}
export async function run(db: DataSource) {
  await work(db).catch(() => {});
  return ${probe};
}`;
  testUsageMistakes("query-runner-not-released", {
    "a release that a failure skips": {
      ...onPostgres,
      code: leftBy(
        `const runner = db.createQueryRunner();
  await runner.query("SELECT 1 / 0");
  await runner.release();`,
        "((pool) => pool.totalCount - pool.idleCount)((db.driver as any).master)",
      ),
      marks: "createQueryRunner",
      message: "when an awaited call fails",
      wrong: "1",
      right: "0",
      fixes: { "Release it in a finally block": "  } finally {\n    await runner.release();\n  }\n}" },
    },
  });
  const twice = `await runner.manager.insert(Dog, { name: "Rex" });
    await runner.manager.insert(Dog, { name: "Rex" });
    await runner.commitTransaction();`;
  testUsageMistakes("transaction-not-ended", {
    "a transaction that goes back to the pool": {
      ...onPostgres,
      code: leftBy(
        `const runner = db.createQueryRunner();
  await runner.startTransaction();
  try {
    ${twice}
  } finally {
    await runner.release();
  }`,
        names,
      ),
      options: { poolSize: 1 },
      marks: "startTransaction",
      wrong: /current transaction is aborted/,
      right: "[]",
      fixes: { "Roll back what is not committed": "runner.rollbackTransaction();\n    await runner.release();" },
    },
    "a missing commit": {
      model,
      severity: "warning",
      code: leftBy(
        `const runner = db.createQueryRunner();
  await runner.startTransaction();
  await runner.manager.insert(Dog, { name: "Rex" });
  await runner.release();`,
        "db.createQueryRunner().isTransactionActive",
      ),
      marks: "startTransaction",
      wrong: "true",
      right: "false",
      fixes: { "Commit after the last statement": "await runner.commitTransaction();" },
    },
  });
});

describe("transaction-error-swallowed", () => {
  const code = `const told = await db.transaction(async (manager) => {
    await manager.insert(Dog, { name: "Rex" });
    try {
      await manager.insert(Dog, { name: "Rex" });
    } catch {
      // It is there already.
    }
    return "saved";
  }).catch(() => "failed");
  return [told, ...${names}];`;
  const mistake = {
    model,
    code,
    severity: "warning",
    marks: "catch",
    right: /^\["failed"\]$|^\["saved","Rex"\]$/,
    fixes: {
      "Throw the error on": "throw error;",
      "Give the write a savepoint": "manager.transaction(() => manager.insert(",
    },
  };
  testUsageMistakes("transaction-error-swallowed", {
    "all that PostgreSQL drops": { ...mistake, dialect: "postgres", message: "saves nothing", wrong: '["saved"]' },
    "the half that SQLite commits": {
      ...mistake,
      message: "commits the rest",
      wrong: '["saved","Rex"]',
      version: "1.1.4",
    },
    "the half that MariaDB commits": { ...mistake, dialect: "mariadb", wrong: '["saved","Rex"]', version: "0.3.31" },
  });
});

describe("write-not-awaited", () => {
  testUsageMistakes("write-not-awaited", {
    "an async forEach": {
      model,
      severity: "warning",
      code: `const saved: string[] = [];
  ["Rex", "Fido"].forEach(async (name) => {
    await db.manager.insert(Dog, { name });
    saved.push(name);
  });
  const seen = [...saved];
  await new Promise((resolve) => setTimeout(resolve, 20));
  return seen;`,
      marks: "forEach",
      wrong: "[]",
      right: '["Rex","Fido"]',
      fixes: { "Use a for … of loop": 'for (const name of ["Rex", "Fido"]) {' },
    },
  });
});

describe("lock-precondition", () => {
  const seeded = `${model}export const seed = (db: any) => db.manager.insert(Dog, { name: "Rex" });`;
  const builder = (lock: string, run = "getOne") =>
    `return db.getRepository(Dog).createQueryBuilder("dog").setLock(${lock}).${run}();`;
  testUsageMistakes("lock-precondition", {
    "a pessimistic lock outside a transaction": {
      model: seeded,
      dialect: "postgres",
      code: `const dog = await db.manager.findOneOrFail(Dog, { where: { id: 1 }, lock: { mode: "pessimistic_write" } });
  await db.getRepository(Dog).update(dog.id, { name: "Max" });
  return dog.name;`,
      marks: '"pessimistic_write"',
      wrong: /^throws PessimisticLockTransactionRequiredError/,
      right: '"Rex"',
      fixes: {
        "Run the rest of the function in a transaction": "    await manager.getRepository(Dog).update(",
        "Remove the lock": "{ where: { id: 1 } }",
      },
    },
    "a lock on SQLite": {
      model,
      code: `return db.transaction((manager) => manager.find(Dog, { lock: { mode: "pessimistic_read" } }));`,
      marks: '"pessimistic_read"',
      wrong: /^throws LockNotSupportedOnGivenDriverError/,
      fixes: { "Remove the lock": "find(Dog, {})" },
    },
    "a mode that MariaDB lacks": {
      model,
      dialect: "mariadb",
      version: "1.1.4",
      code: builder('"for_key_share"', "getRawMany"),
      marks: '"for_key_share"',
      wrong: /^throws LockNotSupportedOnGivenDriverError/,
      fixes: { "Remove the lock": '("dog").getRawMany()' },
    },
    "an optimistic lock with no version": {
      model: seeded,
      code: builder('"optimistic", 1'),
      marks: '"optimistic"',
      wrong: /^throws NoVersionOrUpdateDateColumnError/,
      fixes: { "Add a version column to Dog": "@VersionColumn()", "Remove the lock": '("dog").getOne()' },
    },
    "an optimistic lock on a list": {
      model: entity("Dog", "@VersionColumn() version!: number;"),
      code: `return db.manager.find(Dog, { lock: { mode: "optimistic", version: 1 } });`,
      marks: '"optimistic"',
      wrong: /^throws OptimisticLockCanNotBeUsedError/,
      fixes: { "Remove the lock": "find(Dog, {})" },
    },
  });
  testQuietUsage({
    "locks that need no transaction of the caller's": {
      model,
      dialect: "postgres",
      code: `await db.manager.find(Dog, { lock: { mode: "pessimistic_write" }, transaction: true });
  ${builder('"pessimistic_write"', "getRawMany")}`,
    },
  });
});

describe("isolation-level-ineffective", () => {
  testUsageMistakes("isolation-level-ineffective", {
    "a level on a savepoint": {
      ...onPostgres,
      code: `return db.transaction(async (manager) => {
    return manager.transaction("SERIALIZABLE", (inner) => inner.query("SHOW transaction_isolation"));
  });`,
      marks: '"SERIALIZABLE"',
      wrong: /read committed/,
      right: /serializable/,
      fixes: { "Set the level on the outer transaction": 'db.transaction("SERIALIZABLE", async' },
    },
    "a level that SQLite lacks": {
      model,
      code: `return db.transaction("READ COMMITTED", (manager) => manager.count(Dog));`,
      marks: '"READ COMMITTED"',
      wrong: /^throws TypeORMError: .*isolation/,
      fixes: { "Use SERIALIZABLE": '"SERIALIZABLE"' },
    },
  });
});
