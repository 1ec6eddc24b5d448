import { createRequire } from "node:module";
import { describe, expect, it } from "vitest";
import { callHelper } from "../../server/src/orm/typeorm/naming/helpers";
import { analyse } from "../support/implied";
import { tempProject } from "../support/project";
import { realTypeorm, typeormVersions } from "../support/real-typeorm";
import { withImports } from "../support/entities";

const model = withImports(`
export class Address { @Column() zipCode!: string; @Column({ name: "Town_Name" }) town!: string; }
@Entity() @Tree("materialized-path") export class HTTPLog2Go {
  @PrimaryGeneratedColumn() logId!: number;
  @TreeParent() parentLog!: HTTPLog2Go;
}
@Entity() @Tree("nested-set") export class Category {
  @PrimaryGeneratedColumn() id!: number;
  @TreeParent() parent!: Category;
}
@Entity("DogHouses") @Unique(["größe", "line1"]) @Check("line1 <> 'a b'") export class DogHouse {
  @PrimaryGeneratedColumn() houseId!: number;
  @Column() größe!: number;
  @Index({ where: "1 > 0" }) @Column() line1!: string;
  @Column({ name: "builtAt" }) built!: number;
  @Column(() => Address) homeAddress!: Address;
  @OneToOne(() => Category) @JoinColumn() mainCategory!: Category;
  @ManyToMany(() => HTTPLog2Go) @JoinTable() accessLogs!: HTTPLog2Go[];
}`).replace("import {", "import { Check,");

const imports = `import { DefaultNamingStrategy, Table } from "typeorm";
import { camelCase, hash, snakeCase, titleCase } from "typeorm/util/StringUtils";
import { RandomGenerator } from "typeorm/util/RandomGenerator";
import { SnakeNamingStrategy } from "typeorm-naming-strategies";
import { createHash } from "node:crypto";
import pluralize from "pluralize";
`;

function project(declarations, strategy, version = "1.1.4", files = {}) {
  return tempProject({
    "package.json": JSON.stringify({ dependencies: { typeorm: version } }),
    "model.ts": model,
    "naming.ts": `${imports}${declarations}\nexport function strategy() { return ${strategy}; }`,
    "db.ts": `import { DataSource } from "typeorm"; import { strategy } from "./naming";
      new DataSource({ type: "better-sqlite3", entities: ["model.ts"], namingStrategy: strategy() });`,
    ...files,
  });
}

const namesIn = (table, columns, constraints) => [
  table,
  ...[...columns, ...constraints].map((name) => `${table}.${name}`),
];
const shown = ({ name }) => (typeof name === "string" ? name : "?");

function ourNames(dir) {
  return analyse(dir)
    .tables()
    .flatMap((table) =>
      namesIn(
        shown(table),
        table.columns.map(shown),
        [...table.foreignKeys, ...table.indexes, ...table.uniques, ...table.checks].map(shown),
      ),
    )
    .sort();
}

async function realNames(dir, version) {
  const { classes } = await realTypeorm(dir, version, {}, { files: ["naming.ts"], entities: [] });
  const namingStrategy = (classes.strategy as unknown as () => object)();
  const { dataSource, error } = await realTypeorm(dir, version, { namingStrategy }, { files: ["model.ts"] });
  expect(error).toBeUndefined();
  return dataSource!.entityMetadatas
    .flatMap((table) =>
      namesIn(
        table.tableName,
        table.columns.map(({ databaseName }) => databaseName),
        [...table.foreignKeys, ...table.indices, ...table.uniques, ...table.checks].map(({ name }) => name),
      ),
    )
    .sort();
}

const readable = `class Readable extends DefaultNamingStrategy {
  nestedSetColumnNames = { left: "lft", right: "rgt" };
  constructor(private readonly prefix: string) { super(); this.materializedPathColumnName = "treePath"; }
  tableName(name: string, given?: string) { return given ?? this.prefix + pluralize(snakeCase(name)); }
  columnName(name: string, given: string, prefixes: string[]) {
    return snakeCase(super.columnName(name, given, prefixes)).toUpperCase();
  }
  joinTableColumnName(table: string, property: string, column?: string) {
    return camelCase(pluralize.singular(table), true) + titleCase(column ?? property);
  }
  foreignKeyName(tableOrName: Table | string, columns: string[], target: string) {
    const table = typeof tableOrName === "string" ? tableOrName : tableOrName.name;
    const name = columns.reduce((all, column) => all + "_" + column, table + "_" + target);
    return "fk_" + createHash("md5").update(name).digest("hex");
  }
  indexName(tableOrName: Table | string, columns: string[]) {
    return ["ix", this.getTableName(tableOrName), ...[...columns].sort()].join("_");
  }
  uniqueConstraintName(tableOrName: Table | string, columns: string[]) {
    return hash(columns.join(), { length: 8 }) + RandomGenerator.sha1(tableOrName + " " + columns.length);
  }
}`;

