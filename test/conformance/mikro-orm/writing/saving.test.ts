import { test } from "vitest";
import { mikroOrmVersions } from "../../../support/real-mikro-orm";
import { holdToMikroOrm, type Sample } from "./bench";

const fork = "const em = orm.em.fork();\n  ";
const lost = (marks: string, code: string, after: string, gives = "[Rex]"): Sample => ({
  code: fork + code,
  finding: `persist-without-flush warning ${marks}`,
  gives,
  fixes: { "Flush the fork": after },
});
const rex = "const dog = await em.findOneOrFail(Dog, 101);";
const ada = `em.create(Dog, { name: "Ada" })`;

const flushing: Record<string, Sample> = {
  "a create": lost("create", `${ada};`, "[Ada Rex]"),
  "a remove": lost("remove", `${rex} em.remove(dog);`, "[]"),
  "a change": lost("name", `${rex} dog.name = "Max"; // renamed\n return dog.id;`, "101 [Max]", "101 [Rex]"),
  "an assign": lost("assign", `${rex} em.assign(dog, { name: "Max" });`, "[Max]"),
  "changes in a loop": lost("name", `for (const dog of await em.findAll(Dog)) dog.name += "y";`, "[Rexy]"),
  "a repository's create": lost(
    "create",
    `const dogs = em.getRepository(Dog); dogs.create({ name: "Ada" });`,
    "[Ada Rex]",
  ),
  "creates in a forEach": lost("create", `["Ada"].forEach((name) => { em.create(Dog, { name }); });`, "[Ada Rex]"),
  "a change after the flush": lost("remove", `${rex} await em.flush(); em.remove(dog);`, "[]"),
  "an early return": lost("create", `if (orm) { ${ada}; return; } await em.flush();`, "[Ada Rex]"),
  "a query of another entity": lost("create", `${ada}; await em.findAll(Toy);`, "[Ada Rex]"),
  "a fork with no name": {
    ...lost("persist", "", "[Ada Rex]"),
    code: `orm.em.fork().persist(Object.assign(new Dog(), { name: "Ada" }));`,
  },
  "a flush": { code: `${fork}try { ${ada}; return; } finally { await em.flush(); }`, gives: "[Ada Rex]" },
  "a chained flush": { code: `${fork}await em.persist(${ada}).flush();`, gives: "[Ada Rex]" },
  "a query that flushes": { code: `${fork}${ada}; await em.findAll(Dog);`, gives: "[Ada Rex]" },
  "a transaction that takes it over": {
    only: 7,
    code: `${fork}${ada}; await em.transactional(() => {});`,
    gives: "[Ada Rex]",
  },
  "a fork that is handed on": {
    code: `${fork}const save = (it: EntityManager) => it.flush(); ${ada}; await save(em);`,
    gives: "[Ada Rex]",
  },
  "an entity for another manager": { code: `${fork}await _.persist(${ada}).flush();`, gives: "[Ada Rex]" },
  "a change for the answer": { code: `${fork}${rex} dog.name = "Max"; return dog.name;`, gives: `"Max" [Rex]` },
  "a create that is not persisted": {
    code: `${fork}em.create(Dog, { name: "Ada" }, { persist: false });`,
    gives: "[Rex]",
  },
  "a manager that is passed in": { code: `${ada};`, gives: "[Rex]" },
};

const awaiting: Record<string, Sample> = {
  "a dropped flush": {
    code: `const dog = ${ada}; em.flush(); const isSaved = dog.id > 0; await em.flush(); return isSaved;`,
    finding: "write-not-awaited warning flush",
    gives: "false [Ada Rex]",
    fixes: { "Await it": "true [Ada Rex]", "Mark it as left to run, with void": "false [Ada Rex]" },
  },
  "writes in a forEach": {
    code: `let done = 0; ["Max"].forEach(async (name) => { await em.nativeUpdate(Dog, 0, { name }); done++; }); return done;`,
    finding: "write-not-awaited warning forEach",
    gives: "0 [Rex]",
    fixes: { "Use a for … of loop": "1 [Rex]" },
  },
};

const globalUse = (marks: string, code: string, after: string): Sample => ({
  code,
  finding: `global-entity-manager hint ${marks}`,
  gives: /^throws ValidationError: Using global/,
  fixes: { "Use a fork": after },
});

const globals: Record<string, Sample> = {
  "the global manager": globalUse("create", `orm.${ada}; await orm.em.flush();`, "[Ada Rex]"),
  "it in a variable": globalUse("count", "const em = orm.em; return em.count(Dog);", "1 [Rex]"),
  "its repository": globalUse("count", "return orm.em.getRepository(Dog).count();", "1 [Rex]"),
  "its native write": { code: `await orm.em.insert(Dog, { name: "Ada" });`, gives: "[Ada Rex]" },
  "it in a transaction": { code: "return orm.em.transactional(() => orm.em.count(Dog));", gives: "1 [Rex]" },
};

