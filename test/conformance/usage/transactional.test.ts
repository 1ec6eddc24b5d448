import { describe } from "vitest";
import { entity } from "../../support/entities";
import { testUsageMistakes } from "../../support/usage-cases";

const model = entity("Dog", "@Column() name!: string;");
const setUp = "initializeTransactionalContext(); addTransactionalDataSource(db);";

/** A service with these methods, of which `outer` is called. */
function kennel(methods: string, setup = setUp) {
  const body = `export class Kennel {
  constructor(private db: DataSource) {}
  ${methods}
}
export async function run(db: DataSource) {
  ${setup}
  const told = await new Kennel(db).outer();
  return told ?? (await db.manager.count(Dog));
}`;
  const names = new Set(
    body.match(/\b(Transactional|Propagation|IsolationLevel|\w+Transactional(Context|DataSource))\b/g),
  );
  return `import { ${[...names].join(", ")} } from "typeorm-transactional";\n${body}`;
}

const insert = `await this.db.getRepository(Dog).insert({ name: "Rex" });`;
const outer = (options = "") => `@Transactional(${options}) async outer(): Promise<unknown> { return this.inner(); }`;
const inner = (options: string, body = insert) =>
  `@Transactional({ ${options} }) async inner(): Promise<unknown> { ${body} return; }`;

describe("transactional-not-initialized", () => {
  const plain = `@Transactional() async outer() { ${insert} }`;
  testUsageMistakes("transactional-not-initialized", {
    "a context that is never initialized": {
      model,
      code: kennel(plain, "addTransactionalDataSource(db);"),
      marks: "Transactional",
      wrong: /call initializeTransactionalContext/,
      right: "1",
      fixes: { "Set up typeorm-transactional": "initializeTransactionalContext();\n\nexport async function run" },
    },
    "no set-up at all": {
      model,
      version: "1.1.4",
      files: { "data-source.ts": "" },
      code: `import { Transactional } from "typeorm-transactional";
export class Kennel { @Transactional() async count() { return own.getRepository(Dog).count(); } }
const own = new DataSource({ type: "better-sqlite3", database: ":memory:", entities: [Dog] });
export async function run(db: DataSource) {
  Object.assign(own.driver, { sqlite: (db.options as any).driver });
  await (await own.initialize()).synchronize();
  return new Kennel().count().finally(() => own.destroy());
}`,
      marks: "Transactional",
      wrong: /call initializeTransactionalContext/,
      right: "0",
      fixes: { "Set up typeorm-transactional": "const own = addTransactionalDataSource(new DataSource(" },
    },
    "a name that no data source has": {
      model,
      code: kennel(plain.replace("()", '({ connectionName: "defualt" })')),
      marks: '"defualt"',
      wrong: /No data sources defined/,
      right: "1",
      fixes: { 'Use the data source "default"': 'connectionName: "default"' },
    },
  });
});

describe("transactional-propagation-conflict", () => {
  testUsageMistakes("transactional-propagation-conflict", {
    "MANDATORY outside a transaction": {
      model,
      code: kennel(outer("{ propagation: Propagation.NOT_SUPPORTED }") + inner("propagation: Propagation.MANDATORY")),
      marks: "inner",
      wrong: /No existing transaction found/,
      right: "1",
      fixes: { "Make Kennel.inner REQUIRED": "Propagation.REQUIRED" },
    },
    "NEVER inside one": {
      model,
      version: "1.1.4",
      code: kennel(outer() + inner("propagation: Propagation.NEVER")),
      marks: "inner",
      wrong: /Found an existing transaction/,
      right: "1",
      fixes: {
        "Make Kennel.inner NOT_SUPPORTED": "Propagation.NOT_SUPPORTED",
        "Make Kennel.inner SUPPORTS": "Propagation.SUPPORTS",
      },
    },
    "NESTED, which outlives its caller's rollback": {
      model,
      dialect: "postgres",
      version: "1.1.4",
      code: kennel(`async outer() { await this.failing().catch(() => {}); }
        @Transactional() async failing() { await this.inner(); throw new Error("undo"); }
        ${inner("propagation: Propagation.NESTED")}`),
      marks: "inner",
      severity: "warning",
      wrong: "1",
      right: "0",
      fixes: { "Make Kennel.inner REQUIRED": "Propagation.REQUIRED" },
    },
  });
});

describe("isolation-level-ineffective", () => {
  const level = "isolationLevel: IsolationLevel.SERIALIZABLE";
  const show = `if (this.db) return this.db.query("SHOW transaction_isolation");`;
  const onPostgres = { model, dialect: "postgres", severity: "warning", wrong: /read committed/ } as const;
  testUsageMistakes("isolation-level-ineffective", {
    "a level on a method that joins": {
      ...onPostgres,
      code: kennel(outer() + inner(level, show)),
      marks: "inner",
      right: /serializable/,
      fixes: { "Set the level on the outer transaction": `@Transactional({ ${level} }) async outer` },
    },
    "a level on a propagation that starts nothing": {
      ...onPostgres,
      version: "1.1.4",
      code: kennel(outer() + inner(`propagation: Propagation.SUPPORTS, ${level}`, show)),
      marks: "IsolationLevel.SERIALIZABLE",
      fixes: { "Remove the isolation level": "({ propagation: Propagation.SUPPORTS })" },
    },
  });
});
