/** Equal things that are spelt differently are no finding, and their near misses are one. */
import { describe, expect, test } from "vitest";
import { databaseKinds, isMissing } from "../../support/sql-databases";
import { drifted } from "./drifted";

/** A column in SQL, options that say the same, and options that do not. */
const columns = {
  sqlite: [
    ["INT", `"integer"`, `"text"`],
    ["INT(11) DEFAULT '0'", `"int", default: 0`, `"int", default: 1`],
    ["DECIMAL(8) DEFAULT 0.00", `"decimal", precision: 8, scale: 0, default: 0`, `"decimal", precision: 9, default: 0`],
    [
      "TIMESTAMP DEFAULT CURRENT_TIMESTAMP",
      `"datetime", default: () => "datetime('now')"`,
      `"datetime", default: () => "date('now')"`,
    ],
    ["UUID", `"varchar"`, `"varchar", default: "a"`],
    ['LONGTEXT DEFAULT "it"', `"text", default: "it"`, `"integer", default: "it"`],
    ["BOOLEAN DEFAULT TRUE", `"boolean", default: true`, `"boolean", default: false`],
    ["TEXT COLLATE nocase", `"text", collation: "NOCASE"`, `"text"`],
    ["VARCHAR CHECK (# IN ('b', 'a'))", `"simple-enum", enum: ["a", "b"]`, `"simple-enum", enum: ["a"]`],
    ["INT AS ((id)*2)", `"int", asExpression: '"id" * 2'`, `"int", asExpression: "id * 3"`],
  ],
  postgres: [
    ["int4 DEFAULT -1", `"integer", default: -1`, `"integer", default: 1`],
    ["numeric(8) DEFAULT 0.00", `"decimal", precision: 8, scale: 0, default: 0`, `"decimal", default: 0`],
    [
      "timestamp(6) DEFAULT CURRENT_TIMESTAMP",
      `"timestamp", default: () => "now()"`,
      `"timestamptz", default: () => "now()"`,
    ],
    ["date DEFAULT CURRENT_DATE", `"date", default: () => "CURRENT_DATE"`, `"date", default: "2020-01-02"`],
    ["timestamp DEFAULT '2020-01-02'", `"timestamp", default: "2020-01-02"`, `"timestamp", default: "2020-01-03"`],
    [
      "varchar(9) DEFAULT 'it''s'",
      `"varchar", length: 9, default: () => "('it''s'::text)"`,
      `"varchar", length: 9, default: "its"`,
    ],
    ["char", `"char", length: 1`, `"char", length: 2`],
    [`jsonb DEFAULT '{"b":1,"a":[]}'`, `"jsonb", default: { b: 1, a: [] }`, `"jsonb", default: { b: 2, a: [] }`],
    [
      "text[] DEFAULT ARRAY['a b', 'c']",
      `"text", array: true, default: ["a b", "c"]`,
      `"text", array: true, default: []`,
    ],
    ["interval DEFAULT '60 minutes'", `"interval", default: "1 hour"`, `"interval"`],
    ["bool DEFAULT 'yes'", `"boolean", default: () => "'t'"`, `"boolean", default: false`],
    ["chip", `"varchar", length: 5`, `"varchar", length: 6`],
    ["mood", `"enum", enumName: "mood", enum: ["sad", "calm"]`, `"enum", enumName: "mood", enum: ["calm"]`],
    [
      "int GENERATED ALWAYS AS (id*2) STORED",
      `"int", asExpression: '"id" * 2', generatedType: "STORED"`,
      `"int", asExpression: "id + 2", generatedType: "STORED"`,
    ],
  ],
  mariadb: [
    ["int(5) DEFAULT 0", `"integer", default: "0"`, `"integer", default: 0, unsigned: true`],
    ["decimal(8,2) DEFAULT 0", `"numeric", precision: 8, scale: 2, default: () => "0"`, `"numeric", default: 0`],
    ["decimal", `"decimal"`, `"decimal", precision: 10, scale: 1`],
    ["bool DEFAULT true", `"boolean", default: true`, `"boolean", default: false`],
    [
      "datetime DEFAULT now() ON UPDATE now()",
      `"datetime", default: () => "CURRENT_TIMESTAMP", onUpdate: "CURRENT_TIMESTAMP"`,
      `"datetime", default: () => "NOW()"`,
    ],
    ["json", `"json"`, `"text"`],
    ["longtext", `"json"`, `"longblob"`],
    ["varchar(255) DEFAULT 'it''s'", `"varchar", default: () => '"it\\'s"'`, `"varchar", default: "its"`],
    ["float(30)", `"double"`, `"float"`],
    ["char COLLATE utf8mb4_bin", `"char", collation: "utf8mb4_bin"`, `"char", collation: "utf8mb4_unicode_ci"`],
    ["int AS (id*2)", `"int", asExpression: "(id) * 2"`, `"int", asExpression: "id * 3"`],
    ["int AS (id || not id * 2)", `"int", asExpression: "id || not id * 2"`, `"int", asExpression: "id || not id * 3"`],
  ],
};

