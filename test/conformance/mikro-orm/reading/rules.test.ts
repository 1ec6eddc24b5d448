import { expect, test } from "vitest";
import { findingsOf, openWorkspace } from "../../../support/project";
import { mikroOrmVersions, realMikroOrm } from "../../../support/real-mikro-orm";
import { expectCases, head, projectWith, type Case } from "./bench";

const rows = (query) => `return (await ${query}).length;`;
const unknown = "find-unknown-property error";

const names: Case[] = [
  [rows("em.find(Dog, { «nmae»: 'Rex' })"), "throws", unknown, "1"],
  [rows("em.find(Dog, { «ownerId»: 1 })"), "throws", unknown, "1"],
  [rows("em.findAll(Dog, { where: { $or: [{ owner: { «fulName»: 'Ann' } }] } })"), "throws", unknown, "1"],
  [rows("em.find(Dog, { toys: { $some: { «lable»: 'ball' } } })"), "throws", unknown, "1"],
  [rows("owners.find({ home: { «zipCod»: null } })"), "throws", unknown, "2"],
  [rows("owners.find({ work: { «zipCod»: null } })"), "throws", unknown, "2"],
  [rows("em.getRepository(Owner).find({ «mood»: 'calm' })"), "throws", unknown],
  [rows("em.fork().find(Dog, {}, { populate: ['«onwer».dogs'] })"), "throws", unknown, "1"],
  [rows("em.transactional((tx) => tx.find(Toy, {}, { populate: ['maker.«toy»:ref'] }))"), "throws", unknown, "1"],
  [rows("em.repo(Maker).findAll({ fields: ['toys.«lable»'] })"), "throws", unknown, "2"],
  [rows("em.find(Dog, {}, { exclude: ['«nmae»'] })"), "1", "find-unknown-property warning", "1"],
  [rows("em.find(Dog, {}, { orderBy: [{ «birth_year»: 'asc' }] })"), "throws", unknown, "1"],
  [rows("em.populate(await em.findAll(Dog), ['«toy»'])"), "throws", unknown, "1"],
  [
    `const maker = await em.findOneOrFail(Maker, 1); ${rows("maker.toys.loadItems({ populate: ['«makr»'] })")}`,
    "throws",
    unknown,
    "1",
  ],
  ["return em.nativeUpdate(Dog, { id: 9 }, { «nmae»: 'x' });", "throws", unknown, "0"],
  [rows("em.find(Dog, { birth_year: 2020, owner_id: 1, weeks: null, kind: 'dog', id: { $in: [1] } })"), "1"],
  [rows("owners.find({ meta: { any: { thing: null } }, home_zipCode: null, [raw('1')]: 1 })"), "2"],
  [rows("em.find(Dog, {}, { populate: ['*', 'name', 'owner.*', 'toys:ref'] })"), "1"],
  [rows("em.find(Dog, {}, { fields: ['*', 'owner.home.zipCode'], orderBy: { owner: { fullName: 'asc' } } })"), "1"],
  [`const where: any = { nmae: 1 }; delete where.nmae; ${rows("em.find(Dog, where)")}`, "1"],
  [`const box: any = { em }; ${rows("box.em.find(Dog, { «nmae»: 'Rex' })")}`, "throws", unknown, "1"],
  [rows("em.find(«Note», {})"), "throws", "entity-not-registered error"],
];

const [warning, hint] = ["where-undefined warning", "where-undefined hint"];

