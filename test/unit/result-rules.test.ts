import { test } from "vitest";
import { expectMarks } from "../support/marked-usage";

const dog = "const dog = await dogs.findOneByOrFail({ id });";
const owner = "const owner = await owners.findOneByOrFail({ id });";
const query = `dogs.createQueryBuilder("d")`;

test("relation-not-loaded follows results", () =>
  expectMarks("relation-not-loaded", [
    [`for (const dog of await dogs.find()) dog.«owner».name;`, "find({ relations: { owner: true } })"],
    [`(await manager.find(Dog)).map((dog) => dog.«toys»);`, "find(Dog, { relations: { toys: true } })"],
    [
      `const [[first], count] = await dogs.findAndCount({ relations: { owner: true } }); first.owner.«dogs».length;`,
      "{ owner: { dogs: true } }",
    ],
    [`const { «toys» } = (await dogs.find({ relations: ["owner"] }))[0]; other(toys);`, `["owner", "toys"]`],
    [
      `(await ${query}.getMany()).forEach((dog) => dog.«breed».label);`,
      `.leftJoinAndSelect("d.breed", "breed").getMany()`,
    ],
    `dogs.findBy({}).then((all) => all.filter(({ name }) => name).sort((a, b) => a.«owner».id - b.owner.id));`,
    `const [dog, n] = await Promise.all([dogs.findOneBy({ id }), other()]); dog?.«owner»?.name;`,
    `let dog; try { dog = await dogs.findOneBy({ id }); } catch {} console.log(dog); dog.«owner»;`,
    `${dog} const same = dog; if (flag) return dog; same.«owner».name; other(dog);`,
    `${dog} dog.name = ""; await dogs.save(dog); return [...dog.«toys»];`,
    `const dog = await dogs.findOneOrFail({ where: { id }, loadEagerRelations: false }); dog.«breed».label;`,
    `const all = await dogs.find(); for (const dog of all) { dog.«owner».name; other(dog); }`,
    `${dog} dog.breed.label; (await dog.sitter).dogs;`,
    `${dog} dog.owner = other(); dog.owner.dogs.length;`,
    `${dog} if (!dog.toys) dog.toys = [];`,
    `${dog} other(dog); dog.owner.name;`,
    `${dog} dogs.merge(dog, other()); dog.owner.name;`,
    `${dog} const show = () => dog.owner.name; other(dog); show();`,
    `${dog} expect(dog.owner).toBeUndefined(); const { owner, ...rest } = dog; other(rest);`,
    `const all = await dogs.find(); for (const dog of all) dog.toys = []; all.map((dog) => dog.toys.length);`,
    `const all = await dogs.find(); all.forEach(other); all[0].owner;`,
    `let dog = await dogs.findOneBy({ id }); if (!dog) dog = other(); dog.owner;`,
    `const dog = (await dogs.findOneBy({ id })) ?? other(); dog.owner;`,
    `(await dogs.find(other()))[0].owner; (await dogs.find({ relations: other() }))[0].owner;`,
    `(await dogs.find({ relations: { owner: flag } }))[0].owner; (await dogs.find({ loadRelationIds: true }))[0].owner;`,
    `const relations = []; relations.push("owner"); (await dogs.find({ relations }))[0].owner;`,
    `(await manager.find(Trick))[0].judge.name;`,
    `(await ${query}.leftJoin("d.owner", "o").addSelect("o.name").getOne()).owner.name;`,
    `(await ${query}.leftJoinAndMapOne("d.owner", Owner, "o", "1 = 1").getOne()).owner.name;`,
    `const all = ${query}; if (flag) all.leftJoinAndSelect("d.owner", "o"); (await all.getOne()).owner;`,
    `const all = ${query}; other(all); (await all.getOne()).owner;`,
    `(await ${query}.leftJoinAndSelect(other(), "o").getOne()).owner;`,
  ]));

