import { describe, expect, test } from "vitest";
import { expectMarks } from "../support/marked-usage";
import { petShop } from "../support/pet-shop";
import { findingsOf, openWorkspace, tempProject } from "../support/project";
import { withImports } from "../support/entities";

const old = { version: "0.3.31" };

describe("find-unknown-property", () => {
  const model = `
    export class Extras {}
    @Entity() @TableInheritance({ column: { name: "kind", type: "text" } })
    export class Pet { @PrimaryGeneratedColumn() id!: number; @Column(() => Extras) extras!: Extras; }
    @ChildEntity() export class Cat extends Pet { @Column() lives!: number; }
    @Entity() export class Odd extends (globalThis as any).makeBase() { @PrimaryGeneratedColumn() id!: number; }`;

  test("marks keys and paths", () =>
    expectMarks(
      "find-unknown-property",
      [
        [`const nmae = ""; dogs.findBy({ «nmae» });`, "{ name: nmae }"],
        [`dogs.find({ relations: ["owner.«dgos»", "toys"] });`, `"owner.dogs"`],
        [`dogs.findBy({ «ownerId»: id });`, "{ owner: { id: id } }"],
        [`dogs.find({ order: { «"owner.name"»: "ASC" } });`, `{ owner: { name: "ASC" } }`],
        `dogs.find({ where: [{ id }, { owner: { home: { «cty»: "" } } }], select: ["«nmae»"], order: { «age»: "ASC" } });`,
        `dogs.find({ relations: { «name»: true } });`,
        `owners.update(id, { «nickname»: "" });`,
        `const where = { ...(flag && { «nmae»: "" }) }; manager.count(Dog, { where });`,
        `dogs.increment({ «idd»: id }, "«age»", 1); dogs.sum("«age»");`,
        `dogs.createQueryBuilder().update().set({ «nmae»: "" }).where("id = 1").execute();`,
        `dogs.createQueryBuilder("d").setFindOptions({ where: { «nmae»: "" } }).getMany();`,
        `dogs.createQueryBuilder("d").where({ «nmae»: "", owner: { id, more: 1 } }).getMany();`,
        `manager.findBy(Pet, { «livs»: 1 });`,
        `manager.findBy(Pet, { lives: 1, kind: "Cat", extras: { added: 1 } }); manager.findBy(Odd, { any: 1 });`,
        `dogs.find({ where: { "owner.id": id }, select: { gone: false }, order: { gone: undefined } });`,
        `owners.findBy({ "home.city": "" }); dogs.update(id, { owner: { id, more: 1 }, gone: undefined });`,
        `const where: any = { gone: 1 }; delete where.gone; dogs.findBy(where);`,
        `dogs.createQueryBuilder().update("plain_table").set({ any: 1 }).where("id = 1").execute();`,
        `other().find({ where: { nmae: "" } }); dogs.findBy({ [other()]: 1, chip: { any: 1 } });`,
      ],
      { ...old, model, severity: "error" },
    ));

  test("only warns of a selection that TypeORM does not read", () =>
    expectMarks("find-unknown-property", [`dogs.find({ select: { id: true, owner: { «nmae»: true } } });`], {
      severity: "warning",
    }));
});

