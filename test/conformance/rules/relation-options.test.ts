import { expect, test } from "vitest";
import { findingsOf, openWorkspace, tempProject } from "../../support/project";
import { entity, withImports } from "../../support/entities";
import { testMistakes, testQuiet } from "../../support/rule-cases";

const pair = (many: string, one: string, dogs = "dogs!: Dog[];") =>
  entity("Owner", `@OneToMany(() => Dog, "owner"${many && `, ${many}`}) ${dogs}`) +
  entity("Dog", `@ManyToOne(() => Owner, "dogs"${one && `, ${one}`}) owner!: Owner;`);
const dogWith = (member: string) => entity("Owner") + entity("Dog", member);
const declares = (key: string) => globalThis.typeormMetadataArgsStorage.relations.some(({ options }) => options[key]);

async function saveFamily(manager, { Owner, Dog }) {
  const owner = await manager.save(Owner, {});
  await manager.save(Dog, { owner });
  return owner;
}

testQuiet({
  "options that both sides repeat, or that only one has": pair(
    `{ eager: true, cascade: true, onDelete: "SET NULL", nullable: true, orphanedRowAction: "delete" }`,
    `{ cascade: ["insert", "soft-remove"], onDelete: "SET NULL", orphanedRowAction: "delete" }`,
  ),
  "an array that is not persisted": pair("{ persistence: false }", "", "dogs: Dog[] = [];"),
  "an array when constructors are skipped": {
    code: pair("", "", "dogs: Dog[] = [];"),
    options: { entitySkipConstructor: true },
  },
  "promises, interfaces and base classes":
    `export class Party {}\ninterface Named { id: number }\n@Entity() export class Owner extends Party { @PrimaryColumn() id!: number; }` +
    entity(
      "Dog",
      `@ManyToOne(() => Owner) a!: Promise<Owner>; @ManyToOne(() => Owner) b!: Party; @ManyToOne(() => Owner) c!: Named;
       @ManyToMany(() => Owner, { lazy: true }) @JoinTable() d!: Promise<readonly Owner[]>;`,
    ),
});

testMistakes("relation-nullability-mismatch", {
  "a key that is nullable by default": {
    code: dogWith("@ManyToOne(() => Owner) owner!: Owner;"),
    marks: "Owner",
    severity: "hint",
    async probe({ manager }, { Dog }) {
      const isStored = await manager.save(Dog, {}).then(Boolean, () => false);
      const rulesOutNull = Reflect.getMetadata("design:type", Dog.prototype, "owner") !== Object;
      const [dog] = await manager.find(Dog, { relations: { owner: true } });
      return isStored && rulesOutNull && dog.owner === null && "owner is null";
    },
    throws: /owner is null/,
    fixes: {
      "Add | null to the type": "owner!: Owner | null",
      "Set nullable: false, which changes the schema and the join": "{ nullable: false }",
    },
  },
  "a relation to itself, which cannot be required": {
    code: entity("Dog", "@ManyToOne(() => Dog) mother!: Dog;"),
    marks: "Dog",
    severity: "hint",
    fixes: { "Add | null to the type": "mother!: Dog | null" },
  },
});

test("asks for null only where the key accepts it and the compiler checks it", async () => {
  const sound = dogWith(`@ManyToOne(() => Owner) a?: Owner; @ManyToOne(() => Owner) b!: Promise<Owner | null>;
    @ManyToOne(() => Owner, { nullable: false }) c!: Owner; @Column() dId!: number; @ManyToOne(() => Owner) d!: Owner;`);
  const loose = { compilerOptions: { strict: false, experimentalDecorators: true, emitDecoratorMetadata: true } };
  for (const files of [
    { "model.ts": withImports(sound) },
    { "model.ts": withImports(dogWith("@ManyToOne(() => Owner) a!: Owner;")), "tsconfig.json": JSON.stringify(loose) },
  ]) {
    const workspace = await openWorkspace(tempProject(files));
    expect(workspace.check().entities).toBe(2);
    expect(findingsOf(workspace)).toEqual([]);
  }
});

