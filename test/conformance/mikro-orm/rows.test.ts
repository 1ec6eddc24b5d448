/** The list and form of an entity, with the real MikroORM as the judge of what they read and write. */
import { expect, test } from "vitest";
import { asTyped } from "../../../client/webview/rows/drafts";
import { compileForMikroOrm, mikroOrmProject, mikroOrmVersions, runMikroOrm } from "../../support/real-mikro-orm";
import { openRows } from "../../support/rows";
import { anyDatabase, databaseKinds, isMissing } from "../../support/sql-databases";

const zoo = `import { randomUUID } from "node:crypto";
export enum Priority { Low = 1, High = 3 }
export enum Role { Admin = "admin", Guest = "guest" }
export class Loud extends Type<string, string> {
  convertToDatabaseValue(text: string) { return text.toUpperCase(); }
  getColumnType() { return "varchar(20)"; }
}
@Embeddable() export class Address { @Property() zipCode!: string; }

/** One of each. */
@Entity() export class Sample {
  @PrimaryKey({ type: "uuid" }) id: string = randomUUID();
  @Property() flag!: boolean;
  @Property({ length: 3 }) moment!: Date;
  @Property({ columnType: "timestamp", nullable: true }) plain?: Date;
  @Property({ type: "date" }) day!: string;
  @Property({ type: "string[]" }) tags: string[] = [];
  @Property({ type: "json" }) doc!: object;
  @Enum(() => Priority) priority: Priority = Priority.Low;
  @Enum({ items: () => Role, array: true }) roles!: Role[];
  @Property({ type: Loud }) code!: string;
  @Embedded(() => Address) home!: Address;
  @Embedded(() => Address, { object: true }) work!: Address;
  @Property() expiresAt: Date = new Date(86400000);
  @Property({ persist: false }) passing?: string;
}

@Entity() export class Task {
  @PrimaryKey() id!: number;
  @Property() title!: string;
  @Property() createdAt: Date = new Date();
  @Property({ onCreate: () => new Date(), onUpdate: () => new Date() }) updatedAt!: Date;
  @Property({ onUpdate: () => new Date(), nullable: true }) editedAt?: Date;
  @Property({ version: true }) version!: number;
  @ManyToMany(() => Animal, (animal) => animal.tasks, { owner: true }) animals = new Collection<Animal>(this);
  @ManyToMany({ entity: () => Note, pivotEntity: () => Pin }) notes = new Collection<any>(this);
}

@Entity({ discriminatorColumn: "kind", abstract: true }) export abstract class Animal {
  @PrimaryKey() id!: number;
  @Property() name!: string;
  @ManyToMany(() => Task, (task) => task.animals) tasks = new Collection<Task>(this);
}
@Entity({ discriminatorValue: "hound" }) export class Dog extends Animal {
  @Property() breed!: string;
  @Property({ onCreate: () => new Date(), onUpdate: () => new Date() }) walkedAt!: Date;
}
@Entity() export class Cat extends Animal { @ManyToOne(() => Dog) friend!: Dog; }

export const Note = defineEntity({ name: "Note", properties: (p) => ({
  id: p.uuid().primary().onCreate(() => randomUUID()),
  text: p.string(),
  done: p.boolean().onCreate(() => false),
  revision: p.datetime().version(),
}) });
export const Pin = new EntitySchema<any>({ name: "Pin", properties: {
  note: { kind: "m:1", entity: () => Note, primary: true },
  task: { kind: "m:1", entity: () => Task, primary: true },
  pinnedAt: { type: "Date", onCreate: () => new Date() },
} });
@Entity({ expression: "select title from task" }) export class Title { @Property() title!: string; }`;

const drivers = { sqlite: "sqlite", postgres: "postgresql", mariadb: "mariadb" };

async function open(kind, version, model, options = {}) {
  const { url, query } = await anyDatabase(kind, "");
  const dir = mikroOrmProject(version, {
    "model.ts": model,
    "mikro-orm.config.ts": `import { defineConfig } from "@mikro-orm/${drivers[kind]}";
      import { ReflectMetadataProvider } from "@mikro-orm/${version === 6 ? "core" : "decorators/legacy"}";
      export default defineConfig({ entities: ["./model.ts"], metadataProvider: ReflectMetadataProvider, ...${JSON.stringify(options)} });`,
  });
  const compiled = compileForMikroOrm(dir, version, { files: ["model.ts"] });
  async function orm(use, input = undefined) {
    const { value, error } = await runMikroOrm(compiled, { url, options, input }, use);
    if (error) throw new Error(error.message);
    return value;
  }
  await orm(({ createSchema }) => createSchema());
  const load = (...names) =>
    orm(async ({ em, exported }, names) => {
      const all = [];
      for (const name of names) all.push(await em.fork().find(exported[name], {}));
      return all.map((found) =>
        found.map((row) => ({ class: row.constructor.name, ...JSON.parse(JSON.stringify(row)) })),
      );
    }, names);
  return { ...(await openRows(dir, url, "model.ts")), orm, load, query };
}

