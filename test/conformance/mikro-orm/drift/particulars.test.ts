/** What does not fit a table of cases: names, settings, classes behind schemas, and what a difference does at run time. */
import { describe, expect, test } from "vitest";
import { mikroOrmVersions } from "../../../support/real-mikro-orm";
import { isMissing } from "../../../support/sql-databases";
import { leftovers } from "../leftovers";
import { bench } from "./bench";

const key = "id integer NOT NULL PRIMARY KEY AUTOINCREMENT";

/** Makes the first fix of each finding in turn, and gives their titles. */
function fixAll(project) {
  const titles = [];
  for (let left = project.drift(); left.length > 0; left = project.drift()) {
    const first = left.find(({ fixes }) => fixes.length > 0);
    expect(first && titles.length < 20, `${left[0].message}\n${project.text("model.ts")}`).toBe(true);
    titles.push(first.fixes[0].title);
    project.apply(project.workspace.editsFor(first.fixes[0]));
  }
  return titles;
}

describe.each(mikroOrmVersions)("MikroORM %s", (version) => {
  const sqlite = { dialect: "sqlite", version };

  test("names of tables, pivot tables and embedded columns are mended in each form", async () => {
    const model = (right) => `
      @Embeddable() export class Address { @Property(${right(`{ fieldName: "zipcode" }`)}) zipCode!: string; }
      @Entity(${right(`{ tableName: "dogs" }`)}) export class Dog {
        @PrimaryKey() id!: number;
        @Embedded(() => Address) home!: Address;
        @Property({ name: "${right("nick") || "nik"}" }) called!: string;
        @ManyToMany({ entity: () => Dog, ${right(`pivotTable: "dogs_pal", joinColumn: "a", inverseJoinColumn: "b"`)} }) pals = new Collection<Dog>(this);
      }
      export const Toy = new EntitySchema({ name: "Toy", ${right(`tableName: "toys",`)} properties: { id: { type: "integer", primary: true } } });
      export const Vet = defineEntity({ name: "Vet", ${right(`tableName: "vets",`)} properties: (p) => ({
        id: p.integer().primary(), toys: () => p.manyToMany(Toy)${right(`.inverseJoinColumn("toyid")`)},
      }) });`;
    const project = await bench(sqlite, {
      files: { "model.ts": model(() => "") },
      from: { "model.ts": model((text) => text) },
    });
    expect(fixAll(project)).toEqual(
      expect.arrayContaining(["Change to dogs", "Change to home_zipcode", "Change to dogs_pal", "Change to toyid"]),
    );
    expect(await project.judge(leftovers)).toEqual([]);
  });

  test("what `skipTables` and `skipColumns` name is left alone", async () => {
    const config = `import { defineConfig } from "@mikro-orm/sqlite"; import { Dog, Log } from "./model";
      export default defineConfig({ entities: [Dog, Log], schemaGenerator: { skipTables: [/^lo/], skipColumns: { dog: ["Chip", "gone", /^sys_/] } } });`;
    const model = `@Entity() export class Log { @PrimaryKey({ type: "integer" }) id!: number; }
      @Entity() export class Dog {
        @PrimaryKey({ type: "integer" }) id!: number; @Property({ type: "string" }) chip!: string; @Property({ type: "string" }) gone!: string;
      }`;
    const sql = `CREATE TABLE log (id text, more); CREATE TABLE dog (${key}, chip integer, sys_at text, other text); CREATE INDEX sys ON dog (sys_at);`;
    const project = await bench(sqlite, { files: { "model.ts": model, "mikro-orm.config.ts": config }, sql });
    expect(project.drift().map(({ message }) => message)).toEqual([expect.stringContaining("column `other`")]);
    expect(
      (await project.workspace.migration({ allowDataLoss: true })).script.match(/(ALTER|DROP|CREATE) .*/g),
    ).toEqual([`ALTER TABLE "dog" DROP COLUMN "other"`]);
  });

  test("a hand-written SQLite schema is no drift where MikroORM sees none", async () => {
    const model = `@Entity() export class Dog {
      @PrimaryKey() id!: number; @Property() name!: string; @Property() good!: boolean;
      @ManyToOne(() => Dog, { index: false, updateRule: "no action" }) mother!: Rel<Dog>;
    }`;
    const sql = `CREATE TABLE dog (${key}, name varchar(40) NOT NULL UNIQUE, good boolean NOT NULL, mother_id int NOT NULL REFERENCES dog (id))`;
    const project = await bench(sqlite, { files: { "model.ts": model }, sql });
    expect([project.drift(), await project.pending(), (await project.workspace.migration({})).script]).toEqual([
      [],
      [],
      "",
    ]);
  });

  test("the messages about a missing column and a missing default are what happens", async () => {
    const model = `@Entity() export class Dog { @PrimaryKey() id!: number; @Property({ nullable: true }) gone?: string; }
      @Entity() export class Toy { @PrimaryKey() id!: number; @Property() size: number = 3; }
      @Entity() export class Vet { @PrimaryKey() id!: number; @Property({ default: 3 }) size!: number; }`;
    const sql = `CREATE TABLE dog (${key}); CREATE TABLE toy (${key}, size integer NOT NULL); CREATE TABLE vet (${key}, size integer NOT NULL);`;
    const project = await bench(sqlite, { files: { "model.ts": model }, sql });
    const works = await project.judge(async ({ orm, exported: { Dog, Toy, Vet } }) => {
      const save = (type, data) => (em) => em.persist(em.create(type, data)).flush();
      const results = [];
      for (const act of [(em) => em.findAll(Dog), save(Dog, { gone: "a" }), save(Toy, {}), save(Vet, {})])
        results.push(
          await act(orm.em.fork()).then(
            () => true,
            () => false,
          ),
        );
      return results;
    });
    expect(works).toEqual([true, false, true, version === 7]);
    expect(project.drift().map(({ severity }) => severity)).toEqual([
      "error",
      "hint",
      version === 7 ? "hint" : "error",
    ]);
    expect(project.drift()[0].message).toContain("Queries that use it fail.");
  });

  test.skipIf(isMissing("postgres"))("fields follow their columns, and keys follow the database", async () => {
    const model = `
export class Vet { id!: number; fee!: number; gone!: string; }
export const VetSchema = new EntitySchema({
  class: Vet,
  properties: { id: { type: "integer", primary: true }, fee: { type: "integer" }, gone: { type: "boolean" } },
});
@Entity() export class Pen { @PrimaryKey() row!: number; @Property() seat!: number; }
@Entity() export class Dog {
  @PrimaryKey() id!: number;
  @Property() good: boolean = true;
  @Property() born!: Date;
  @Property({ type: "integer", default: 1 }) rank!: Opt<number>;
  @Property({ type: Tags }) tags!: string[];
  @Enum(() => Coat) coat!: Coat;
}
export const Toy = defineEntity({ name: "Toy", properties: (p) => ({ id: p.integer().primary(), vet: p.integer(), at: p.datetime(3) }) });`;
    const before = `export enum Coat { Short = "short" }
class Tags extends Type<string[], string> { override getColumnType() { return "text"; } }`;
    const sql = `
      CREATE TABLE vet (id serial PRIMARY KEY, fee numeric(8,2), tags text[] NOT NULL, notes jsonb NOT NULL DEFAULT '{}');
      CREATE TABLE pen ("row" int, seat int, PRIMARY KEY ("row", seat));
      CREATE TABLE dog (id serial PRIMARY KEY, good boolean NOT NULL, born timestamptz, rank text NOT NULL DEFAULT 'a', tags varchar(9) NOT NULL,
        coat text NOT NULL CHECK (coat IN ('short', 'long')), pen_row int NOT NULL, pen_seat int NOT NULL, FOREIGN KEY (pen_row, pen_seat) REFERENCES pen);
      CREATE TABLE toy (id serial PRIMARY KEY, vet int NOT NULL REFERENCES vet ON DELETE CASCADE, at timestamptz NOT NULL);`;
    const project = await bench({ dialect: "postgres", version }, { files: { "model.ts": before + model }, sql });
    project.update();
    expect(fixAll(project)).toEqual(["Remove the property VetSchema.gone"]);
    const text = project.text("model.ts");
    for (const part of [
      "fee!: string | null",
      "born!: Date | null",
      "rank!: Opt<string>",
      "tags!: string[]",
      `Long = "long"`,
      "pen!: Rel<Pen>",
    ])
      expect.soft(text).toContain(part);
    expect(await project.judge(leftovers, { typeCheck: version === 7 })).toEqual([]);
  });
});