testMistakes("to-many-initializer", {
  "a field initializer": {
    code: pair("", "", "dogs: Dog[] = [];"),
    marks: "[]",
    throws: /Array initializations are not allowed/,
    fixes: { "Remove the initial value of dogs": "dogs!: Dog[];" },
  },
  "an assignment in the constructor": {
    code: pair("", "", "dogs: Dog[];\n  constructor() {\n    this.dogs = [];\n  }"),
    marks: "[]",
    throws: /Array initializations are not allowed/,
    fixes: { "Remove the initial value of dogs": "dogs!: Dog[];\n  constructor() {\n  }" },
  },
});

testMistakes("relation-type-mismatch", {
  "swapped decorators, once": {
    code:
      entity("Owner", `@ManyToOne(() => Dog, "owner") dogs!: Dog[];`) +
      entity("Dog", `@OneToMany(() => Owner, "dogs") owner!: Owner;`),
    marks: "Dog[]",
    severity: "warning",
    async probe({ manager }, { Owner }) {
      await manager.save(Owner, {});
      const [{ dogs }] = await manager.find(Owner, { relations: { dogs: true } });
      const isTypedAsArray = Reflect.getMetadata("design:type", Owner.prototype, "dogs") === Array;
      return isTypedAsArray !== Array.isArray(dogs) && "no array";
    },
    throws: /no array/,
    fixes: {
      "Swap @ManyToOne and @OneToMany": `@OneToMany(() => Dog, "owner")`,
      "Correct both types": "dogs!: Relation<Dog> | null",
    },
  },
  "another entity": {
    code: entity("Vet") + dogWith("@ManyToOne(() => Owner) vet!: Vet | null;"),
    marks: "Vet | null",
    severity: "warning",
    fixes: { "Change the type to Owner": "Relation<Owner> | null", "Change the target to Vet": "() => Vet" },
  },
});

async function promiseAsTyped({ manager }, { Dog }) {
  await manager.save(Dog, {});
  const [{ owner }] = await manager.find(Dog);
  await owner;
  return owner instanceof Promise;
}

testMistakes("lazy-relation-type", {
  "a lazy relation typed as an entity": {
    code: dogWith("@ManyToOne(() => Owner, { lazy: true }) owner!: Owner | null;"),
    marks: "Owner | null",
    severity: "warning",
    async probe(dataSource, classes) {
      const isTypedSo = Reflect.getMetadata("design:type", classes.Dog.prototype, "owner") === Promise;
      return (await promiseAsTyped(dataSource, classes)) !== isTypedSo && "a promise";
    },
    throws: /a promise/,
    fixes: { "Wrap the type in Promise": "Promise<Owner | null>", "Remove lazy": "@ManyToOne(() => Owner) owner" },
  },
  "a promise that is not emitted": {
    code: `import type { Relation } from "typeorm";\n${dogWith("@ManyToOne(() => Owner) owner!: Relation<Promise<Owner>>;")}`,
    marks: "Relation<Promise<Owner>>",
    severity: "warning",
    probe: async (dataSource, classes) => !(await promiseAsTyped(dataSource, classes)) && "not lazy",
    throws: /not lazy/,
    fixes: { "Set lazy: true": "{ lazy: true }" },
  },
});

testMistakes("referential-option-on-inverse", {
  "a delete rule on the one-to-many": {
    code: pair(`{ onDelete: "CASCADE" }`, ""),
    marks: `"CASCADE"`,
    severity: "warning",
    async probe({ manager }, classes) {
      const { id } = await saveFamily(manager, classes);
      if (declares("onDelete")) await manager.delete(classes.Owner, id);
    },
    throws: /FOREIGN KEY constraint failed/,
    fixes: { "Move onDelete to Dog.owner": `"dogs", { onDelete: "CASCADE" }`, "Remove onDelete": `"owner") dogs` },
  },
});