const undefineds: Case[] = [
  [rows("em.find(Dog, { «name» })"), "0", warning, "1"],
  [rows("em.find(Dog, { birthYear: «id ? id : undefined» })"), "0", warning, "1"],
  [rows("em.find(Dog, { birthYear: «id» })"), "0", hint, "1"],
  [rows("em.find(Dog, { birthYear: { $gt: «id» } })"), "0", warning, "throws"],
  [rows("em.find(Dog, { name: 'Rex', $or: «undefined» })"), "throws", "where-undefined error", "1"],
  [rows("em.qb(Dog, 'd').where({ 'd.name': «name» }).getResult()"), "0", warning, "1"],
  ["return em.findOne(Dog, { «id» });", "null", hint, "throws"],
  [`if (!name) return 0; ${rows("em.find(Dog, { name })")}`, "0"],
  [rows("em.find(Dog, { name: name ?? 'Rex', birthYear: { $ne: id } })"), "1"],
];

const dog = (options = "", em = "em") =>
  `const dog = await ${em}.findOneOrFail(Dog, 1${options && `, { ${options} }`});`;
const unread = "unpopulated-relation-read warning";
const query = "em.createQueryBuilder(Dog, 'd')";

const reads: Case[] = [
  [`${dog("", "em.fork()")} return dog.toys.«length»;`, "throws", "unpopulated-relation-read error", "1"],
  [
    `const fork = em.fork(); ${dog("", "fork")} return dog.vet.«getEntity»().fullName;`,
    "throws",
    "unpopulated-relation-read error",
    '"Vic"',
  ],
  [`${dog("populate: ['owner']")} for (const toy of dog.«toys») return toy.label;`, "throws", unread, '"ball"'],
  [`${dog("refresh: true")} return dog.owner.«fullName»;`, "undefined", unread, '"Ann"'],
  [`${dog()} return dog.vet.$.«fullName»;`, "undefined", unread, '"Vic"'],
  [`${dog()} return dog.«toys»[0]?.label;`, "undefined", unread, '"ball"'],
  ["return (await owners.findAll()).map(({ dogs }) => dogs.«getItems»().length);", "throws", unread, "[1,0]"],
  ["const [toy] = await em.find(Toy, {}); return toy.maker.«title»;", "undefined", unread, '"Acme"'],
  [
    "const owner = await owners.findOneOrFail(1, { populate: ['dogs'] }); return owner.dogs.map((dog) => dog.toys.«count»());",
    "throws",
    unread,
    "[1]",
  ],
  [
    `const [dog] = await ${query}.join('d.owner', 'o').getResult(); return dog.owner.«fullName»;`,
    "undefined",
    unread,
    '"Ann"',
  ],
  [`const [dog] = await ${query}.getResult(); return dog.toys.«isEmpty»();`, "throws", unread, "false"],
  [`await Promise.resolve(); ${dog()} return dog.toys.«length»;`, "throws", "unpopulated-relation-read hint", "1"],
  [`${dog()} return [dog.owner.id, dog.vet.id, dog.breeder.title];`, '[1,2,"Farm"]'],
  [`${dog("populate: ['*']")} return [dog.toys.length, dog.owner.dogs.length];`, "[1,1]"],
  [`${dog("fields: ['owner.fullName']")} return dog.owner.fullName;`, '"Ann"'],
  [
    `const options = {}; Object.assign(options, { populate: ['toys'] }); ${dog("...options")} return dog.toys.length;`,
    "1",
  ],
  [`${dog()} await em.populate(dog, ['toys']); return dog.toys.length;`, "1"],
  [`${dog()} await dog.toys.init(); await dog.vet.load(); return [dog.toys.length, dog.vet.$.fullName];`, '[1,"Vic"]'],
  [`${dog()} await wrap(dog.owner).init(); return dog.owner.fullName;`, '"Ann"'],
  [`${dog()} return dog.toys.isInitialized() ? dog.toys.length : await dog.toys.loadCount();`, "1"],
  [`await owners.findAll(); ${dog()} return dog.owner.fullName;`, '"Ann"'],
  [
    `const fork = em.fork(); await fork.findAll(Dog, { populate: ['toys'] }); ${dog("", "fork")} return dog.toys.length;`,
    "1",
  ],
  [
    "const owner = await owners.findOneOrFail(1, { populate: ['dogs'] }); return owner.dogs[0].owner.fullName;",
    '"Ann"',
  ],
  [`const [dog] = await ${query}.leftJoinAndSelect('d.toys', 't').getResult(); return dog.toys.length;`, "1"],
];