const types = {
  postgres: "CREATE DOMAIN chip AS varchar(5) DEFAULT 'none'; CREATE TYPE mood AS ENUM ('calm', 'sad');",
};

/** A check in SQL, the same in other words, and another one. */
const checks = [
  ["age>-1", `(("age") > -1)`, "age > 1"],
  ["age BETWEEN 1 AND 20", "age between 1 and 20", "age between 1 and 30"],
  ["name IN ('a', 'b')", `"name" in ('a','b')`, `name in ('a','c')`],
  ["name != '' AND age IS NOT NULL", `name <> '' and age is not null`, `name <> '' or age is not null`],
  ["name LIKE 'a%'", `name like 'a%'`, `lower(name) like 'b%'`],
];

describe.each(databaseKinds)("on %s", (dialect) => {
  const it = test.skipIf(isMissing(dialect));

  it("columns", async () => {
    const list = columns[dialect];
    const definitions = list.map(([sql], at) => `c${at} ${sql.replace("#", `c${at}`)}`);
    const sql = `${types[dialect] ?? ""} CREATE TABLE dog (id int PRIMARY KEY, ${definitions.join(", ")})`;
    const code = (side: number) => `@Entity() export class Dog { @PrimaryColumn("int") id!: number;
      ${list.map((row, at) => `@Column({ nullable: true, type: ${row[side]} }) c${at}!: any;`).join("\n")} }`;
    // A spelling that means the same to the database may still be one that TypeORM's sync never accepts.
    const differences = async (side: number) =>
      (await drifted(dialect, { sql, code: code(side) })).findings.filter(
        ({ rule }) => rule !== "default-never-settles",
      );
    expect((await differences(1)).map(({ message }) => message)).toEqual([]);
    const findings = await differences(2);
    expect(findings.map(({ message }) => /`Dog\.(\w+)`/.exec(message)?.[1])).toEqual(list.map((_, at) => `c${at}`));
  });

  it("a foreign key, with the index and the rule that the server gives it", async () => {
    const { findings } = await drifted(dialect, {
      sql: `CREATE TABLE dog (id int PRIMARY KEY, motherId int, CONSTRAINT mother FOREIGN KEY (motherId) REFERENCES dog (id))`,
      code: `@Entity() export class Dog { @PrimaryColumn("int") id!: number;
        @ManyToOne(() => Dog) @JoinColumn({ name: "motherid", foreignKeyConstraintName: "mother" }) mother!: Dog; }`,
    });
    expect(findings).toEqual([]);
  });

  // MySQL has no partial indexes, and TypeORM gives it no checks.
  if (dialect === "mariadb") return;
  it("checks and partial indexes", async () => {
    const sql = `CREATE TABLE dog (id int PRIMARY KEY, age int NOT NULL, name varchar NOT NULL,
      ${checks.map(([check], at) => `CONSTRAINT k${at} CHECK (${check})`).join(", ")});
      ${checks.map(([check], at) => `CREATE INDEX i${at} ON dog (age) WHERE ${check};`).join("")}`;
    const decorators = (side: number) =>
      checks.map(
        (row, at) => `@Check("k${at}", \`${row[side]}\`) @Index("i${at}", ["age"], { where: \`${row[side]}\` })`,
      );
    const code = (side: number) => `@Entity() ${decorators(side).join("\n")}
      export class Dog { @PrimaryColumn("int") id!: number; @Column() age!: number; @Column() name!: string; }`;
    const differences = async (side: number) => (await drifted(dialect, { sql, code: code(side) })).findings;
    expect((await differences(1)).map(({ message }) => message)).toEqual([]);
    const findings = await differences(2);
    expect(findings.map(({ text }) => text)).toEqual(checks.flatMap(([, , other]) => [`\`${other}\``, `\`${other}\``]));
  });
});