test("relation-not-loaded minds constructors, initializers and subscribers", () =>
  expectMarks(
    "relation-not-loaded",
    [
      `const [walk] = await manager.find(Walk); walk.first; walk.second; walk.«third»;`,
      `${dog} dog.owner.name; dog.«toys».length;`,
    ],
    {
      model: `@Entity() export class Walk {
        @PrimaryGeneratedColumn() id!: number;
        @ManyToOne(() => Dog) first: Dog | null = null;
        @ManyToOne(() => Dog) second: Dog;
        @ManyToOne(() => Dog) third: Dog;
        constructor(third: Dog) { this.second = new Dog(); this.third = third; }
      }`,
      files: {
        "subscriber.ts": `import { Dog, Owner } from "./model";
          export class Adopter { listenTo() { return Dog; } afterLoad(dog: Dog) { dog.owner = new Owner(); } }`,
      },
    },
  ));

test("unselected-column-read knows what is selected", () =>
  expectMarks("unselected-column-read", [
    [`(await dogs.find({ select: { id: true } }))[0].«name»;`, "{ id: true, name: true }"],
    [`(await ${query}.select(["d.id"]).getMany())[0].«name»;`, `.addSelect("d.name").getMany()`],
    `(await dogs.find({ relations: { owner: true } }))[0].owner.«password»;`,
    `(await dogs.find({ relations: { owner: true }, select: { owner: { id: true } } })).map((d) => d.name + d.owner.«name»);`,
    `(await owners.find({ select: { id: true } }))[0].home.«city»;`,
    `(await owners.find({ select: { id: true, home: true } }))[0].home.«city»;`,
    `(await dogs.find({ relations: ["owner"], select: ["id", "owner.id"] }))[0].owner.name;`,
    `(await owners.find({ select: other() }))[0].password;`,
    `(await owners.createQueryBuilder("o").addSelect("o.password").getOne()).password;`,
    `${owner} delete owner.password; owner.name;`,
    `${owner} owner.password = ""; owner.password.length;`,
  ]));

test("lazy-relation-not-awaited tells a promise's uses from an entity's", () =>
  expectMarks("lazy-relation-not-awaited", [
    [`${dog} dog.«sitter».name;`, "(await dog.sitter).name"],
    [`${dog} const sitter = dog.«sitter»; if (sitter) other();`, "= await dog.sitter;"],
    [`(await dogs.find()).filter((dog) => !dog.«sitter»);`, "no fix"],
    `${dog} await dog.sitter; dog.sitter.then(other); await Promise.all([dog.sitter]); other(dog.sitter); return dog.sitter;`,
  ]));

test("relation-saved-without-cascade needs an object that is surely new and unsaved", () =>
  expectMarks("relation-saved-without-cascade", [
    [`dogs.save({ owner: «{ name: "" }» });`, `owner: await dogs.manager.save(Owner, { name: "" })`],
    [`${dog} dog.toys.push(«new Toy()»); await dogs.save(dog);`, `(toy) => toy.dog, { cascade: ["insert"] })`],
    `dogs.save({ toys: [1, 2].map(() => «new Toy()») });`,
    `dogs.save(dogs.create({ tricks: [{ teacher: «owners.create()» }] }));`,
    `const owner = new Owner(); await dogs.save({ owner: «owner» }); await owners.save(owner);`,
    `dogs.save({ owner: { id }, tricks: [new Trick()] }); dogs.save({ owner: { ...other() } });`,
    `const owner = new Owner(); await owners.save(owner); dogs.save({ owner });`,
    `const owner = new Owner(); owner.id = id; dogs.save({ owner });`,
    `const owner = new Owner(); await other(owner); dogs.save({ owner });`,
    `const owner = new Owner(); const dog = new Dog(); dog.owner = owner; manager.save([owner, dog]);`,
    `const toy = new Toy(); const dog = new Dog(); dog.toys = [toy]; await dogs.save(dog); await manager.save(toy);`,
    `const dog = new Dog(); dog.owner = new Owner(); dog.owner.id = id; dogs.save(dog);`,
    `const dog = new Dog(); dog.owner = new Owner(); dog.owner = other(); dogs.save(dog);`,
  ]));

