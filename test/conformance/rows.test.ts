/** The list and form of an entity, with the real TypeORM as the judge of what they read and write. */
import { describe, expect, test } from "vitest";
import { LONG_AGO, planner, plannerRows } from "../support/planner";
import { rowsOn } from "../support/rows";
import { databaseKinds, isMissing } from "../support/sql-databases";

const zoo = {
  "zoo.ts": `import { ChildEntity, Column, Entity, ManyToOne, PrimaryGeneratedColumn, TableInheritance, Tree, TreeChildren,
  TreeParent } from "typeorm";

@Entity()
export class Sample {
  @PrimaryGeneratedColumn("uuid") id!: string;
  @Column() flag!: boolean;
  @Column() moment!: Date;
  @Column("date") day!: string;
  @Column("simple-array") tags!: string[];
  @Column("simple-json") extra!: object;
  @Column("json") doc!: object;
  @Column("double precision") ratio!: number;
  @Column({ update: false }) origin!: string;
  @Column({ transformer: { to: (text: string) => text.toUpperCase(), from: (text: string) => text } }) code!: string;
}

@Entity() @TableInheritance({ column: { type: "varchar", name: "kind" } })
export class Animal {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
}
@ChildEntity("dog") export class Dog extends Animal { @Column() breed!: string; }
@ChildEntity() export class Cat extends Animal { @ManyToOne(() => Dog) friend!: Dog; }

@Entity() @Tree("materialized-path")
export class Area {
  @PrimaryGeneratedColumn() id!: number;
  @TreeParent() parent!: Area;
  @TreeChildren() children!: Area[];
}`,
};

const cases = [...databaseKinds.map((kind) => [kind, "1.1.4"]), ["sqlite", "0.3.31"]];

