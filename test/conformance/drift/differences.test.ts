/** Each difference on the three real databases: what we say of it, and what the real TypeORM does. */
import { describe, expect, test } from "vitest";
import { pendingStatements, typeormVersions } from "../../support/real-typeorm";
import { entity, id } from "../../support/entities";
import { databaseKinds, isMissing } from "../../support/sql-databases";
import { drifted } from "./drifted";

const dog = (body: string, decorators?: string) => entity("Dog", body, decorators);

/** Property, its options in the database, and its options now. */
const columnChanges = {
  widened: [`"varchar", { length: 20 }`, `"varchar", { length: 40 }`],
  narrowed: [`"varchar", { length: 40 }`, `"varchar", { length: 20 }`],
  retyped: [`"smallint"`, `"int"`],
  finer: [`"decimal", { precision: 8, scale: 2 }`, `"decimal", { precision: 10, scale: 4 }`],
  loosened: [`"int"`, `"int", { nullable: true }`],
  tightened: [`"int", { nullable: true }`, `"int", { nullable: false }`],
  redefaulted: [`"int", { default: 1 }`, `"int", { default: 2 }`],
  defaulted: [`"int"`, `"int", { default: 2 }`],
  undefaulted: [`"int", { default: 1 }`, `"int"`],
  extended: [`"simple-enum", { enum: ["a"] }`, `"simple-enum", { enum: ["a", "b"] }`],
  documented: [`"json", { nullable: true }`, `"json", { nullable: false }`],
  stored: [`"int", { nullable: true }`, `"int", { nullable: true, asExpression: "1 + 1", generatedType: "STORED" }`],
};
const ownChanges = {
  sqlite: {},
  postgres: {
    listed: [`"int"`, `"int", { array: true }`],
    counted: [`"int"`, `"int", { generated: "increment" }`],
    collated: [`"text"`, `"text", { collation: "C" }`],
    unstored: [`"int", { asExpression: "1 + 1", generatedType: "STORED" }`, `"int"`],
  },
  mariadb: {
    positive: [`"int"`, `"int", { unsigned: true }`],
    virtual: [
      `"int", { nullable: true }`,
      `"int", { nullable: true, asExpression: "1 + 1", generatedType: "VIRTUAL" }`,
    ],
    timed: [`"datetime", { precision: 3 }`, `"datetime", { precision: 6 }`],
    commented: [`"int"`, `"int", { comment: "Legs" }`],
  },
};