describe.each(typeormVersions)("TypeORM %s", (version) => {
  it.each([
    ["the default strategy", "", "new DefaultNamingStrategy()"],
    ["a strategy of the project's", readable, 'new Readable("app_")'],
    [
      "overrides that inherited methods meet",
      `class Base extends DefaultNamingStrategy { getTableName(table) { return "x" + super.getTableName(table); } }
       class Own extends Base { hash(text) { return hash(text + "salt"); } }`,
      "new Own()",
    ],
  ])("names things as we do under %s", async (_, declarations, strategy) => {
    const dir = project(declarations, strategy, version);
    expect(ourNames(dir)).toEqual(await realNames(dir, version));
  });
});

// The installed package extends the newer TypeORM's class, whichever data source it is given to.
it.each([
  ["SnakeNamingStrategy", "", "new SnakeNamingStrategy()"],
  [
    "an heir of it",
    "class Own extends SnakeNamingStrategy { tableName(name, given) { return super.tableName(name, given) + '_t'; } }",
    "new Own()",
  ],
])("names things as TypeORM does under %s", async (_, declarations, strategy) => {
  const dir = project(declarations, strategy);
  expect(ourNames(dir)).toEqual(await realNames(dir, "1.1.4"));
});

it("gives the names of 0.3 under NamingStrategyV03", async () => {
  const legacy = 'import { NamingStrategyV03 } from "@typeorm/legacy-naming-strategies";';
  const names = ourNames(project(legacy, "new NamingStrategyV03()"));
  expect(names).toEqual(await realNames(project("", "undefined"), "0.3.31"));
  expect(names).not.toEqual(ourNames(project("", "undefined")));
});

it("splits words as lodash does", () => {
  const lodash = createRequire(import.meta.url)("lodash");
  for (const name of ["snakeCase", "camelCase", "kebabCase", "capitalize"])
    for (const text of ["HTTPLog2Go", "line1", "dog_houseID", "a.b-c", "userIDs", "X", "v2API3x", "__id__"])
      expect(callHelper(undefined!, { module: "lodash", name }, [text], false)).toBe(lodash[name](text));
});

describe("what cannot be followed", () => {
  it("costs only the names that it overrides", () => {
    const own = "class Own extends DefaultNamingStrategy { indexName() { return String(Math.random()); } }";
    const expected = ourNames(project("", "undefined")).map((name) => name.replace(/IDX_.*/, "?"));
    expect(ourNames(project(own, "new Own()"))).toEqual(expected.sort());
  });

  it("ends a method that calls itself", () => {
    const own = "class Own extends DefaultNamingStrategy { hash(text) { return super.indexName(text, []); } }";
    expect(ourNames(project(own, "new Own()"))).toContain("DogHouses.?");
  });

  it("leaves the names that every side of a choice agrees on", () => {
    const names = ourNames(project("", "process.env.NOT_SET_HERE ? new SnakeNamingStrategy() : undefined"));
    expect(names).toEqual(expect.arrayContaining(["category.id", "DogHouses.builtAt", "DogHouses.?"]));
    expect(names.join()).not.toMatch(/house_?id/i);
  });

  it("leaves the names that are written out", () => {
    const names = ourNames(project('import { Odd } from "odd-names";', "new Odd()"));
    expect(new Set(names.filter((name) => !name.includes("?")))).toEqual(new Set(["DogHouses", "DogHouses.builtAt"]));
  });
});

it("follows an edit to the strategy", () => {
  const dir = project(readable, 'new Readable("app_")');
  const { files, tables } = analyse(dir);
  expect(tables().map(shown)).toContain("app_categories");
  files.setDocument(`${dir}/naming.ts`, files.text(`${dir}/naming.ts`)!.replace("pluralize(snake", "String(snake"));
  expect(tables().map(shown)).toContain("app_category");
});
