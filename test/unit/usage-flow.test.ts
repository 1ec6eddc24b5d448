import { describe, expect, test } from "vitest";
import { removingEntry } from "../../server/src/flow/layout";
import { alwaysPrecedes, mayPrecede } from "../../server/src/flow/order";
import { builtText, hole } from "../../server/src/flow/text";
import { ormCallsIn } from "../../server/src/orm/typeorm/usage/calls";
import { tempProject } from "../support/project";
import { entity, withImports } from "../support/entities";
import { usageOf } from "../support/usage-context";

const model = withImports(`import { BaseEntity } from "typeorm";
  ${entity("Dog")}
  @Entity() export class Cat extends BaseEntity { @PrimaryGeneratedColumn() id!: number; }`);

const helpers = `import { DataSource, EntityTarget, Repository } from "typeorm";
  import { Dog } from "./model";
  export const db = new DataSource({ type: "postgres", entities: [__dirname + "/*.ts"] });
  export const dogs = db.getRepository(Dog);
  export const Names = { dog: "d" };
  export class DogRepository extends Repository<Dog> { find() { return []; } }
  export abstract class Crud<T> { constructor(protected rows: Repository<T>) {} }
  export class Connection {
    getRepository<E>(target: EntityTarget<E>): Repository<E>;
    getRepository<E>(context: unknown, target: EntityTarget<E>): Repository<E>;
    getRepository(a, b?) { return db.getRepository(b ?? a); }
  }
  export interface App { db?: DataSource }
  export const app = function () { return {} as App; };
  export type Loop = Again; type Again = Loop;
  export class Hen extends Egg {} export class Egg extends Hen {}`;

function contextOf(code) {
  const imports = `import { DataSource, Repository } from "typeorm"; import { Cat, Dog } from "./model";
    import { app, Connection, Crud, db, DogRepository, dogs, Hen, Loop, Names } from "./helpers";`;
  const dir = tempProject({ "model.ts": model, "helpers.ts": helpers, "service.ts": `${imports}\n${code}\n//.save(` });
  return usageOf(dir).contextsOf(`${dir}/service.ts`)[0];
}

describe("the calls that reach TypeORM", () => {
  test.each([
    ["dogs.count()", "repository count Dog"],
    ["class S { constructor(private r: Repository<Dog>) {} m() { this.r.count(); } }", "repository count Dog"],
    [
      "class S { r; constructor() { this.r = db.getRepository(Dog); } m() { this.r.count(); } }",
      "repository count Dog",
    ],
    ["class S extends Crud<Dog> { m() { this.rows.count(); } }", "repository count Dog"],
    ["class S<T> extends Crud<T> { m() { this.rows.count(); } }", "repository count undefined"],
    ["function f(r: DogRepository) { r.count(); r.find(); }", "repository count Dog"],
    ["function f(c: Connection) { c.getRepository(1, Dog).count(); }", "repository count Dog"],
    ["const { manager } = app().db!; manager.count(Dog)", "manager count Dog"],
    ["db.manager.count('Dog')", "manager count Dog"],
    [
      "let r; r = db.createQueryRunner(); r.manager.save([new Dog()])",
      "data-source createQueryRunner undefined,manager save Dog",
    ],
    ["db.transaction((m) => m.count(Dog))", "manager count Dog,data-source transaction undefined"],
    ["for (const cat of await Cat.find()) cat.save()", "record-class find Cat,record save Cat"],
    ["function f(dogs: Set<Dog>, a: Loop, b: Hen) { dogs.delete(1); a.count(); b.count(); }", ""],
  ])("in %s", (code, expected) => {
    const calls = ormCallsIn(contextOf(code));
    expect(calls.map(({ on, method, mapped }) => `${on} ${method} ${mapped?.entity.name}`).join()).toBe(expected);
  });
});

test.each([
  ["a(); b();", true, true],
  ["b(); a();", false, false],
  ["b(a());", true, true],
  ["if (x) a(); b();", false, true],
  ["if (x) a(); else b();", false, false],
  ["if (x) { a(); return; } b();", false, false],
  ["for (;;) { if (x) { a(); break; } } b();", false, true],
  ["switch (x) { case 1: a(); break; case 2: b(); }", false, false],
  ["try { a(); } catch { b(); }", false, true],
  ["try { a(); } catch (e) { throw e; } b();", true, true],
  ["list.forEach(() => { a(); return; }); b();", false, true],
])("the order of %s", (body, always, may) => {
  const { nodes } = contextOf(`function f() { ${body} }`).code;
  const [a, b] = ["a", "b"].map((name) => nodes.find((node) => node.kind === "call" && node.callee.name === name));
  expect([alwaysPrecedes(a, b), mayPrecede(a, b)]).toEqual([always, may]);
});

test("text is built through constants, and keeps its places past escapes", () => {
  const context = contextOf(
    "function f(x) { const rest = ' = \\'a\\' AND d.age'; g(`${Names.dog}.name` + rest + x); }",
  );
  const built = builtText(context, context.code.nodes.findLast((node) => node.kind === "call").args[0]);
  expect(built.text).toBe(`d.name = 'a' AND d.age${hole}`);
  const index = built.text.indexOf("age");
  const { start, end } = built.spanOf(index, index + 3);
  expect(context.code.text.slice(start, end)).toBe("age");
  expect(built.indexAt(start)).toBe(index);
  expect(built.spanOf(0, 6)).toBeUndefined();
});

test.each([
  ["{ gone: 1 }", "{}"],
  ["{ /* why */ gone: 1 }", "{ /* why */ }"],
  ["{ gone: 1, b: 2 }", "{ b: 2 }"],
  ["{ a: 1, gone: 2 }", "{ a: 1 }"],
  ["{\n  gone: 1,\n  b: 2,\n}", "{\n  b: 2,\n}"],
  ["{ gone: 1 /* why */, b: 2 }", "{ /* why */ b: 2 }"],
  ["{ a: 1, /* x */ gone: 2 // why\n, c: 3 }", "{ a: 1, /* x */ // why\n c: 3 }"],
])("an entry leaves %j with its comma, and without the comments", (before, after) => {
  const { code } = contextOf(`f(${before});`);
  const entry = code.nodes.find(({ key }) => key === "gone");
  const { at, code: text } = removingEntry(code, entry);
  expect(code.text.slice(0, at.start) + text + code.text.slice(at.end)).toContain(`f(${after});`);
});