const age = (stamp) => stamp && (stamp.startsWith("2020") ? "old" : Math.abs(Date.parse(stamp) - Date.now()) < 600_000);
const problemsOf = (plan) => plan.problems?.map(({ column }) => column);

const cases = mikroOrmVersions.flatMap((version) => databaseKinds.map((kind) => [version, kind]));

test.for(cases)(
  "rows of MikroORM %s on %s load as they were typed, and the reverse",
  async ([version, kind], { skip }) => {
    skip(isMissing(kind));
    // Version 7 forces UTC, whatever the zone is said to be.
    const opened = await open(kind, version, zoo, { timezone: "+02:00" });
    const { entity, table, page, list, column, read, plan, save, create, orm, load, rows } = opened;
    const samples = entity("Sample");
    const { layout } = await page(samples);
    expect(layout.description).toBe("One of each.");
    expect(
      layout.fields.map(({ group, label, required }) => [...group, label].join("/") + (required ? "*" : "")),
    ).toEqual([
      ...["ID", "Flag*", "Moment*", "Plain", "Day*", "Tags", "Doc*", "Priority", "Roles*", "Code*", "Home/Zip code*"],
      ...["Work*", "Expires at*"],
    ]);
    expect(layout.fields[7].choices.map(({ value, label }) => value + label)).toEqual(["1Low", "3High"]);

    const [isPostgres, quotes] = [kind === "postgres", version === 7];
    const tags = ["a", isPostgres || quotes ? 'b, "c"' : "b c"];
    const [moment, plain] = ["2026-03-31T14:30:00.125+05:30", "2026-03-31T23:30:00-03:00"];
    const typed = {
      ...{ flag: "true", moment, plain, expires_at: plain, day: "2026-03-31", code: "LOUD", home_zip_code: "1" },
      tags: isPostgres ? `{${tags.map((tag) => JSON.stringify(tag))}}` : tags.join("\n"),
      roles: isPostgres ? "{admin,guest}" : "admin,guest",
      doc: '{ "text": "a  b", "list": [1, null] }',
      work: '{ "zip_code": "2" }',
    };
    // There it is typed in the zone of the server.
    if (version === 6 && kind === "mariadb")
      [{ plain: typed.plain }] = await opened.query(
        `SELECT CAST(FROM_UNIXTIME(${Date.parse(plain) / 1000}) AS CHAR) AS plain`,
      );
    const values = {
      ...{ flag: true, day: "2026-03-31", code: "LOUD", tags, roles: ["admin", "guest"], priority: 1 },
      ...{ moment: new Date(moment).toJSON(), plain: new Date(plain).toJSON(), expiresAt: new Date(plain).toJSON() },
      ...{ doc: { text: "a  b", list: [1, null] }, home: { zipCode: "1" }, work: { zipCode: "2" } },
    };
    const key = Object.fromEntries((await create(samples, typed)).key);
    expect(await load("Sample")).toEqual([[{ class: "Sample", ...key, ...values }]]);

    const tasks = entity("Task");
    await create(tasks, { title: "Ours" });
    const note = Object.fromEntries((await create(entity("Note"), { text: "Ours" })).key);
    await orm(async ({ em, exported }, values) => {
      const dates = ["moment", "plain", "expiresAt"].map((name) => [name, new Date(values[name])]);
      em.create(exported.Sample, { ...values, ...Object.fromEntries(dates) });
      em.create(exported.Task, { title: "Theirs" });
      await em.flush();
    }, values);
    const [one, other] = await list(samples);
    expect({ ...one, id: "" }).toEqual({ ...other, id: "" });
    if (kind === "sqlite") expect(one.moment).toBe("2026-03-31 09:00:00.125");
    if (!isPostgres) expect(asTyped(layout.fields[5], one.tags)).toBe(typed.tags);
    const conditions = [
      ...["flag", "moment", "plain", "day"].map((column) => ({ column, operator: "=", value: typed[column] })),
      { column: "moment", operator: ">", value: "2026-03-30" },
    ];
    expect(await list(entity("Sample", { conditions }))).toHaveLength(2);

    const original = await read(samples, key);
    const wrong = { roles: isPostgres ? "{boss}" : "boss", doc: "{", work: "[]", priority: "2" };
    expect(problemsOf(plan(samples, "update", original, wrong))).toEqual(Object.keys(wrong));
    await save(samples, "update", original, { flag: "false", tags: isPostgres ? "{}" : "", code: "quiet" });

    expect(problemsOf(plan(entity("Dog"), "create", undefined, { name: "Rex" }))).toEqual(["breed"]);
    await create(entity("Dog"), { name: "Rex", breed: "pug" });
    await create(entity("Animal"), { kind: "cat", name: "Tom", friend_id: "1" });
    await save(entity("Animal"), "update", await read(entity("Animal"), { id: "2" }), { name: "Tim" });
    expect(await column(entity("Dog"), "name")).toEqual(["Rex"]);
    expect(await column(entity("Animal"), "walked_at")).toEqual([expect.any(String), null]);
    expect((await page(entity("Cat"))).names).toMatchObject([{ names: ["Rex"] }]);

    const stateOf = ({ createdAt, updatedAt, editedAt, version }) => [
      ...[createdAt, updatedAt, editedAt].map(age),
      version,
    ];
    const [loaded, fresh, animals, notes] = await load("Sample", "Task", "Animal", "Note");
    expect(loaded).toContainEqual({ class: "Sample", ...key, ...values, flag: false, tags: [], code: "quiet" });
    expect(fresh.map(stateOf)).toEqual(Array(2).fill([true, true, null, 1]));
    expect(animals.map((animal) => `${animal.class} ${animal.name}`).sort()).toEqual(["Cat Tim", "Dog Rex"]);
    expect(notes).toMatchObject([{ ...note, done: false }]);

    await orm(({ em, exported }) =>
      em.nativeUpdate(exported.Task, {}, { createdAt: new Date("2020-02-02"), updatedAt: new Date("2020-02-02") }),
    );
    const stale = await read(tasks, { id: "2" });
    await save(tasks, "update", await read(tasks, { id: "1" }), { title: "Mine" });
    await save(entity("Note"), "update", await read(entity("Note"), note), { done: "true" });
    await create(table("task_animals"), { task_id: "1", animal_id: "2" });
    await create(table("pin"), { task_id: "1", note_id: note.id });
    // A flush fails if the ORM cannot match the version that a form left.
    const linked = await orm(async ({ em, exported }) => {
      const task = await em.findOne(exported.Task, 1, { populate: ["animals", "notes"] });
      (await em.findOne(exported.Task, 2)).title = "Yours";
      task.notes[0].text = "Edited";
      await em.flush();
      return [task.animals[0].name, task.notes[0].done];
    });
    expect(linked).toEqual(["Tim", true]);
    expect((await load("Task"))[0].map(stateOf)).toEqual(Array(2).fill(["old", true, true, 3]));
    expect(await save(tasks, "update", stale, { title: "Late" })).toMatchObject({ saved: false });

    async function walk(set, label) {
      const { id: relation } = (await page(set)).layout.relations.find((each) => each.label === label);
      return rows.count({ source: set.source, path: [{ from: set.filter, relation }] });
    }
    const first = entity("Task", { match: [["id", "1"]] });
    expect([await walk(first, "Animals"), await walk(first, "Notes"), await walk(entity("Dog"), "Tasks")]).toEqual([
      1, 1, 0,
    ]);
    await expect(page(entity("Title"))).rejects.toThrow("Title has no table or view");
  },
);