test("with ES decorators, `@Property` has no `name`, a list of values is an option, and a wrapper stays", async () => {
  const model = `import { Entity, Enum, PrimaryKey, Property } from "@mikro-orm/decorators/es";
const Coat = { Short: "short", Long: "long" };
const Seat = () => Property({ type: "integer", fieldName: "seat_no" });
@Entity() export class Dog {
  @PrimaryKey({ type: "integer", name: "dog_id" }) id!: number;
  @Property({ type: "string", name: "ignored" }) nick!: string;
  @Enum(() => Coat) coat!: string;
}
@Entity() export class Pen {
  @PrimaryKey({ type: "integer", autoincrement: false }) id!: number;
  @Seat() seat!: number;
}`;
  const sql = `CREATE TABLE dog (dog_${key}, nick text NOT NULL,
      coat text check (\`coat\` in ('short')) NOT NULL, size text check (\`size\` in ('s', 'm')) NOT NULL);
    CREATE TABLE pen (id integer NOT NULL, seat_no integer NOT NULL, PRIMARY KEY (id, seat_no));`;
  const files = { "model.ts": model, "tsconfig.json": `{ "compilerOptions": { "target": "ES2022" } }` };
  const project = await bench({ dialect: "sqlite", version: 7 }, { files, sql });
  const fixesFor = (words) => project.drift().flatMap(({ message, fixes }) => (words.test(message) ? [fixes] : []));
  expect([fixesFor(/nick|ignored/), fixesFor(/primary key/)]).toEqual([[], [[]]]);
  project.update();
  const pending = await project.judge(({ pending }) => pending(), { provider: "none", entities: ["Dog"] });
  expect(
    pending.filter((sql) => sql.includes("dog")),
    project.text("model.ts"),
  ).toEqual([]);
});