test("inverse-side-only-change is quiet where the change is written", () =>
  expectMarks("inverse-side-only-change", [
    [
      `${owner} const dog = new Dog(); owner.«dogs» = [dog]; await dogs.save(dog);`,
      "dog.owner = owner; await dogs.save",
    ],
    [
      `const trick = await manager.findOneBy(Trick, {}); ${dog} trick.«dogs».push(dog); await dogs.save(dog);`,
      "await dogs.manager.save(Trick, trick);",
    ],
    `${owner} ${dog} owner.dogs.push(dog); await dogs.save(dog); await owners.save(owner);`,
    `${owner} ${dog} owner.dogs.push(dog); dog.owner = owner; await dogs.save(dog);`,
    `${owner} const dog = dogs.create({ owner }); owner.dogs.push(dog); await dogs.save(dog);`,
    `${owner} ${dog} owner.dogs.push(dog); await dogs.save(dog); other(owner);`,
    `${owner} const dog = await dogs.findOneBy({ owner: { id } }); owner.dogs = [dog]; await dogs.save(dog);`,
  ]));

test("listener-skipped-plain-object tells plain objects from instances", () =>
  expectMarks(
    "listener-skipped-plain-object",
    [
      [`manager.insert(Breed, «[{ label: "" }]»);`, `manager.create(Breed, [{ label: "" }])`],
      `const breed: Breed = { label: "" }; manager.save(Breed, «breed»);`,
      `manager.save(Breed, [""].«map»((label) => ({ label })));`,
      `const add = (given: NewBreed) => manager.save(Breed, «given»);`,
      `const breed = await manager.findOneBy(Breed, {}); manager.save(Breed, «{ ...breed, label: "" }»);`,
      `const add = (a: Breed, b: Partial<Breed>, c: RareBreed) => [a, b, c].map(() => manager.save(Breed, c));`,
      `manager.save(Breed, new Breed()); manager.save(Breed, other()); dogs.save({ name: "" });`,
      `manager.update(Breed, id, { id });`,
      `const edit = (given: NewBreed) => manager.update(Breed, id, «given»);`,
      `const label = other(); manager.update(Breed, id, { label }); manager.save(Breed, { label: other() });`,
      `manager.save(Ticket, «{ seat: 1 }»);`,
      `manager.save(Ticket, { code: "a", seat: 1 }); manager.insert(Ticket, { code: "a" }); manager.save(Ticket, { ...other() });`,
    ],
    {
      model: `export class NewBreed { label!: string }
      export class RareBreed extends Breed {}
      @Entity() export class Ticket {
        @PrimaryColumn() code!: string;
        @Column() seat!: number;
        @BeforeInsert() makeCode() { this.code = String(Math.random()); }
      }`,
    },
  ));

test("to-many-assignment-drops-rows is quiet where nothing is lost unasked", () =>
  expectMarks("to-many-assignment-drops-rows", [
    [`owners.save({ id, dogs: «[other()]» });`, `orphanedRowAction: "disable"`],
    `${dog} dog.tricks = «[other()]»; dogs.save(dog);`,
    `${owner} owner.dogs = []; owners.save(owner);`,
    `${owner} owner.dogs = other(); owners.save(owner);`,
    `${owner} if (owner.dogs.length === 0) owner.dogs = [other()]; owners.save(owner);`,
    `${owner} await dogs.delete({ owner }); owner.dogs = [other()]; owners.save(owner);`,
    `${owner} await owners.save(owner); owner.dogs = [other()];`,
    `owners.save({ dogs: [other()] }); owners.save({ id: other(), dogs: [other()] });`,
  ]));

test("save-without-target finds the entity that is meant", () =>
  expectMarks("save-without-target", [
    [`${dog} manager.«save»({ ...dog, name: "" });`, "save(Dog, { ...dog"],
    [`manager.«remove»([{ id } as Toy]);`, "remove(Toy, ["],
    `manager.save(other(), { id }); manager.save(new Dog(), { reload: false }); dogs.save({ id });`,
  ]));
