/** What is unknown costs the DDL only what depends on it, and the rest still runs. */
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { tempProject } from "../../support/project";
import { withImports } from "../../support/entities";
import { benchMissing, openBench, type Bench } from "./benches";
import { typeormIn } from "./models";
import { readFolder } from "./ours";

function ddlFor(code: string, dialect, options = {}) {
  const text = `import { Check } from "typeorm";\nconst later: any = process.env.LATER;\n${withImports(code)}`;
  return readFolder(tempProject({ "model.ts": text }))(dialect, { version: "1.1.4", options }).ddl();
}

const key = "@PrimaryGeneratedColumn() id!: number;";

/** The code, what is said to be left out, and the tables and columns that remain. */
const cases = {
  "a clause of a column": [
    `@Entity() export class Dog { ${key} @Column({ default: later, nullable: later }) age!: number; }`,
    ["the nullability of column `age` of table `dog`", "the default of column `age` of table `dog`"],
    { dog: ["id", "age"] },
  ],
  "a column's type, and what names the column": [
    `@Entity() export class Dog {
       ${key}
       @Index() @Column({ type: later }) age!: number;
       @Index() @Column() legs!: number;
       @Column({ type: "int", asExpression: "age * 7", generatedType: "STORED" }) years!: number;
     }
     @ViewEntity({ expression: "SELECT age FROM dog" }) export class Ages {}
     @ViewEntity({ expression: "SELECT age FROM ages" }) export class AgesAgain {}
     @ViewEntity({ expression: "SELECT legs FROM dog" }) export class Legs {}`,
    [
      "column `age` of table `dog`",
      "column `years` of table `dog`",
      "the index on `age` of table `dog`",
      "view `ages`",
      "view `ages_again`",
    ],
    { dog: ["id", "legs"], legs: ["legs"] },
  ],
  "a table's name, and the keys that lead to it": [
    `@Entity({ name: later }) export class Owner { ${key} }
     @Entity() export class Dog { ${key} @ManyToOne(() => Owner) owner!: Owner; }`,
    ["the table of `Owner`", "the foreign key on `ownerId` of table `dog`"],
    { dog: ["id", "ownerId"] },
  ],
  "part of a key, and so the key": [
    `@Entity() export class Pen { @PrimaryColumn() wing!: number; @PrimaryColumn({ length: later }) code!: string; }
     @Entity() export class Dog { ${key} @ManyToOne(() => Pen) pen!: Pen; }`,
    [
      "column `code` of table `pen`",
      "the primary key on `wing`, `code` of table `pen`",
      "column `penCode` of table `dog`",
      "the foreign key on `penWing`, `penCode` of table `dog`",
    ],
    { pen: ["wing"], dog: ["id", "penWing"] },
  ],
  "the query of a view": [
    `@Entity() export class Dog { ${key} }
     @ViewEntity({ expression: (source) => source.createQueryBuilder(Dog, "d").select("d.id").limit(1) })
     export class Limited {}
     @ViewEntity({
       expression(source) {
         const query = source.createQueryBuilder(Dog, "d").select("d.id");
         query.where("d.id > 1");
         return query;
       },
     })
     export class Changed {}`,
    ["view `limited`", "view `changed`"],
    { dog: ["id"] },
  ],
  "nothing for names and values that hold quotes": [
    `@Entity({ name: "a\\"b\`c", comment: "it's \\\\" })
     export class Odd { @PrimaryColumn({ name: "d\\"e\`f", default: "it's", comment: "\\\\'" }) id!: string; }`,
    [],
    { 'a"b`c': ['d"e`f'] },
  ],
};

describe.each(["sqlite", "postgres", "mariadb"] as const)("on %s", (dialect) => {
  describe.skipIf(benchMissing(dialect))("the DDL leaves out", () => {
    let bench: Bench;
    let connection;
    beforeAll(async () => {
      bench = await openBench(dialect);
      connection = await new (typeormIn("1.1.4").DataSource)(bench.typeormOptions).initialize();
    });
    afterAll(() => connection.destroy().then(bench.close));

    test.each(Object.entries(cases))("%s", async (_, [code, omitted, remaining]) => {
      const { statements, omissions } = ddlFor(code, dialect);
      expect(omissions.map(({ what }) => what)).toEqual(omitted);
      for (const { cause } of omissions) expect(cause.at.file).toMatch(/model\.ts$/);

      await bench.reset(connection, false);
      for (const statement of statements) await connection.query(statement);
      const tables = (await bench.read()).tables.filter(({ name }) => name !== "typeorm_metadata");
      const found = tables.map(({ name, columns }) => [name, columns.map((column) => column.name)]);
      expect(Object.fromEntries(found)).toEqual(remaining);
    });
  });
});

test("a check goes with the column that it names, and another stays", () => {
  const { statements, omissions } = ddlFor(
    `@Entity() @Check("adult", "age > 0") @Check("named", "name <> 'age'")
     export class Dog { ${key} @Column({ type: later }) age!: number; @Column() name!: string; }`,
    "postgres",
  );
  expect(omissions.map(({ what }) => what)).toEqual([
    "column `age` of table `dog`",
    "the check `adult` of table `dog`",
  ]);
  expect(statements.join()).toContain(`CONSTRAINT "named" CHECK (name <> 'age')`);
});

test("a table in an attached SQLite file is left out", () => {
  const { statements, omissions } = ddlFor(`@Entity({ database: "other.db" }) export class Dog { ${key} }`, "sqlite");
  expect(statements).toEqual([]);
  expect(omissions[0].cause.reason).toBe('TypeORM attaches the file "other.db" at run time');
});

test("spatial and vector columns bring their extensions, unless the data source forbids that", () => {
  const code = `@Entity() export class Place {
    ${key}
    @Column("geometry", { spatialFeatureType: "Point", srid: 4326 }) spot!: string;
    @Column("vector", { length: 3 }) taste!: number[];
  }`;
  const { statements } = ddlFor(code, "postgres");
  expect(statements.slice(0, 2)).toEqual(["postgis", "vector"].map((it) => `CREATE EXTENSION IF NOT EXISTS "${it}"`));
  expect(statements[2]).toContain(`"spot" geometry(Point,4326) NOT NULL,\n  "taste" vector(3) NOT NULL`);
  expect(ddlFor(code, "postgres", { installExtensions: false }).statements).toEqual(statements.slice(2));
});

test("a unit without a dialect says how to name one", () => {
  expect(() => ddlFor(`@Entity() export class Dog { ${key} }`, undefined)).toThrow(/has no dialect.*--dialect/);
});
