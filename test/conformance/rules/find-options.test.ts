import { describe } from "vitest";
import { petShop as model } from "../../support/pet-shop";
import { testQuietUsage, testUsageMistakes } from "../../support/usage-cases";

const dogs = "const dogs = db.getRepository(Dog);\n  ";
const withId = (body: string) => `export async function run(db: DataSource, id?: number) {\n  ${dogs}${body}\n}`;

describe("find-unknown-property", () =>
  testUsageMistakes("find-unknown-property", {
    "a path in a string": {
      model,
      version: "0.3.31",
      code: `${dogs}return (await dogs.find({ relations: ["owner.dgos"] })).length;`,
      marks: "dgos",
      message: "`Owner` has no property `dgos`. The query throws. Did you mean `dogs`?",
      wrong: /EntityPropertyNotFoundError/,
      fixes: { "Change to dogs": `"owner.dogs"` },
    },
    "a key in a builder's condition": {
      model,
      version: "1.1.4",
      code: `${dogs}return dogs.createQueryBuilder().where({ nmae: "Bo" }).getCount();`,
      marks: "nmae",
      wrong: /EntityPropertyNotFoundError/,
      right: "1",
      fixes: { "Change to name": `{ name: "Bo" }` },
    },
    "a key column that is no property": {
      model,
      code: `${dogs}return (await dogs.update({ ownerId: 1 } as object, { name: "Max" })).affected;`,
      marks: "ownerId",
      wrong: /EntityPropertyNotFoundError/,
      right: "1",
      fixes: { "Change to owner: { id }": "{ owner: { id: 1 } }" },
    },
  }));

describe("where-null", () => {
  const code = `${dogs}return dogs.countBy({ chip: null as any });`;
  const fixes = { "Match NULL with IsNull()": "chip: IsNull()" };
  const common = { model, code, marks: "null", right: "1", fixes };
  testUsageMistakes("where-null", {
    "null in 1.x": { ...common, version: "1.1.4", message: "TypeORM throws", wrong: /Null value/ },
    "null in 0.3": { ...common, version: "0.3.31", severity: "warning", message: "leaves it out", wrong: "2" },
    "null in a write in 0.3": {
      ...common,
      code: `${dogs}return (await dogs.update({ chip: null as any }, { name: "Max" })).affected;`,
      version: "0.3.31",
      severity: "warning",
      message: "matches no row",
      wrong: "0",
    },
  });
  testQuietUsage({
    "null where it means IS NULL": {
      model,
      code,
      options: { invalidWhereValuesBehavior: { null: "sql-null" } },
      gives: "1",
    },
  });
});

describe("where-undefined", () => {
  testUsageMistakes("where-undefined", {
    "a lookup that gives the first row in 0.3": {
      model,
      version: "0.3.31",
      code: withId("return (await dogs.findOneBy({ id }))?.name;"),
      marks: "id",
      severity: "warning",
      message: "the first row of the table is returned",
      wrong: `"Rex"`,
      right: /^undefined|id is missing/,
      fixes: {
        "Throw when it is undefined": "if (id === undefined) throw",
        "Match NULL when it is undefined": "id: id ?? IsNull()",
      },
    },
    "a filter that throws in 1.x": {
      model,
      version: "1.1.4",
      code: withId(`return dogs.countBy({ name: "Bo", id: undefined });`),
      marks: "undefined",
      wrong: /Undefined value/,
      fixes: { "Remove the condition": `{ name: "Bo" }`, "Match NULL when it is undefined": "id: IsNull()" },
    },
  });
  testQuietUsage({
    "undefined where it is to be ignored": {
      model,
      code: withId("return dogs.countBy({ id });"),
      options: { invalidWhereValuesBehavior: { undefined: "ignore" } },
      gives: "2",
    },
  });
});

describe("update-with-to-many", () =>
  testUsageMistakes("update-with-to-many", {
    "a list of rows": {
      model,
      code: `${dogs}await db.getRepository(Owner).update(1, { dogs: [{ id: 2 }] });\n  return dogs.countBy({ owner: { id: 1 } });`,
      marks: "dogs",
      wrong: /Cannot query across|EntityPropertyNotFoundError/,
      right: "2",
      fixes: { "Add the dogs with the relation query builder": `.relation("dogs").of(1).add([{ id: 2 }])` },
    },
    "a row that was loaded with one": {
      model,
      version: "0.3.31",
      code: `${dogs}const dog = await dogs.findOneOrFail({ where: { id: 1 }, relations: ["toys"] });\n  await dogs.update(1, dog);`,
      marks: "dog",
      severity: "warning",
      wrong: /Cannot query across/,
      fixes: { "Leave the relations out": "{ ...dog, toys: undefined }" },
    },
    "an empty list in 1.x": {
      model,
      version: "1.1.4",
      code: `${dogs}await db.manager.update(Owner, 1, { name: "", dogs: [] });\n  return dogs.countBy({ owner: { id: 1 } });`,
      marks: "dogs",
      severity: "warning",
      wrong: "1",
      fixes: { "Remove dogs from the update": `{ name: "" }` },
    },
  }));

describe("criteria-missing", () =>
  testUsageMistakes("criteria-missing", {
    "empty criteria": {
      model,
      code: "return (await db.getRepository(Toy).delete({})).affected;",
      marks: "{}",
      wrong: /Empty criteria/,
      right: "2",
      fixes: { "Change to deleteAll": ".deleteAll()" },
    },
    "findOne with no where": {
      model,
      code: `${dogs}return (await dogs.findOne({ order: { name: "ASC" } }))?.name;`,
      marks: "findOne",
      wrong: /must provide selection conditions/,
      right: `"Bo"`,
      fixes: { "Take any row with where: {}": ", where: {} }" },
    },
    "a bare builder": {
      model,
      version: "1.1.4",
      code: "return (await db.createQueryBuilder().delete().from(Toy).execute()).affected;",
      marks: "execute",
      severity: "hint",
      wrong: "2",
      right: "2",
      fixes: { "Say that every row is meant": `.from(Toy).where("1 = 1").execute()` },
    },
  }));

describe("soft-delete-without-column", () =>
  testUsageMistakes("soft-delete-without-column", {
    softDelete: {
      model,
      code: `${dogs}await dogs.softDelete(1);\n  return dogs.count();`,
      marks: "softDelete",
      wrong: /MissingDeleteDateColumnError/,
      right: "1",
      fixes: { "Add a delete date column to Dog": "deletedAt" },
    },
  }));

describe("removed-in-v1", () =>
  testUsageMistakes("removed-in-v1", {
    "a list of relations": {
      model,
      version: "1.1.4",
      code: `${dogs}return (await dogs.find({ relations: ["owner", "owner.dogs", "toys"] })).length;`,
      marks: "relations",
      wrong: /has been removed/,
      fixes: { "Change to an object": "{ owner: { dogs: true }, toys: true }" },
    },
    findByIds: {
      model,
      version: "1.1.4",
      code: `${dogs}return (await dogs.findByIds([2])).length;`,
      marks: "findByIds",
      wrong: /not a function/,
      right: "1",
      fixes: { "Change to findBy": "findBy({ id: In([2]) })" },
    },
  }));

describe("entity-not-registered", () =>
  testUsageMistakes("entity-not-registered", {
    "a query for a plain class": {
      model: `${model}export class Vet {\n  @PrimaryGeneratedColumn() id!: number;\n}\n`,
      code: "return db.getRepository(Vet).count();",
      marks: "Vet",
      wrong: /EntityMetadataNotFoundError/,
      fixes: { "Make Vet an entity": "@Entity()\nexport class Vet" },
    },
  }));