const shelf = (name: string, many = "", one = "") => `
@Entity() export class ${name} { @PrimaryKey() id!: number; @OneToMany(() => ${name}Item, (item) => item.of${many}) items = new Collection<${name}Item>(this); }
@Entity() export class ${name}Item { @PrimaryKey() id!: number; @ManyToOne(() => ${name}${one}) of!: Rel<${name}>; }`;

const model = `${["Bag", "Box", "Bin", "Pot"].map((name) => shelf(name)).join("")}
${shelf("Jar", ", { orphanRemoval: true }")}${shelf("Can", "", `, { deleteRule: "cascade" }`)}
export const Tin = defineEntity({ name: "Tin", properties: (p) => ({ id: p.integer().primary(), items: () => p.oneToMany(TinItem).mappedBy("of") }) });
export const TinItem = defineEntity({ name: "TinItem", properties: (p) => ({ id: p.integer().primary(), of: () => p.manyToOne(Tin) }) });
export const seed = async (em: EntityManager) => {
  for (const [holder, item] of [[Bag, BagItem], [Box, BoxItem], [Bin, BinItem], [Pot, PotItem], [Jar, JarItem], [Can, CanItem], [Tin, TinItem]] as any[]) {
    if (await em.count(holder)) return;
    await em.insertMany(holder, [{ id: 1 }, { id: 2 }]);
    await em.insert(item, { id: 1, of: 1 });
  }
};`;

const emptying = (name: string, change: string) =>
  `const it = await em.findOneOrFail(${name}, 1, { populate: ["items"] }); ${change}; await em.flush(); return em.count(${name}Item);`;
const orphaning = (name: string, marks: string, change: string): Sample => ({
  code: emptying(name, change),
  finding: `collection-remove-needs-orphan-removal ${marks}`,
  gives: /^throws ValidationError: Removing items/,
  fixes: { "Delete what is taken out, with orphanRemoval": "0 [Rex]" },
});

const relations: Record<string, Sample> = {
  "a removed item": orphaning("Bag", "error remove", "it.items.remove(it.items[0])"),
  "all items": orphaning("Box", "error removeAll", "it.items.removeAll()"),
  "replaced items": orphaning("Bin", "warning set", "it.items.set([])"),
  "a schema's items": orphaning("Tin", "error removeAll", "it.items.removeAll()"),
  "an item that has moved": {
    code: emptying("Pot", "const [item] = it.items; item.of = em.getReference(Pot, 2); it.items.remove(item)"),
    gives: "1 [Rex]",
  },
  "orphan removal": { code: emptying("Jar", "it.items.removeAll()"), gives: "0 [Rex]" },
  "a cascading key": {
    code: `(await em.findOneOrFail(Can, 1, { populate: ["items"] })).items.removeAll();`,
    gives: "[Rex]",
  },
  "an optional owner": {
    code: `(await em.findOneOrFail(Owner, 101, { populate: ["dogs"] })).dogs.removeAll(); await em.flush(); return em.count(Dog, { owner: null });`,
    gives: "1 [Rex]",
  },
  "an inverse side in an update": {
    code: "await em.nativeUpdate(Owner, 101, { id: 101, dogs: [101] });",
    finding: "inverse-side-only-change error dogs",
    gives: /^throws InvalidFieldNameException/,
    fixes: { "Leave out dogs": "[Rex]" },
  },
  "an inverse side in an insert": {
    code: "await em.insert(Toy, { id: 7, fan: 101 });",
    finding: "inverse-side-only-change error fan",
    gives: /^throws .*no column named fan_id/,
    fixes: { "Leave out fan": "[Rex]" },
  },
  "an inverse side of a reference": {
    code: "const toy = em.getReference(Toy, 101); toy.fan = null; await em.flush(); return em.count(Dog, { toy: null });",
    finding: "inverse-side-only-change warning fan",
    gives: "0 [Rex]",
    fixes: { "Load the entity": "1 [Rex]" },
  },
  "an inverse side that is passed on": {
    code: "const owner = em.create(Owner, { id: 5 }); owner.dogs.add(em.getReference(Dog, 101)); await em.flush(); return em.count(Dog, { owner: 5 });",
    gives: "1 [Rex]",
  },
};

const subscribed = (methods: string) => `class Audit { ${methods} }
export async function run(orm: MikroORM) {
  const em = orm.em.fork({ freshEventManager: true });
  em.getEventManager().registerSubscriber(new Audit());
  await em.persist(new Toy()).flush();
}`;
const ofToys = "getSubscribedEntities() { return [Toy]; }";
const inHook = { finding: "flush-in-hook error flush", gives: /^throws ValidationError: You cannot call em.flush/ };