describe.each(databaseKinds)("on %s", (dialect) => {
  const it = test.skipIf(isMissing(dialect));
  const onServer = dialect !== "sqlite";

  it.each(typeormVersions)("warns of data loss exactly where TypeORM %s drops a changed column", async (version) => {
    const changes = Object.entries({ ...columnChanges, ...ownChanges[dialect] });
    const model = (side: number) =>
      dog(changes.map(([name, sides]) => `@Column(${sides[side]}) ${name}!: any;`).join("\n"));
    const { findings, start } = await drifted(dialect, { before: model(0), code: model(1), version });
    const named = (list) => list.map(({ message }) => /`Dog\.(\w+)`/.exec(message)![1]);
    expect(named(findings)).toEqual(changes.map(([name]) => name));

    const statements = (await pendingStatements(await start())).join("\n");
    const dropped = changes
      .map(([name]) => name)
      .filter((name) => new RegExp(`DROP COLUMN .${name}\\b`).test(statements));
    expect(named(findings.filter(({ rule }) => rule === "db-column-change-recreates"))).toEqual(dropped);
    expect(named(findings.filter(({ message }) => message.includes("losing its data")))).toEqual(dropped);
    expect(dropped.includes("widened")).toBe(onServer);
  });

  it("marks the option, says both values, and is an error only where saving throws", async () => {
    const names = ["widened", "loosened", "tightened", "defaulted", "extended"];
    const model = (side: number) =>
      dog(names.map((name) => `@Column(${columnChanges[name][side]}) ${name}!: any;`).join("\n"));
    const { findings, start } = await drifted(dialect, { before: model(0), code: model(1) });
    expect(findings.map(({ text, severity }) => [text, severity])).toEqual([
      ["40", onServer ? "warning" : "hint"],
      ["true", "error"],
      ["false", "warning"],
      ["2", onServer ? "error" : "hint"],
      ['["a", "b"]', "error"],
    ]);
    expect(findings[0].message).toMatch(
      /^`Dog.widened` is `[a-z ]+\(40\)`, but `dog.widened` in .* is `[a-z ]+\(20\)`\./,
    );
    expect(findings[4].message).toMatch(/has the values `a`, `b`, but .* has the values `a`\. Saving `b` fails\.$/);

    const { manager } = await start();
    const row = { widened: "x", loosened: 1, tightened: 1, defaulted: 1, extended: "a" };
    const fails = (change) =>
      manager.insert("Dog", { ...row, ...change }).then(
        () => false,
        () => true,
      );
    expect(await fails({})).toBe(false);
    expect(await fails({ loosened: null })).toBe(true);
    expect(await fails({ defaulted: undefined })).toBe(onServer);
    expect(await fails({ extended: "b" })).toBe(true);
    expect(await fails({ widened: "x".repeat(30) })).toBe(onServer);
  });

  it("reports keys, indexes and checks, each once", async () => {
    const model = (now: boolean) =>
      entity("Owner") +
      entity("Vet") +
      dog(
        `@Column("int", { unique: ${now} }) chip!: number;
        ${now ? "" : '@Index("by_age")'} @Column("int") age!: number;
        @Index("${now ? "by_size" : "size_index"}") @Column("int") size!: number;
        @Index("by_tag", { unique: ${now} }) @Column("int") tag!: number;
        @ManyToOne(() => Owner, { onDelete: "${now ? "CASCADE" : "NO ACTION"}" }) owner!: Owner;
        @ManyToOne(() => Vet, { createForeignKeyConstraints: ${now} }) vet!: Vet;
        @ManyToOne(() => ${now ? "Vet" : "Owner"}) friend!: object;`,
        `@Entity() @Check("age > ${now ? 1 : 0}")`,
      );
    const { findings, start } = await drifted(dialect, { before: model(false), code: model(true) });
    expect(findings.map(({ rule, text, severity }) => [rule.slice(3), text, severity])).toEqual([
      ...(dialect === "mariadb" ? [] : [["definition-differs", '"age > 1"', "warning"]]),
      ["definition-differs", "true", "warning"],
      ["constraint-name-differs", "Column", "hint"],
      ["constraint-name-differs", '"by_size"', "hint"],
      ["definition-differs", "true", "warning"],
      ["definition-differs", '"CASCADE"', "error"],
      ["definition-differs", "ManyToOne", "warning"],
      ["definition-differs", "Vet", "warning"],
    ]);
    expect(findings.at(-3).message).toMatch(/has ON DELETE CASCADE, but .* ON DELETE NO ACTION\. Deleting .* fails\./);

    const { manager } = await start();
    await manager.insert("Owner", { id: 1 });
    const row = { chip: 1, age: 1, size: 1, tag: 1, owner: { id: 1 }, vet: { id: 9 } };
    await manager.insert("Dog", [row, { ...row }]);
    await expect(manager.delete("Owner", 1)).rejects.toThrow(/foreign key/i);
  });

  it.each(typeormVersions)("tells what TypeORM %s does to a key that becomes generated", async (version) => {
    const before = `@Entity() export class Dog { @PrimaryColumn("bigint") id!: number; }`;
    const code = before.replace('PrimaryColumn("bigint")', 'PrimaryGeneratedColumn({ type: "bigint" })');
    const { findings, start } = await drifted(dialect, { before, code, version });
    const dataSource = await start();
    const drops = (await pendingStatements(dataSource)).some((statement) => statement.includes("DROP COLUMN"));
    expect(drops).toBe(dialect === "mariadb");
    expect(findings.filter(({ severity }) => severity === "error")).toMatchObject([
      { rule: drops ? "db-column-change-recreates" : "db-definition-differs", text: "PrimaryGeneratedColumn" },
    ]);
    await expect(dataSource.manager.insert("Dog", {})).rejects.toThrow(/\bid\b/);
  });

  it("reports a primary key that is missing or on other columns", async () => {
    const keyed = (name: string) =>
      `@Entity() export class ${name} { @PrimaryColumn("int") a!: number; @Column("int") b!: number; }`;
    const { findings } = await drifted(dialect, {
      sql: "CREATE TABLE dog (a int, b int NOT NULL); CREATE TABLE toy (a int NOT NULL, b int NOT NULL, PRIMARY KEY (a, b))",
      code: keyed("Dog") + keyed("Toy"),
    });
    expect(findings).toMatchObject([
      { text: "PrimaryColumn", message: expect.stringMatching(/^`Dog` has a primary key on `a`, but .* has none/) },
      { text: "PrimaryColumn", message: expect.stringMatching(/of `Toy` is on `a`, but .* is on `a`, `b`\./) },
    ]);
  });

  it("gives one finding for one cause", async () => {
    const model = (now: boolean) => `
      @Entity() export class Owner { @PrimaryColumn("${now ? "bigint" : "int"}") id!: number; }
      ${dog(`@Index("by_year") @Column("int", { name: "${now ? "born_in" : "bornIn"}", unique: true }) year!: number;
        @ManyToOne(() => Owner) owner!: Owner;
        @ManyToMany(() => Owner) @JoinTable() friends!: Owner[];`)}
      ${entity("Toy", now ? "@OneToOne(() => Dog) @JoinColumn() dog!: Dog;" : "")}
      ${now ? entity("Vet", '@Index() @Column("int") age!: number;') : ""}`;
    const { findings } = await drifted(dialect, { before: model(false), code: model(true) });
    expect(findings.map(({ text }) => text)).toEqual(['"bigint"', '"born_in"', "dog", "Vet"]);
  });

  it("tells a required unmapped column from an optional one, and from one that another entity maps", async () => {
    const { findings, start } = await drifted(dialect, {
      before: dog(`@Column("int") legs!: number; @Column("int", { default: 1 }) tails!: number;
        @Index() @Column("int", { nullable: true }) age!: number;`),
      code: dog("") + entity("Aged", `@Index() @Column("int", { nullable: true }) age!: number;`, '@Entity("dog")'),
    });
    expect(
      findings.map(({ text, severity, message }) => [text, severity, /column `(\w+)`/.exec(message)?.[1]]),
    ).toEqual([
      ["Dog", "error", "legs"],
      ["Dog", "hint", "tails"],
      ['"dog"', "error", "legs"],
      ['"dog"', "hint", "tails"],
    ]);
    await expect((await start()).manager.insert("Dog", { id: 1 })).rejects.toThrow(/legs/);
  });

  it.each(typeormVersions)("warns of a rename that TypeORM %s would not see", async (version) => {
    const pair = (name: string, a: string, b: string) =>
      entity(name, `@Column("int") ${a}!: number; @Column("int") ${b}!: number;`);
    const { findings, start } = await drifted(dialect, {
      before: pair("Dog", "born_in", "legs") + pair("Toy", "made_in", "sold_in"),
      code: pair("Dog", "bornIn", "legs") + pair("Toy", "madeIn", "soldIn"),
      version,
    });
    expect(findings.map(({ message }) => /drops `(\w+)` with its data/.exec(message)?.[1])).toEqual([
      undefined,
      "made_in",
      "sold_in",
    ]);
    if (!onServer) return;
    const statements = (await pendingStatements(await start())).join("\n");
    expect([...statements.matchAll(/DROP COLUMN .(\w+)/g)].map(([, name]) => name).sort()).toEqual([
      "made_in",
      "sold_in",
    ]);
  });

  it("gives one notice for a database with only bookkeeping", async () => {
    const { findings } = await drifted(dialect, {
      sql: "CREATE TABLE migrations (id int)",
      code: dog("") + entity("Toy"),
    });
    expect(findings).toMatchObject([{ rule: "db-empty", severity: "warning", text: "Dog" }]);
  });

  it("sees a changed view", async () => {
    const view = (name: string, age: number) =>
      `@ViewEntity({ expression: "SELECT * FROM dog WHERE age > ${age}" }) export class ${name} { @ViewColumn() id!: number; }`;
    const model = (age: number) => dog(`@Column("int") age!: number;`) + view("Adult", 2) + view("Old", age);
    const { findings } = await drifted(dialect, { before: model(9), code: model(10) });
    expect(findings).toMatchObject([{ severity: "warning", text: '"SELECT * FROM dog WHERE age > 10"' }]);
  });
});