const built = (steps) => rows(`${query}.${steps}.execute()`);
const [property, alias] = ["qb-unknown-property error", "qb-unknown-alias-or-relation error"];
const pasted = "qb-interpolated-value warning";

const builders: Case[] = [
  [built("select(['d.id', 'd.«nmae»'])"), "throws", property, "1"],
  [built("where({ «nmae»: 'Rex' })"), "throws", property, "1"],
  [built("join('d.owner', 'o').orderBy({ 'o.«fulName»': 'asc' })"), "throws", property, "1"],
  [built("join('d.owner', 'o', { «fulName»: 'Ann' })"), "throws", property, "1"],
  [built("groupBy('«nmae»')"), "throws", property, "1"],
  [built("where('d.«birth_yaer» > ?', [1])"), "throws", property, "1"],
  [built("where('d.«birthYear» > ?', [1])"), "throws", "qb-property-not-substituted error", "1"],
  [built("select(raw('max(d.«birthYear») as y'))"), "throws", "qb-property-not-substituted error", "1"],
  [built("join('d.«onwer»', 'o')"), "throws", alias, "1"],
  [built("join('d.«name»', 'o')"), "throws", alias],
  [built("join('«o».dogs', 'x').join('d.owner', 'o')"), "throws", alias],
  [
    `const qb = ${query}; if (text) qb.andWhere({ '«dog».name': 'Rex' }); ${rows("qb.execute()")}`,
    "throws",
    alias,
    "1",
  ],
  [built("where({ 'o.fullName': 'Ann', birth_year: 2020 }).join('owner', 'o').select(['d.*', 'o.full_name'])"), "1"],
  [built("where(\"d.name <> 'd.nmae' and exists (select 1 from owner d where d.full_name > '')\")"), "1"],
  [
    `const qb = ${query}; [qb].forEach((each) => each.join('d.owner', 'o')); ${rows("qb.where({ 'o.id': 1 }).execute()")}`,
    "1",
  ],
  [built("where(`d.name = '${«text»}'`)"), "1", pasted, "0"],
  [rows("em.execute(`select * from dog where id = ? and name = '${«text»}'`, [1])"), "1", pasted, "0"],
  [rows("em.getConnection().execute(`select * from dog where name = '${«text»}'`)"), "1", pasted, "0"],
  [rows("em.find(Dog, { [raw(`(name = '${«text»}')`)]: 1 })"), "1", pasted, "0"],
  [rows("em.find(Dog, { [sql`(name = ${text})`]: 1 })"), "0"],
];

test.for(mikroOrmVersions)("the rules on reading agree with MikroORM %s", (version) =>
  expectCases(version, [...names, ...undefineds, ...reads, ...builders]),
);

test.for(mikroOrmVersions)("MikroORM %s leaves undefined out when it is told to", (version) =>
  expectCases(
    version,
    [
      [rows("em.find(Dog, { name })"), "1"],
      ["return em.nativeUpdate(Owner, { «id» }, { meta: null });", "2", warning, "throws"],
    ],
    { ignoreUndefinedInQuery: true },
  ),
);

const service = (body) => `${head()}${body}\n}`;
const rulesIn = async (dir) =>
  findingsOf(await openWorkspace(dir)).flatMap(({ at, rule }) => (at.file.endsWith("service.ts") ? rule : []));