testMistakes("orphan-action-on-wrong-side", {
  "an action on the one-to-many": {
    code: pair(`{ orphanedRowAction: "delete" }`, ""),
    marks: `"delete"`,
    severity: "warning",
    async probe({ manager }, classes) {
      await manager.save(classes.Owner, { ...(await saveFamily(manager, classes)), dogs: [] });
      return declares("orphanedRowAction") && (await manager.count(classes.Dog)) > 0 && "the orphan stays";
    },
    throws: /the orphan stays/,
    fixes: {
      "Move orphanedRowAction to Dog.owner": `"dogs", { orphanedRowAction: "delete" }`,
      "Remove orphanedRowAction": `"owner") dogs`,
    },
  },
});

testMistakes("eager-both-sides", {
  "a pair, with options in a constant": {
    code: `const loaded = { eager: true };\n${pair("loaded", "{ eager: true }")}`,
    marks: "true",
    throws: /Circular eager relations/,
    fixes: { "Remove eager from Dog.owner": `"dogs") owner`, "Remove eager from Owner.dogs": "eager: undefined" },
  },
});

testMistakes("cascade-remove-both-sides", {
  "a pair": {
    code: pair(`{ cascade: ["insert", "remove"] }`, "{ cascade: true }"),
    marks: "true",
    throws: /both has cascade remove/,
    fixes: {
      "Stop Dog.owner from cascading removal": `cascade: ["insert", "update"]`,
      "Stop Owner.dogs from cascading removal": `cascade: ["insert"]`,
    },
  },
});

const rules = { "Change the rule to RESTRICT": `"RESTRICT"`, "Change the rule to CASCADE": `"CASCADE"` };

testMistakes("set-null-on-required", {
  "a shared column that is required": {
    code: dogWith(`@Column() ownerId!: number; @ManyToOne(() => Owner, { onDelete: "SET NULL" }) owner!: Owner;`),
    marks: `"SET NULL"`,
    async probe(dataSource, classes) {
      const { id } = await saveFamily(dataSource.manager, classes);
      const restricts = dataSource.getMetadata("Dog").relations[0].onDelete === "RESTRICT";
      if (!restricts) await dataSource.manager.delete(classes.Owner, id);
    },
    throws: /NOT NULL constraint failed/,
    fixes: { "Make the key nullable": "@Column({ nullable: true }) ownerId!: number | null", ...rules },
  },
  "a link table on MariaDB": {
    code: dogWith(`@ManyToMany(() => Owner, { onDelete: "SET NULL" }) @JoinTable() owners!: Owner[];`),
    dialect: "mariadb",
    version: "1.1.4",
    marks: `"SET NULL"`,
    throws: /incorrectly formed|SET NULL/,
    fixes: rules,
  },
});

test("sees through base classes, embeddeds and wrappers, and reports what is shared once", async () => {
  const code = `import { ManyToOne } from "typeorm";
    const Parent = () => ManyToOne(() => Owner, { nullable: false, onDelete: "SET NULL" });
    export class Home { @OneToOne(() => Owner, { lazy: true }) @JoinColumn() keeper!: Owner | null; }
    export abstract class Pet { @Parent() owner!: Owner; @Column(() => Home) home!: Home; }
    @Entity() export class Dog extends Pet { @PrimaryColumn() id!: number; }
    @Entity() export class Cat extends Pet { @PrimaryColumn() id!: number; }`;
  const workspace = await openWorkspace(tempProject({ "model.ts": withImports(entity("Owner") + code) }));
  expect(findingsOf(workspace).map(({ rule, text, fixes }) => [rule, text, fixes.length])).toEqual([
    ["lazy-relation-type", "Owner | null", 2],
    ["set-null-on-required", "Parent", 0],
  ]);
});