describe("where-undefined", () => {
  test("narrows declared types", () =>
    expectMarks(
      "where-undefined",
      [
        [`dogs.findOneBy({ id: «maybe» });`, `if (maybe === undefined) throw new Error("maybe is missing");\ndogs`],
        [`const { name } = filter; dogs.findBy({ «name» });`, "{ ...(name !== undefined ? { name } : {}) }"],
        [`dogs.findBy({ id: «flag ? id : undefined» });`, "{ ...(flag ? { id: id } : {}) }"],
        [`dogs.delete({ id: «other() || undefined» });`, "other() || IsNull()"],
        [`dogs.delete({ id: «flag ? undefined : 5» });`, "flag ? IsNull() : 5"],
        [`if (flag) dogs.delete({ id: «maybe» });`, "maybe ?? IsNull()"],
        `dogs.findBy({ owner: { id: «filter.owner?.id» } });`,
        `const dog = await dogs.findOneBy({ id }); owners.findBy({ id: «dog?.id» });`,
        `if (maybe) other(maybe); console.log(maybe); dogs.findBy({ id: «maybe» });`,
        `if (!filter.name) return; dogs.findBy({ id: «filter.id» });`,
        `dogs.findBy({ id: «maybe» }); if (!maybe) return;`,
        `if (!maybe) return; dogs.findBy({ id: maybe });`,
        `if (maybe !== undefined) dogs.findBy({ id: maybe });`,
        `if (typeof maybe !== "number") throw new Error(); [1].map(() => dogs.findBy({ id: maybe }));`,
        `maybe && dogs.findBy({ id: maybe }); dogs.findBy(maybe ? { id: maybe } : {});`,
        `dogs.findBy({ ...(maybe && { id: maybe }) });`,
        `dogs.findBy({ id: maybe! }); dogs.findBy({ id: maybe ?? 0 }); dogs.findBy({ id: maybe as number });`,
        `other(maybe); dogs.findBy({ id: maybe });`,
        `other(filter); dogs.findBy({ id: filter.id });`,
        `maybe ??= 1; dogs.findBy({ id: maybe });`,
        `filter.id = 1; dogs.findBy({ id: filter.id });`,
        `const { name = "" } = filter; dogs.findBy({ name });`,
        `if (!filter.name) return; const { name } = filter; dogs.findBy({ name });`,
        `const { name } = filter; if (!name) return; dogs.findBy({ name: filter.name });`,
        `const where = { id: maybe }; if (!maybe) return; dogs.find({ where });`,
        `const given = maybe !== undefined; if (given) dogs.findBy({ id: maybe });`,
        `if (!filter.owner) return; dogs.findBy({ id: filter.owner?.id });`,
        `if (!filter.name?.length) return; dogs.findBy({ name: filter.name });`,
        `const dog = await dogs.findOneByOrFail({ id }); owners.findBy({ id: dog?.id });`,
        `const all: Filter[] = other(); for (const each of all.filter((f) => f.id)) dogs.findBy({ id: each.id });`,
        `const where: any = { id: maybe }; other(where); dogs.findBy(where);`,
        `dogs.findBy({ id: maybe, ...other() }); dogs.find({ where: undefined }); dogs.update(id, { name: filter.name });`,
      ],
      { severity: "warning" },
    ));

  test("only hints at an optional filter in 0.3", () =>
    expectMarks(
      "where-undefined",
      [`dogs.findBy({ name: «filter.name» });`, [`dogs.findBy({ id, name: «undefined» });`, "findBy({ id })"]],
      { ...old, severity: "hint" },
    ));

  test("only hints at a write that would match no row", () =>
    expectMarks("where-undefined", [`dogs.delete({ id: «maybe» });`], { ...old, severity: "hint" }));

  test("needs it spelt out without strictNullChecks", () =>
    expectMarks("where-undefined", [`dogs.findBy({ id: maybe });`, `dogs.findBy({ id: «undefined» });`], {
      files: { "tsconfig.json": `{ "compilerOptions": { "strict": false, "experimentalDecorators": true } }` },
      severity: "error",
    }));

  test("is quiet where the setting may be out of sight", () =>
    expectMarks("where-undefined", [`dogs.findBy({ id: undefined });`], {
      options: "...(globalThis as any).more",
      files: { "settings.ts": `export const more = { invalidWhereValuesBehavior: { undefined: "ignore" } };` },
    }));
});

test("where-null narrows too", () =>
  expectMarks("where-null", [
    [`dogs.findBy({ chip: «filter.chip» });`, "filter.chip ?? IsNull()"],
    [`dogs.findBy({ chip: «filter.name ?? null» });`, "filter.name ?? IsNull()"],
    [`dogs.findBy({ chip: «flag ? null : 5» });`, "flag ? IsNull() : 5"],
    [`dogs.findBy({ chip: «flag ? filter.chip : 5» });`, "(flag ? filter.chip : 5) ?? IsNull()"],
    [`owners.findBy({ dogs: «null» });`, "no fix"],
    `if (filter.chip === null) return; dogs.findBy({ chip: filter.chip });`,
    `dogs.update(id, { chip: null });`,
  ]));

test("criteria-missing knows what a condition is", () =>
  expectMarks("criteria-missing", [
    [`manager.delete(Dog, «{}»);`, "manager.deleteAll(Dog)"],
    [`dogs.update(«{}», { name: "" });`, `dogs.updateAll({ name: "" })`],
    [`dogs.«findOne»({ id });`, "findOne({ where: { id } })"],
    `dogs.delete(«[]»);`,
    `const where: any = {}; where.id = id; dogs.delete(where);`,
    `const ids = []; ids.push(id); dogs.delete(ids);`,
    `dogs.findOne({ ...other() }); dogs.findOne({ where: {} });`,
    `const query = dogs.createQueryBuilder().delete(); other(query); query.execute();`,
    `dogs.createQueryBuilder().delete().whereInIds([id]).execute();`,
  ]));