test("an entity that the configuration leaves out is reported, but not one that a library's test leaves out", async () => {
  const config = `import { defineConfig, MikroORM } from "@mikro-orm/sqlite"; import { Maker, Toy } from "./model";
    const options = { dbName: ":memory:", entities: [Maker, Toy] };`;
  const files = { "service.ts": service("return em.findAll(Dog);") };
  const application = projectWith(6, {
    ...files,
    "mikro-orm.config.ts": `${config} export default defineConfig(options);`,
  });
  expect(await rulesIn(application)).toEqual(["entity-not-registered"]);
  const setup = { files: ["model.ts", "service.ts"], entities: ["Maker", "Toy"] };
  const { error } = await realMikroOrm(application, 6, setup, ({ orm, exported }) => exported.run(orm.em.fork()));
  expect(error?.message).toMatch(/Dog.*not (been )?(found|discovered)/);

  const library = { ...files, "mikro-orm.config.ts": undefined, "toys.spec.ts": `${config} MikroORM.init(options);` };
  expect(await rulesIn(projectWith(6, library))).toEqual([]);
});

test("a library's SQL may be written for the naming strategy that it gives its applications", async () => {
  const library = (sql) => ({
    "mikro-orm.config.ts": undefined,
    "module.ts": "export const defaults = (namingStrategy) => ({ namingStrategy });",
    "service.ts": service(built(`where('${sql} > 1')`)),
  });
  expect(await rulesIn(projectWith(6, library("d.birthYear")))).toEqual([]);
  expect(await rulesIn(projectWith(6, library("d.birthYaer")))).toEqual(["qb-unknown-property"]);
});

test("queries are followed to schemas with classes, and through every kind of handle", async () => {
  const schemas = `import { defineEntity, EntitySchema, p, type InferEntity } from "@mikro-orm/core";
    export class Cat { id!: number; name!: string; }
    export const CatSchema = new EntitySchema({ class: Cat, properties: { id: { type: "integer", primary: true }, name: { type: "string" } } });
    export const BirdSchema = defineEntity({ name: "Bird", properties: { id: p.integer().primary(), name: p.string() } });
    export class Bird extends BirdSchema.class {}
    export type IBird = InferEntity<typeof BirdSchema>;`;
  const receivers = [
    "cats",
    "birds",
    "inferred",
    "orm.em.repo(CatSchema)",
    "em.getRepository(Bird)",
    "em.repo<any>(Cat)",
  ];
  const queries = [
    ...receivers.map((receiver) => `this.${receiver}.find({ nmae: 1 });`),
    "this.cats.getEntityManager().count(Cat, { nmae: 1 });",
    "RequestContext.getEntityManager()!.find(BirdSchema, { nmae: 1 });",
  ];
  const code = `import { MikroORM, RequestContext } from "@mikro-orm/core";
    import type { EntityRepository, SqlEntityManager } from "@mikro-orm/sql";
    import { Bird, BirdSchema, Cat, CatSchema, type IBird } from "./schemas";
    export class Pets {
      constructor(private orm: MikroORM, private em: SqlEntityManager, private cats: EntityRepository<Cat>,
        private birds: EntityRepository<Bird>, private inferred: EntityRepository<IBird>) {}
      list() { return [${queries.join(" ").replaceAll(";", ",")}]; }
    }`;
  const files = { "model.ts": "", "mikro-orm.config.ts": undefined, "schemas.ts": schemas, "service.ts": code };
  expect(await rulesIn(projectWith(7, files))).toEqual(queries.map(() => "find-unknown-property"));
});

test("messages name the property and say what happens", async () => {
  const body = `await em.find(Dog, { name }, { populate: ["onwer"] }); ${dog("", "em.fork()")} return dog.toys.length; }`;
  const workspace = await openWorkspace(projectWith(7, { "service.ts": head() + body }));
  const messages = findingsOf(workspace).flatMap(({ at, message }) => (at.file.endsWith("service.ts") ? message : []));
  expect(messages.toSorted()).toEqual([
    "The condition on `Dog.name` may be `undefined`. MikroORM then compares with NULL, which no row passes.",
    "The query does not populate `Dog.toys`, so this throws.",
    "`Dog` has no property `onwer`. The query throws. Did you mean `owner`?",
  ]);
});