describe.for(cases)("entities on %s, with TypeORM %s", ([kind, version]) => {
  const it = test.skipIf(isMissing(kind));
  const openPlanner = () => rowsOn(kind, { files: planner, sql: plannerRows, version });

  it("give a form, and relations to walk", async () => {
    const { entity, table, page, column, rows, create, dataSource } = await openPlanner();
    const { layout, names } = await page(entity("Task"));
    expect((await page(table("task"))).layout).toEqual(layout);
    expect(layout).toMatchObject({ title: "Task", description: "A piece of work for one developer." });
    const said = ({ group, label, required, fixed }) =>
      [...group, label].join("/") + (required ? "*" : "") + (fixed.create ? ` (${fixed.create})` : "");
    expect(layout.fields.map(said)).toEqual([
      ...["ID (generated)", "Title*", "Status", "Assignee*", "Priority", "Due on"],
      ...["Effort/Planned hours", "Effort/Spent hours", "Created at (set on create)"],
      ...["Updated at (set on every save)", "Deleted at (set on delete)", "Version (counts saves)"],
    ]);
    const [, title, status, , priority] = layout.fields;
    expect(title.description).toBe("One line, as it appears on the board.");
    expect(status.choices.map(({ value }) => value)).toEqual(["todo", "doing", "done"]);
    expect(priority.choices.map(({ value, label }) => value + label)).toEqual(["1Low", "2Normal", "3High"]);
    expect(names[0].names).toEqual(["Ana Silva", "Ana Silva", "Ben Okafor", "Chen Wei", "Dara Novak"]);
    const { choices } = await rows.choices(entity("Task"), { relation: names[0].relation, search: "oka ben" });
    expect(choices.map(({ name }) => name)).toEqual(["Ben Okafor"]);

    async function walk(name, filter, ...labels) {
      let set = { ...entity(name, filter), path: [] };
      const counts = [];
      for (const label of labels) {
        const { id: relation } = (await page(set)).layout.relations.find((each) => each.label === label);
        set = { source: set.source, path: [...set.path, { from: set.filter, relation }], filter: {} };
        counts.push(await rows.count(set));
      }
      return { set, counts };
    }
    const first = { match: [["id", "1"]] };
    const down = await walk("Project", first, "Managers", "Developers", "Tasks");
    const where = { assignee: { manager: { projects: { id: 1 } } } };
    const loaded = await dataSource.getRepository("Task").find({ where, order: { id: "ASC" } });
    expect(down.counts).toEqual([2, 3, 4]);
    expect(await column(down.set, "title")).toEqual(loaded.map(({ title }) => title));
    expect(await rows.count({ ...down.set, filter: { withDeleted: true } })).toBe(5);
    const up = await walk("Task", { search: "ship" }, "Assignee", "Manager", "Projects");
    expect([up.counts, await column(up.set, "name")]).toEqual([
      [1, 1, 2],
      ["Vega", "Lyra"],
    ]);

    const links = await walk("Project", first, "project_managers_manager");
    await create(links.set, { projectId: "1", managerId: "3" });
    expect(await dataSource.getRepository("Manager").countBy({ projects: { id: 1 } })).toBe(3);
  });

  it("are stamped as the ORM stamps them, and never saved over someone else's change", async () => {
    const { entity, read, plan, save, create, run, dataSource } = await openPlanner();
    const [tasks, repository] = [entity("Task"), dataSource.getRepository("Task")];
    const load = (id) => repository.findOne({ where: { id }, withDeleted: true, relations: { assignee: true } });
    const age = (date) => date && (date.getFullYear() === 2020 ? "old" : Math.abs(date - Date.now()) < 600_000 || date);
    async function stateOf(key) {
      const { createdAt, updatedAt, deletedAt, ...rest } = await load(key);
      return { ...rest, id: 0, title: "", stamps: [createdAt, updatedAt, deletedAt].map(age) };
    }

    const { id } = await repository.save({ title: "Theirs", assignee: { id: 2 }, priority: 3 });
    const { key } = await create(tasks, { title: "Ours", assigneeId: "2", priority: "3" });
    expect(await stateOf(id + 1)).toEqual(await stateOf(id));
    expect(Object.fromEntries(await read(tasks, Object.fromEntries(key))).title).toBe("Ours");

    const steps = [
      ["update", { status: "done" }, async () => repository.save({ id: 2, status: "done" }), ["old", true, null]],
      ["soft-delete", undefined, async () => repository.softRemove(await load(2)), ["old", true, true]],
      ["restore", undefined, async () => repository.recover(await load(2)), ["old", true, null]],
    ];
    for (const [at, [action, values, byOrm, stamps]] of steps.entries()) {
      await run(`UPDATE task SET "updatedAt" = '${LONG_AGO}'`);
      await save(tasks, action, await read(tasks, { id: "1" }), values);
      await byOrm();
      expect(await stateOf(1), action).toEqual({ ...(await stateOf(2)), version: at + 2, stamps });
      expect(await stateOf(1), action).toEqual(await stateOf(2));
    }

    const typed = { status: "lost", version: "9", effortPlannedhours: "1.5", assigneeId: null };
    expect(plan(tasks, "create", undefined, typed).problems.map(({ column }) => column)).toEqual([
      ...Object.keys(typed),
      "title",
    ]);
    const stale = await read(tasks, { id: "3" });
    await expect(save(tasks, "update", stale, { title: "Plan" })).rejects.toThrow(/unique|duplicate/i);
    await repository.update(3, { status: "doing" });
    for (const [action, values] of [["update", { title: "Mine" }], ["soft-delete"], ["delete"]]) {
      const { saved, current } = await save(tasks, action, stale, values);
      expect([saved, Object.fromEntries(current).status], action).toEqual([false, "doing"]);
    }
    expect(await load(3)).toMatchObject({ title: "Test", version: 2, deletedAt: null });

    // Plain SQL leaves the version alone, and a change of case is no change to MariaDB.
    const fresh = await read(tasks, { id: "3" });
    await run("UPDATE task SET title = 'TEST' WHERE id = 3");
    expect(await save(tasks, "update", fresh, { title: "Mine" })).toMatchObject({ saved: false });

    const developers = entity("Developer");
    const unversioned = await read(developers, { id: "2" });
    await run(`UPDATE developer SET "lastName" = 'OKAFOR' WHERE id = 2`);
    expect(await save(developers, "update", unversioned, { firstName: "Bo" })).toMatchObject({ saved: false });
    const current = await read(developers, { id: "2" });
    expect(plan(developers, "delete", current).notes).toEqual([expect.stringMatching(/also deletes .* in task/)]);
    await save(developers, "delete", current);
    expect(await load(3)).toBeNull();
    expect(await save(developers, "update", current, { firstName: "Bo" })).toEqual({ saved: false, current: null });
  });

  it("load in the ORM as they were typed, child entities too", async () => {
    const { entity, page, list, column, read, plan, save, create, dataSource } = await rowsOn(kind, {
      files: zoo,
      version,
    });
    const [samples, repository] = [entity("Sample"), dataSource.getRepository("Sample")];
    const json = { text: "a  b", list: [1, null] };
    const same = { day: "2026-03-31", origin: "here", code: "LOUD" };
    const moment = "2026-03-31T14:30:00+05:30";
    const values = {
      ...same,
      flag: true,
      moment: new Date(moment),
      tags: ["a", "b c"],
      extra: json,
      doc: json,
      ratio: 0.1,
    };
    const indented = JSON.stringify(json, null, 2);
    const typed = { ...same, flag: "true", moment, tags: "a\nb c", extra: indented, doc: indented, ratio: "0.1" };
    const key = Object.fromEntries((await create(samples, typed)).key);
    expect(await repository.findOneBy(key)).toEqual({ ...key, ...values });
    await repository.save({ ...values });
    const [one, other] = await list(samples);
    expect({ ...one, id: "" }).toEqual({ ...other, id: "" });
    const conditions = ["flag", "moment", "day"].map((column) => ({ column, operator: "=", value: typed[column] }));
    expect(await list(entity("Sample", { conditions }))).toHaveLength(2);

    const original = await read(samples, key);
    const wrong = { origin: "there", tags: "a,b", doc: "{", ratio: "x" };
    expect(plan(samples, "update", original, wrong).problems.map(({ column }) => column)).toEqual(Object.keys(wrong));
    await save(samples, "update", original, { flag: "false", tags: "", code: "quiet" });
    expect(await repository.findOneBy(key)).toEqual({ ...key, ...values, flag: false, tags: [], code: "quiet" });

    expect(plan(entity("Dog"), "create", undefined, { name: "Rex" }).problems).toMatchObject([{ column: "breed" }]);
    await create(entity("Dog"), { name: "Rex", breed: "pug" });
    await create(entity("Animal"), { kind: "Cat", name: "Tom", friendId: "1" });
    const animals = await dataSource.getRepository("Animal").find({ order: { id: "ASC" } });
    expect(animals.map((animal) => `${animal.constructor.name} ${animal.name}`)).toEqual(["Dog Rex", "Cat Tom"]);
    expect(await list(entity("Dog"))).toEqual([{ id: "1", name: "Rex", breed: "pug", kind: "dog" }]);
    expect(await column(entity("Animal"), "name")).toEqual(["Rex", "Tom"]);
    expect((await page(entity("Cat"))).names).toMatchObject([{ names: ["Rex"] }]);
    expect(() => plan(entity("Area"), "create", undefined, {})).toThrow("TypeORM keeps the tree of Area in step");
  });
});