test("criteria-missing only warns where the version writes every row", () =>
  expectMarks("criteria-missing", [[`dogs.delete(«{}»);`, "no fix"]], { version: "0.3.20", severity: "warning" }));

test("update-with-to-many leaves other relations alone", () =>
  expectMarks(
    "update-with-to-many",
    [
      [
        `await manager.update(Owner, { id }, { name: "", «dogs»: other() });`,
        `.relation(Owner, "dogs").of(id).add(other());`,
      ],
      `owners.createQueryBuilder().update().set({ «dogs»: [{ id }] }).execute();`,
      [
        `const owner = await owners.findOne({ where: { id }, relations: { dogs: true } }); owners.update(id, «owner»);`,
        "{ ...owner, dogs: undefined }",
      ],
      `const edit = (given: { name: string; dogs?: Dog[] }) => owners.update(id, «given»);`,
      `const edit = (given: { dogs?: Dog[] }) => { delete given.dogs; owners.update(id, given); };`,
      `const owner = await owners.findOneBy({ id }); owners.update(id, owner);`,
      `dogs.update(id, { owner: { id, dogs: [] }, toys: undefined });`,
      `const edit = (given: OwnerInput) => owners.update(id, given);`,
      `const edit = (given: OwnerDto) => owners.update(id, «given»);`,
    ],
    { model: "export interface OwnerInput { dogs?: Dog[] } export class OwnerDto { dogs?: Dog[] }" },
  ));

test("soft-delete-without-column covers each way", () =>
  expectMarks("soft-delete-without-column", [
    `dogs.«restore»(id); manager.«softRemove»(new Dog()); manager.«recover»(Dog, other());`,
    `db.createQueryBuilder().«softDelete»().from(Dog).where("id = 1").execute();`,
    `manager.softDelete(Trick, id); dogs.createQueryBuilder().softDelete().from(Trick).execute();`,
  ]));

describe("removed-in-v1", () => {
  const snippets = [
    [`dogs.find({ «select»: ["id", "name"] });`, "select: { id: true, name: true }"],
    [`manager.«findOneById»(Dog, id);`, "findOneBy(Dog, { id: id })"],
    [`dogs.«exist»();`, "dogs.exists()"],
    [`await db.«close»(); dogs.count();`, "db.destroy()"],
    `dogs.find({ «join»: { alias: "d" } });`,
    `dogs.createQueryBuilder().«printSql»().getMany();`,
    `db.createQueryRunner().connect(); other().findByIds([]);`,
  ];
  test("marks calls and options", () => expectMarks("removed-in-v1", snippets));
  test("leaves a patched TypeORM alone", () =>
    expectMarks("removed-in-v1", [`dogs.find({ relations: ["owner"] });`], {
      files: { "patches/typeorm+1.1.4.patch": "" },
    }));
  test("leaves 0.3 alone", () =>
    expectMarks(
      "removed-in-v1",
      snippets.map((snippet) => [snippet].flat()[0].replace(/[«»]/g, "")),
      old,
    ));
});

test("entity-not-registered marks the class once, where it is named", () =>
  expectMarks("entity-not-registered", [
    `const homes = db.getRepository(«Address»); homes.find(); homes.count();`,
    `manager.find(«Address»);`,
    `const homes: Repository<Address> = other(); homes.find(); manager.create(Dog); manager.save(other(), {});`,
  ]));

test("entity-not-registered lists an entity that the data source leaves out", () =>
  expectMarks("entity-not-registered", [[`manager.count(«Vet»);`, "Toy, Trick, Vet]"], `manager.count(Dog);`], {
    model: "@Entity() export class Vet { @PrimaryGeneratedColumn() id!: number; }",
    files: {
      "data-source.ts": `import { DataSource } from "typeorm";
        import { Breed, Dog, Owner, Toy, Trick } from "./model";
        export default new DataSource({ type: "better-sqlite3", database: ":memory:", entities: [Breed, Dog, Owner, Toy, Trick] });`,
    },
  }));

test("removed-in-v1 knows the global functions by their import", async () => {
  const dir = tempProject({
    "model.ts": withImports(petShop),
    "old.ts": `import { getRepository } from "typeorm";\ngetRepository("Dog").count();`,
    "own.ts": `import { getRepository } from "./db";\ngetRepository("Dog").count();`,
  });
  const findings = findingsOf(await openWorkspace(dir)).filter(({ rule }) => rule === "removed-in-v1");
  expect(findings.map(({ at, text }) => [at.file, text])).toEqual([[`${dir}/old.ts`, "getRepository"]]);
});