test("an entity or index with `synchronize: false` is held only to having its columns", async () => {
  const { findings } = await drifted("sqlite", {
    sql: `CREATE TABLE dog (id int, name text, legs int NOT NULL);
      CREATE TABLE toy (id integer PRIMARY KEY); CREATE INDEX by_hand ON toy (id + 1)`,
    code:
      dog(`@Column("int") name!: number; @Column("int") age!: number;`, "@Entity({ synchronize: false })") +
      entity("Toy", "", `@Entity() @Index("by_hand", { synchronize: false })`),
  });
  expect(findings.map(({ rule, text }) => [rule, text])).toEqual([["db-column-missing", "age"]]);
});

test("with `synchronize: true` nothing is an error, since TypeORM mends the database", async () => {
  const project = await drifted("sqlite", {
    before: dog(`@Column("int") legs!: number; @Column("int") age!: number;`),
    code: dog(`@Column("int", { nullable: true }) age!: number | null; @Column("text") name!: string;`) + entity("Toy"),
    options: { synchronize: true },
  });
  expect(
    project.findings.map(({ severity, message }) => [severity, /TypeORM (.*) at the next start/.exec(message)?.[1]]),
  ).toEqual([
    ["warning", "drops it with its data"],
    ["hint", "alters the column"],
    ["hint", "adds it"],
    ["hint", "creates it"],
  ]);
  await (await project.start()).manager.insert("Dog", { age: null, name: "Rex" });
  expect(await project.findingsNow()).toEqual([]);
});