test("views, entity schemas, shared keys and a table that has drifted all open", async () => {
  const model = `import { Column, Entity, EntitySchema, JoinColumn, OneToOne, PrimaryColumn, ViewColumn, ViewEntity } from "typeorm";
@Entity() export class Account {
  /**
   * Where {@link Mail}
   * goes.
   * @deprecated
   */
  @PrimaryColumn() email!: string;
  /* Not a doc. */ @Column({ select: false }) passwordHash!: string;
  @Column() /** After its decorator. */ readonly nick!: string;
  @Column({ nullable: true }) gone!: string;
}
@Entity() export class Profile {
  @PrimaryColumn() email!: string;
  @OneToOne(() => Account) @JoinColumn({ name: "email" }) account!: Account;
}
@ViewEntity({ expression: "SELECT nick AS nickName FROM account" }) export class Nick { @ViewColumn() nickName!: string; }
export const AuthorSchema = new EntitySchema({ name: "Author", columns: { code: { type: String, primary: true } } });
export const NoteSchema = new EntitySchema({
  name: "Note",
  columns: { id: { type: Number, primary: true, generated: true }, revision: { type: Number, version: true } },
  relations: { author: { type: "many-to-one", target: "Author" } },
});`;
  const { entity, table, page, create, dataSource } = await rowsOn("sqlite", {
    files: { "model.ts": model },
    sql: "ALTER TABLE account DROP gone; ALTER TABLE account ADD extra text; INSERT INTO account VALUES ('a@b', 'x', 'al', NULL)",
  });
  const { fields, relations } = (await page(entity("Account"))).layout;
  expect(fields.map(({ group, label, description }) => [...group, label, description])).toEqual([
    ["Email", "Where Mail goes."],
    ["Password hash", undefined],
    ["Nick", "After its decorator."],
    ["Not mapped", "extra", undefined],
  ]);
  expect(relations.map(({ label }) => label)).toEqual(["Profiles"]);
  expect(await page(table("nick"))).toMatchObject({
    layout: { title: "Nick", fields: [{ label: "Nick name" }] },
    rows: [["al"]],
  });
  await create(entity("Profile"), { email: "a@b" });
  expect(await dataSource.getRepository("Profile").countBy({ account: { nick: "al" } })).toBe(1);
  await create(entity("Author"), { code: "al" });
  await create(entity("Note"), { authorCode: "al" });
  const where = { author: { code: "al" } };
  expect(await dataSource.getRepository("Note").findBy(where)).toEqual([{ id: 1, revision: 1 }]);
});