test("no fix removes a property from a constant that other schemas may use", async () => {
  const model = `import { p } from "@mikro-orm/core";
    const common = { id: p.integer().primary(), note: p.string() };
    const more = { age: p.integer() };
    export const Dog = defineEntity({ name: "Dog", properties: common });
    export const Cat = defineEntity({ name: "Cat", properties: { ...common, ...more, own: p.boolean() } });`;
  const sql = `CREATE TABLE dog (${key}); CREATE TABLE cat (${key}, note text NOT NULL);`;
  const project = await bench({ dialect: "sqlite", version: 7 }, { files: { "model.ts": model }, sql });
  const titles = project.drift().map(({ fixes }) => fixes.map(({ title }) => title));
  expect(titles.sort()).toEqual([[], [], ["Remove the property Cat.own"]]);
});

test("a builder or options in a constant change only as every property that uses them calls for", async () => {
  const model = `import { EntitySchema, p } from "@mikro-orm/core";
    const common = { id: p.integer().primary(), agreed: p.text(), spread: p.text() };
    const [named, base, single] = [p.text(), p.text(), p.text()];
    const made = () => p.text();
    const options = { type: "text" };
    const money = { type: "text" };
    export const Dog = defineEntity({ name: "Dog", properties: { ...common, named, base, single, made: made() } });
    export const Cat = defineEntity({
      name: "Cat",
      properties: { ...common, named, base: base.hidden(), made: made() },
    });
    export const Pen = new EntitySchema({
      name: "Pen",
      properties: { id: { type: "integer", primary: true }, a: options, b: options, c: money, d: { ...money } },
    });`;
  const sql = `CREATE TABLE dog (${key}, agreed text, spread text, named text, base text, single text, made text);
    CREATE TABLE cat (${key}, agreed text, spread text NOT NULL, named text NOT NULL, base text NOT NULL,
      made text NOT NULL);
    CREATE TABLE pen (${key}, a text, b text NOT NULL, c text, d text NOT NULL);`;
  const project = await bench({ dialect: "sqlite", version: 7 }, { files: { "model.ts": model }, sql });
  const titles = project.drift().flatMap(({ fixes }) => fixes.map(({ title }) => /\w+\.(\w+)/.exec(title)[1]));
  expect([...new Set(titles)].sort()).toEqual(["agreed", "single"]);
  project.update();
  expect(project.text("model.ts").match(/nullable/g)).toHaveLength(2);
});

test("a property that becomes required loses the `null` within its wrapper", async () => {
  const modelWith = (
    text,
    dog,
    options,
  ) => `import { Entity, ManyToOne, PrimaryKey, Property } from "@mikro-orm/decorators/legacy";
import type { Opt, Rel } from "@mikro-orm/core";
@Entity() export class Dog {
  @PrimaryKey({ type: "integer" }) id!: number;
  @Property({ type: "text"${options} }) nick!: Opt<${text}>;
  @ManyToOne({ entity: () => Dog, deleteRule: "cascade"${options} }) mother!: Rel<${dog}>;
}`;
  const sql = `CREATE TABLE dog (${key}, nick text NOT NULL, mother_id integer NOT NULL,
      CONSTRAINT dog_mother_id_foreign FOREIGN KEY (mother_id) REFERENCES dog (id) ON DELETE CASCADE);
    CREATE INDEX dog_mother_id_index ON dog (mother_id);`;
  const files = { "model.ts": modelWith("string | null", "Dog | null", ", nullable: true") };
  const project = await bench({ dialect: "sqlite", version: 7 }, { files, sql });
  project.update();
  expect(project.text("model.ts")).toContain(modelWith("string", "Dog", "").split("@Entity()")[1]);
});
