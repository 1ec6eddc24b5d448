import { describe, expect, it } from "vitest";
import { analyse } from "../support/implied";
import { findingsOf, openWorkspace, tempProject } from "../support/project";
import { realTypeorm, typeormVersions } from "../support/real-typeorm";

const start =
  'import { DataSource, EntitySchema } from "typeorm";\nconst id = { type: Number, primary: true, generated: true };\n';

const model = `${start}
export class Pet {} export class Cat extends Pet {}
const Address = new EntitySchema({ name: "Address", columns: { zipCode: { type: String } } });
export const Owner = new EntitySchema({
  name: "PetOwner",
  columns: { id, mail: { type: "varchar", name: "e_mail", unique: true }, at: { type: Date, createDate: true } },
  embeddeds: { home: { schema: Address }, work: { schema: Address, prefix: "job" } },
  relations: {
    pets: { type: "one-to-many", target: () => Pet, inverseSide: "owner" },
    friends: { type: "many-to-many", target: "PetOwner", joinTable: true },
  },
  indices: [{ columns: ["mail", "at"] }],
  checks: [{ expression: "id > 0" }],
});
export const PetSchema = new EntitySchema({
  name: "Pet", target: Pet, tableName: "pets", columns: { id },
  inheritance: { column: { name: "kind", type: String } },
  relations: { owner: { type: "many-to-one", target: "PetOwner", inverseSide: "pets", joinColumn: { name: "owner_id" } } },
});
export const CatSchema = new EntitySchema({ name: "Cat", target: Cat, type: "entity-child", columns: { lives: { type: Number } } });
export const all = [Owner, PetSchema, CatSchema];`;

describe.each(typeormVersions)("TypeORM %s", (version) => {
  it("names everything in an EntitySchema as we do", async () => {
    const dir = tempProject({
      "package.json": JSON.stringify({ dependencies: { typeorm: version } }),
      "model.ts": model,
    });
    const { dataSource, error } = await realTypeorm(dir, version);
    expect(error).toBeUndefined();
    const names = (...lists) =>
      lists
        .flat()
        .map((each) => each.databaseName ?? each.name)
        .sort();
    const theirs = dataSource.entityMetadatas
      .filter(({ tableType }) => tableType !== "entity-child")
      .map((each) => [each.tableName, names(each.columns, each.indices, each.uniques, each.checks, each.foreignKeys)]);
    const ours = analyse(dir)
      .tables()
      .map((each) => [each.name, names(each.columns, each.indexes, each.uniques, each.checks, each.foreignKeys)]);
    expect(Object.fromEntries(ours)).toEqual(Object.fromEntries(theirs));
    expect((await openWorkspace(dir)).check()).toMatchObject({ entities: 3, findings: new Map(), unknowns: [] });
  });
});

it("reports mistakes in a schema on the value that causes them", async () => {
  const dir = tempProject({
    "model.ts": `${start}
      const A = new EntitySchema({ name: "A", columns: { id }, indices: [{ columns: ["nmae"] }], relations: { b: { type: "many-to-one", target: "Bee" } } });
      const B = new EntitySchema({ name: "B", columns: { text: { type: String } } });
      new DataSource({ type: "better-sqlite3", database: ":memory:", entities: [A, B] });`,
  });
  expect(findingsOf(await openWorkspace(dir)).map(({ rule, text }) => `${rule} ${text}`)).toEqual([
    'index-unknown-property "nmae"',
    'entity-not-registered "Bee"',
    'missing-primary-key "B"',
  ]);
});
