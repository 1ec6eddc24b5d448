import { describe } from "vitest";
import { petShop } from "../../support/pet-shop";
import { testQuietUsage, testUsageMistakes } from "../../support/usage-cases";

const common = { model: petShop, severity: "warning" };
const lines = (...code: string[]) => ["const dogs = db.getRepository(Dog);", ...code].join("\n  ");
const rex = "const dog = await dogs.findOneByOrFail({ id: 1 });";
const bo = "const dog = await dogs.findOneByOrFail({ id: 2 });";

describe("relation-not-loaded", () => {
  testUsageMistakes("relation-not-loaded", {
    "a relation that a find leaves out": {
      ...common,
      code: lines(rex, "return dog.owner.name;"),
      marks: "owner",
      message: "`Dog.owner` is `undefined` here: the query does not have it in `relations`.",
      wrong: /TypeError/,
      right: `"Ann"`,
      fixes: { "Load owner in the query": "findOneOrFail({ where: { id: 1 }, relations: { owner: true } })" },
    },
    "an eager relation that a builder only joins": {
      ...common,
      code: lines(
        `const dog = await dogs.createQueryBuilder("d").innerJoin("d.breed", "b").getOne();`,
        "return dog?.breed?.label;",
      ),
      marks: "breed",
      wrong: "undefined",
      right: `"PUG"`,
      fixes: { "Load breed in the query": "innerJoinAndSelect(" },
    },
  });
  testQuietUsage({
    "an eager relation, also below another": {
      ...common,
      code: "const [toy] = await db.manager.find(Toy, { relations: { dog: true } });\n  return toy.dog.breed.label;",
      gives: `"PUG"`,
    },
  });
});

describe("unselected-column-read", () =>
  testUsageMistakes("unselected-column-read", {
    "a column with select: false": {
      ...common,
      code: "const [owner] = await db.manager.find(Owner);\n  return [owner.name, owner.home.city, owner.password];",
      marks: "password",
      wrong: `["Ann","",null]`,
      right: `["Ann","","secret"]`,
      fixes: {
        "Select password in the query": "select: { id: true, name: true, home: { city: true }, password: true }",
      },
    },
    "a key that select leaves out": {
      ...common,
      code: lines("const [dog] = await dogs.find({ select: { name: true } });", "return dog.id;"),
      marks: "id",
      wrong: "undefined",
      right: "1",
      fixes: { "Select id in the query": "{ name: true, id: true }" },
    },
  }));

describe("lazy-relation-not-awaited", () =>
  testUsageMistakes("lazy-relation-not-awaited", {
    "a test of the promise": {
      ...common,
      code: lines(rex, "const isAlone = !dog.sitter;", "await dog.sitter;", "return isAlone;"),
      marks: "sitter",
      wrong: "false",
      right: "true",
      fixes: { "Await it": "!(await dog.sitter)" },
    },
  }));

describe("relation-saved-without-cascade", () =>
  testUsageMistakes("relation-saved-without-cascade", {
    "a new child": {
      ...common,
      code: `await db.manager.save(Owner, { dogs: [{ name: "Max" }] });\n  return db.manager.count(Dog);`,
      marks: `{ name: "Max" }`,
      wrong: "2",
      right: "3",
      fixes: { "Cascade inserts along Owner.dogs": `{ cascade: ["insert"] }` },
    },
    "a new owner": {
      version: "0.3.31",
      ...common,
      code: lines(
        "const eve = new Owner();",
        `eve.name = "Eve";`,
        `await dogs.save({ name: "Max", owner: eve });`,
        `return dogs.countBy({ owner: { name: "Eve" } });`,
      ),
      marks: "eve",
      wrong: /UpdateValuesMissingError/,
      right: "1",
      fixes: {
        "Save the Owner first": "await dogs.manager.save(Owner, eve);\n  await dogs.save(",
        "Cascade inserts along Dog.owner": `{ cascade: ["insert"] }`,
      },
    },
  }));

describe("inverse-side-only-change", () => {
  const adopting = (save: string, ...before: string[]) =>
    lines(
      "const owner = await db.manager.findOneOrFail(Owner, { where: { id: 1 }, relations: { dogs: true } });",
      bo,
      "owner.dogs.push(dog);",
      ...before,
      `await db.manager.save(${save});`,
      "return dogs.countBy({ owner: { id: 1 } });",
    );
  const lost = {
    ...common,
    marks: "dogs",
    wrong: "1",
    right: "2",
    fixes: { "Set dog.owner too": "dog.owner = owner;" },
  };
  testUsageMistakes("inverse-side-only-change", {
    "saving the other object": { ...lost, code: adopting("dog") },
    "a side that is not persisted": {
      ...lost,
      version: "1.1.4",
      model: petShop.replace("(dog) => dog.owner)", "(dog) => dog.owner, { persistence: false })"),
      code: adopting("owner"),
    },
  });
  testQuietUsage({ "saving the changed object": { ...common, code: adopting("owner"), gives: "2" } });
});

describe("listener-skipped-plain-object", () => {
  const writing = (call: string) =>
    `const breeds = db.getRepository(Breed);\n  await breeds.${call};\n  return breeds.countBy({ label: "LAB" });`;
  const skipped = {
    ...common,
    marks: `{ label: "lab" }`,
    wrong: "0",
    right: "1",
    fixes: { "Make an instance with create": `breeds.create({ label: "lab" })` },
  };
  testUsageMistakes("listener-skipped-plain-object", {
    save: { ...skipped, code: writing(`save({ label: "lab" })`), message: "`save` does not run `Breed.shout`" },
    update: { ...skipped, code: writing(`update(1, { label: "lab" })`) },
  });
});

describe("to-many-assignment-drops-rows", () => {
  const replacing = {
    ...common,
    code: lines(rex, "dog.toys = [{ id: 2 } as Toy];", "await dogs.save(dog);", "return db.manager.count(Toy);"),
    marks: "[{ id: 2 } as Toy]",
    right: "2",
    fixes: {
      "Keep the rows that it has": "[...dog.toys, { id: 2 } as Toy]",
      'Set orphanedRowAction: "disable" on Toy.dog': `orphanedRowAction: "disable"`,
    },
  };
  testUsageMistakes("to-many-assignment-drops-rows", {
    "rows that 1.x deletes": { ...replacing, version: "1.1.4", message: "is deleted", wrong: "1" },
    "rows on which 0.3 fails": { ...replacing, version: "0.3.31", message: "makes the save fail", wrong: /NOT NULL/ },
  });
});

describe("save-without-target", () =>
  testUsageMistakes("save-without-target", {
    "an object literal": {
      model: petShop,
      code: `return (await db.manager.save({ name: "Max", chip: "b" })).chip;`,
      marks: "save",
      wrong: /CannotDetermineEntityError/,
      fixes: { "Name the entity Dog": "save(Dog, {" },
    },
  }));