test("what is unknown silences what depends on it", async () => {
  const { findings } = await drifted("sqlite", {
    sql: `CREATE TABLE dog (id integer PRIMARY KEY, name varchar(9), ownerId text NOT NULL, legs int NOT NULL UNIQUE)`,
    code: `import { Owner } from "elsewhere";
      @Entity() export class Dog { ${id}
        @Column({ length: Math.random(), nullable: Math.random() > 1 }) name!: string;
        @Column() ownerId!: number;
        @ManyToOne(() => Owner) owner!: Owner;
      }`,
  });
  expect(findings).toEqual([]);
});

test.skipIf(isMissing("postgres"))("a missing schema is reported once", async () => {
  const inSchema = (name: string) => entity(name, "", `@Entity({ schema: "kenel" })`);
  const { findings } = await drifted("postgres", {
    sql: "CREATE SCHEMA kennel; CREATE TABLE kennel.dog (id serial)",
    code: inSchema("Dog") + inSchema("Toy"),
  });
  expect(findings).toMatchObject([
    {
      rule: "db-table-missing",
      text: '"kenel"',
      message: expect.stringContaining("1 more of its tables fails. Did you mean `kennel`?"),
    },
  ]);
});

test("what TypeORM's sync overlooks is not said to be mended at start", async () => {
  const model = (age: number) =>
    dog(`@Index("chip", { unique: true, where: "age > ${age}" }) @Column("int") age!: number;`);
  const project = await drifted("sqlite", { before: model(1), code: model(2), options: { synchronize: true } });
  expect(project.findings).toMatchObject([{ severity: "warning", text: '"age > 2"' }]);
  await project.start();
  expect(await project.findingsNow()).toHaveLength(1);
});

const fillers = {
  postgres: `CREATE TABLE dog (id serial PRIMARY KEY, slug text NOT NULL);
    CREATE FUNCTION fill() RETURNS trigger AS $$ BEGIN NEW.slug = 'a'; RETURN NEW; END $$ LANGUAGE plpgsql;
    CREATE TRIGGER fill BEFORE INSERT ON dog FOR EACH ROW EXECUTE FUNCTION fill()`,
  mariadb: `CREATE TABLE dog (id int AUTO_INCREMENT PRIMARY KEY, slug text NOT NULL);
    CREATE TRIGGER fill BEFORE INSERT ON dog FOR EACH ROW SET NEW.slug = 'a'`,
};

for (const [dialect, sql] of Object.entries(fillers)) {
  test.skipIf(isMissing(dialect))(`a required column that a trigger may fill is no error on ${dialect}`, async () => {
    const project = await drifted(dialect, { sql, code: entity("Dog") });
    expect(project.findings).toMatchObject([{ rule: "db-column-unmapped", severity: "hint" }]);
    expect(await (await project.start()).getRepository("Dog").save({})).toEqual({ id: 1 });
  });
}
