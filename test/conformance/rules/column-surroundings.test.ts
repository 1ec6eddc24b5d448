import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { isSupported, supportedTypes, typesWithLength } from "../../../server/src/orm/typeorm/columns/supported-types";
import { findingsOf, openWorkspace, tempProject } from "../../support/project";
import { packages, typeormVersions } from "../../support/real-typeorm";
import { entity, withImports } from "../../support/entities";
import { testMistakes } from "../../support/rule-cases";

const require = createRequire(import.meta.url);
const dialects = ["sqlite", "postgres", "mysql", "mariadb"] as const;

test.each(typeormVersions)("the lists of column types are those of the drivers of TypeORM %s", (version) => {
  const { DataSource } = require(packages[version]);
  for (const dialect of dialects) {
    const type = dialect === "sqlite" ? "better-sqlite3" : dialect;
    const { driver } = new DataSource({ type, database: "unopened" });
    const info = { dialect, ormVersion: version.split(".").map(Number) };
    expect(new Set(supportedTypes(dialect, info))).toEqual(new Set(driver.supportedDataTypes));
    expect(typesWithLength(dialect)).toEqual(driver.withLengthColumnTypes);
    for (const each of [String, Number, Boolean, Date, Buffer, Uint8Array, BigInt, "uuid", "simple-enum", "bool"]) {
      const isAccepted = driver.supportedDataTypes.includes(driver.normalizeType({ type: each }));
      expect(isSupported(each.name ?? each, dialect, info), `${dialect} ${each.name ?? each}`).toBe(isAccepted);
    }
  }
});

testMistakes("default-evaluated-once", {
  "one UUID for all rows": {
    code: `import { randomUUID } from "node:crypto";\n${entity("Dog", "@Column({ default: randomUUID() }) chip!: string;")}`,
    version: "0.3.31",
    async probe(dataSource) {
      const dogs = dataSource.getRepository("Dog");
      await dogs.save([dogs.create(), dogs.create()]);
      const [first, second] = await dogs.find();
      return first.chip === second.chip && "the same chip";
    },
    throws: /the same chip/,
    marks: "randomUUID()",
    severity: "warning",
    fixes: { "Generate a UUID for each row": '@Column({ generated: "uuid" })' },
  },
});

const tsconfig = (compilerOptions) => ({
  "tsconfig.json": JSON.stringify({ compilerOptions: { experimentalDecorators: true, ...compilerOptions } }),
});
const typeorm = (range) => ({ "package.json": JSON.stringify({ dependencies: { typeorm: range } }) });
const source = (options, more = "") => ({
  "source.ts": `import { DataSource } from "typeorm";
    export const source = new DataSource({ entities: [__dirname + "/dog.ts"], ${options} }); ${more}`,
});
const [sqlite, postgres] = ['type: "better-sqlite3", database: ":memory:"', 'type: "postgres"'];
const [untyped, big] = ["@Column() x!: string;", '@Column("bigint") x!: number;'];

// prettier-ignore
test.each([
  ["metadata that is off", untyped, tsconfig({}), ["column-type-undefined"]],
  ["SWC with metadata", untyped, { ...tsconfig({}), ".swcrc": '{ "jsc": { "transform": { "decoratorMetadata": true } } }' }, []],
  ["SWC without metadata", untyped, { ...tsconfig({}), ".swcrc": "{}" }, ["column-type-undefined"]],
  ["Nest's SWC builder", untyped, { ...tsconfig({}), "nest-cli.json": '{ "compilerOptions": { "builder": "swc" } }' }, []],
  ["a config for builds", untyped, { ...tsconfig({}), "tsconfig.build.json": '{ "compilerOptions": { "emitDecoratorMetadata": true } }' }, []],
  ["a base config that is missing", untyped, { "tsconfig.json": '{ "extends": "@acme/tsconfig" }' }, []],
  ["loose null checks", '@Column("text", { nullable: true }) x!: string;', tsconfig({ strict: false }), []],
  ["jsonb on SQLite before 1.0", '@Column("jsonb") x!: object;', { ...typeorm("^0.3.20"), ...source(sqlite) }, ["column-type-not-supported"]],
  ["a type that a pinned version lacks", '@Column("vector") x!: number[];', { ...typeorm("0.3.20"), ...source(postgres) }, ["column-type-not-supported"]],
  ["a type that a range may have", '@Column("vector") x!: number[];', { ...typeorm("^0.3.20"), ...source(postgres) }, []],
  ["a type added to the driver", '@Column("h3index") x!: string;', source(postgres, 'source.driver.supportedDataTypes.push("h3index");'), []],
  ["an unknown dialect", '@Column("datetime2", { length: 3 }) x!: Date;', {}, []],
  ["a plain driver", big, source(postgres), ["numeric-read-as-string"]],
  ["parseInt8", big, source(`${postgres}, parseInt8: true`), []],
  ["bigNumberStrings", big, source('type: "mysql", bigNumberStrings: false'), []],
  ["a type parser", big, source(postgres, 'require("pg").types.setTypeParser(20, Number);'), []],
  ["a fixed date", "@Column({ default: new Date(0) }) x!: Date;", source(postgres), []],
])("column rules mind %s", async (_, body, files, rules) => {
  const workspace = await openWorkspace(tempProject({ "dog.ts": withImports(entity("Dog", body)), ...files }));
  expect(workspace.check()).toMatchObject({ entities: 1, problems: [] });
  expect(findingsOf(workspace).map(({ rule }) => rule)).toEqual(rules);
});