const hooks: Record<string, Sample> = {
  "a flush in a subscriber": {
    code: subscribed(`${ofToys} async afterCreate(args: EventArgs<Toy>) { args.${ada}; await args.em.flush(); }`),
    ...inHook,
    fixes: { "Write through a fork": "[Ada Rex]" },
  },
  "a chained one": {
    code: subscribed(`${ofToys} async beforeCreate({ em }: EventArgs<Toy>) { await em.persist(${ada}).flush(); }`),
    ...inHook,
    fixes: { "Write through a fork": "[Ada Rex]" },
  },
  "a flush before the flush": {
    code: subscribed(`async beforeFlush({ em }: FlushEventArgs) { ${ada}; await em.flush(); }`),
    ...inHook,
    fixes: { "Leave it to the flush that is under way": "[Ada Rex]" },
  },
  "a flush on load": { code: subscribed("async onLoad({ em }: EventArgs<Toy>) { await em.flush(); }"), gives: "[Rex]" },
};

const kennel = (members: string, call = "new Kennel(orm.em).adopt()") => `export class Kennel { ${members} }
export async function run(orm: MikroORM) { await ${call}; }`;

const methods: Record<string, Sample> = {
  "a method that is not async": {
    code: kennel(`constructor(private em: EntityManager) {} @Transactional() adopt(): void { this.${ada}; }`),
    finding: "transactional-method-invalid error Transactional",
    gives: /^throws Error: @Transactional\(\) should be use with async/,
    fixes: { "Make it async": "[Ada Rex]" },
  },
  "a manager by another name": {
    code: kennel(
      `constructor(private db: EntityManager) {} @Transactional() async adopt() { this.db.create(Dog, { name: "Ada" }); }`,
    ),
    finding: "transactional-method-invalid error Transactional",
    gives: /^throws Error: @Transactional\(\) decorator can only/,
    fixes: { "Take the manager from db": "[Ada Rex]" },
  },
  "an ORM in the class": {
    code: kennel(
      `constructor(private orm: MikroORM) {} @Transactional() async adopt() { this.orm.${ada}; }`,
      "new Kennel(orm).adopt()",
    ),
    gives: "[Ada Rex]",
  },
};

const removed = (
  marks: string,
  code: string,
  fix: string,
  after: string,
  gives: Sample["gives"] = /^throws TypeError/,
): Sample => ({
  only: 7,
  code,
  finding: `removed-in-v7 ${marks}`,
  gives,
  fixes: { [fix]: after },
});
const builder = "em.createQueryBuilder(Dog)";

const upgrade: Record<string, Sample> = {
  persistAndFlush: removed(
    "error persistAndFlush",
    `await em.persistAndFlush(${ada});`,
    "Change to persist().flush()",
    "[Ada Rex]",
  ),
  removeAndFlush: removed(
    "error removeAndFlush",
    `${rex} await em.removeAndFlush(dog);`,
    "Change to remove().flush()",
    "[]",
  ),
  "an awaited write": removed("warning delete", `await ${builder}.delete();`, "Run it with execute", "[]", "[Rex]"),
  "an awaited read": removed(
    "warning query",
    `const query = ${builder}; return (await query).length;`,
    "Run it with getResultList",
    "1 [Rex]",
    "[Rex]",
  ),
  "a builder's then": removed(
    "error count",
    `return ${builder}.count().then((n) => n + 1);`,
    "Run it with getCount",
    "2 [Rex]",
  ),
  "a name": removed(`warning "Dog"`, `return em.count("Dog");`, "Change to Dog", "1 [Rex]", "1 [Rex]"),
  "a getter": removed(
    "error getSchemaGenerator",
    "await orm.getSchemaGenerator().getDropSchemaSQL();",
    "Change to schema",
    "[Rex]",
  ),
  "a long name": removed("error updateSchema", "await orm.schema.updateSchema();", "Change to update", "[Rex]"),
  "a filter": removed(
    "warning addFilter",
    `em.addFilter("none", { name: "Max" }, Dog); return em.count(Dog);`,
    "Change to an object",
    "0 [Rex]",
    "1 [Rex]",
  ),
  "a cursor": removed(
    "error findByCursor",
    `return (await em.findByCursor(Dog, { name: "Max" }, { first: 3, orderBy: { id: "asc" } })).length;`,
    "Move the condition to where",
    "0 [Rex]",
    /^throws Error: Explicit `orderBy`/,
  ),
  "all of them in version 6": {
    only: 6,
    code: `await em.persistAndFlush(${ada}); await orm.getSchemaGenerator().updateSchema(); return (await ${builder}).length + (await em.count("Dog"));`,
    gives: "4 [Ada Rex]",
  },
};

test.for(mikroOrmVersions)("what is written and what is lost in MikroORM %s", (version) =>
  holdToMikroOrm(
    version,
    { ...flushing, ...awaiting, ...globals, ...relations, ...hooks, ...methods, ...upgrade },
    { model },
  ),
);