test("a table for each type, a view, a map of discriminators and a key that is a date stay safe", async () => {
  const model = `
@Entity({ inheritance: "tpt" }) export class Vehicle {
  @PrimaryKey() id!: number;
  @Property() maker!: string;
  @Property({ version: true }) version!: number;
}
@Entity() export class Car extends Vehicle { @Property() doors!: number; }
@Entity({ view: true, expression: "select maker as maker_name from vehicle" }) export class Maker { @PrimaryKey() makerName!: string; }
@Entity({ discriminatorColumn: "type", discriminatorMap: { p: "Person", b: "Boss" } }) export class Person {
  @PrimaryKey() bornAt!: Date;
  @Property() type!: string;
  @ManyToOne(() => Person, { nullable: true }) parent?: Person;
}
@Entity() export class Boss extends Person {}`;
  const { entity, list, read, plan, save, create, orm, load } = await open("sqlite", 7, model);
  await orm(({ em, exported }) => em.persist(em.create(exported.Car, { maker: "Fiat", doors: 3 })).flush());
  const [cars, vehicles] = [entity("Car"), entity("Vehicle")];
  expect(await list(cars)).toEqual([{ id: "1", doors: "3" }]);
  const [car, vehicle] = [await read(cars, { id: "1" }), await read(vehicles, { id: "1" })];
  expect(() => plan(cars, "create", undefined, { doors: "5" })).toThrow("a table for each type");
  expect(() => plan(cars, "delete", car)).toThrow("a table for each type");
  expect(() => plan(vehicles, "delete", vehicle)).toThrow("a table for each type");
  expect(() => plan(cars, "update", car, { doors: "5" })).toThrow("in the table of Vehicle");
  await save(vehicles, "update", vehicle, { maker: "Seat" });
  await create(vehicles, { maker: "Vespa" });
  expect(await list(entity("Maker"))).toEqual([{ maker_name: "Seat" }, { maker_name: "Vespa" }]);
  expect(() => plan(entity("Maker"), "create", undefined, {})).toThrow("is a view");

  const boss = Object.fromEntries((await create(entity("Boss"), { born_at: "1960-05-06 07:08" })).key);
  expect(boss).toEqual({ born_at: "1960-05-06 07:08:00.000" });
  await create(entity("Person"), { born_at: "1990-01-01", parent_born_at: boss.born_at });
  expect(await load("Vehicle", "Boss")).toMatchObject([
    [
      { class: "Car", maker: "Seat", doors: 3, version: 2 },
      { class: "Vehicle", maker: "Vespa", version: 1 },
    ],
    [{ type: "b", bornAt: "1960-05-06T07:08:00.000Z" }],
  ]);
});
