import { describe } from "vitest";
import { entity } from "../../support/entities";
import { testMistakes, testQuiet } from "../../support/rule-cases";

const child = (name, base, value = "", body = "") =>
  `@ChildEntity(${value})\nexport class ${name} extends ${base} { ${body} }\n`;
const inherits = (options) => `@Entity()\n@TableInheritance(${options})`;
const typeColumn = `{ column: { type: "varchar", name: "type" } }`;
const long = "x".repeat(70);

const lesson = `@Entity() export class Lesson {
  @PrimaryColumn() dogId!: number; @PrimaryColumn() trickId!: number; @Column({ default: 0 }) score!: number; }`;
const tricks = (options) =>
  entity("Trick") + entity("Dog", `@ManyToMany(() => Trick) @JoinTable({ ${options} }) tricks!: Trick[];`) + lesson;
const place = `export class Place { @Column() city!: string; @Column() zip!: string; }\n`;
const mother = "@ManyToOne(() => Dog) mother!: Dog | null;";

testQuiet({
  "look-alikes of mistakes in classes": [
    entity("Early", "@ManyToOne(() => Late) late!: Late | null; @ManyToMany(() => Late) @JoinTable() all!: Late[];"),
    entity("Late", "@ManyToOne(() => Early, { nullable: false }) early!: Early;"),
    entity("Stores", "@Column() name: string; constructor(name: string) { this.name = name; }"),
    entity("Guards", "n?: number; constructor(a: number[]) { if (!a) return; this.n = a.length; }"),
    entity("Chains", "n?: number; constructor(a?: number[], { b } = { b: 1 }) { this.n = a?.[0].valueOf() ?? b; }"),
    entity("Resets", "n?: number; constructor(a: number[]) { a ??= []; this.n = a && a.length; }"),
    `class Strict { n: number; constructor(a: number[]) { this.n = a.length; } }
    @Entity() export class Heir extends Strict { @PrimaryColumn() id!: number; constructor() { super([]); } }`,
    entity("Pet", "@Column() kind!: string;", inherits(`{ column: "kind" }`)),
    child("Cat", "Pet", "1") + child("Fox", "Pet", `"1"`),
    entity("Car", "", inherits(typeColumn)) + child("Van", "Car", "1"),
  ].join("\n"),
  "look-alikes of mistakes in tables and keys": [
    tricks(`name: "lesson", synchronize: false`),
    entity("DogCard", "", `@Entity("dog", { synchronize: false })`),
    place + entity("Home", "@Column(() => Place) a!: Place; @Column(() => Place) b!: Place; @Column() city!: string;"),
    entity(
      "Toy",
      `@Column({ type: "int", nullable: true }) dogId!: number | null;
      @ManyToOne(() => Dog, { onDelete: "CASCADE", onUpdate: "RESTRICT" }) dog!: Dog | null;
      @RelationId((toy: Toy) => toy.dog) ownerId!: number | null;
      @Column({ name: "home_id" }) homeId!: number;
      @Column() @ForeignKey("Trick", "id") trickId!: number;
      @Column() ${long}!: string;`,
      `@Entity() @ForeignKey(() => Home, ["home_id"], ["id"])`,
    ),
    `@Entity() export class Pair { @PrimaryColumn({ primaryKeyConstraintName: "k" }) a!: number;
      @PrimaryColumn({ primaryKeyConstraintName: "k" }) b!: number; }`,
  ].join("\n"),
  "a constructor that TypeORM is told to skip": {
    code: entity("Dog", "n: number; constructor(a: number[]) { this.n = a.length; }"),
    options: { entitySkipConstructor: true },
  },
  "what 1.0 removed, on 0.3": {
    code: entity("Dog", "@Column({ readonly: true }) name!: string;"),
    version: "0.3.31",
  },
  "two counters and names at the limit, on PostgreSQL": {
    code: entity("Dog", `@Column() @Generated() tag!: number; @Column() ${long.slice(7)}!: string;`),
    dialect: "postgres",
    mustSettle: true,
  },
});

describe("relation-import-cycle", () =>
  testMistakes("relation-import-cycle", {
    "a class that is declared further down": {
      code: entity("Toy", "@ManyToOne(() => Dog, { nullable: false }) dog!: Dog;") + entity("Dog"),
      marks: "Dog",
      throws: /Cannot access 'Dog' before initialization/,
      fixes: { "Wrap the type in Relation<>": "dog!: Relation<Dog>;" },
    },
    "a class with type arguments, which the fix keeps": {
      code: entity("Toy", "@ManyToOne(() => Box) box!: Box<string>;") + entity("Box<T>", "content?: T;"),
      version: "0.3.31",
      marks: "Box<string>",
      throws: /Cannot access 'Box' before initialization/,
      fixes: { "Wrap the type in Relation<>": "box!: Relation<Box<string>>;" },
    },
  }));

describe("required-relation-cycle", () =>
  testMistakes("required-relation-cycle", {
    "two entities that need each other": {
      code:
        `import type { Relation } from "typeorm";\n` +
        entity("Dog", "@ManyToOne(() => Home, { nullable: false }) home!: Relation<Home>;") +
        entity("Home", "@OneToOne(() => Dog, { nullable: false }) @JoinColumn() guard!: Dog;"),
      marks: "guard",
      throws: /Circular relations/,
      fixes: { "Make Home.guard nullable": "guard!: Dog | null", "Make Dog.home nullable": "@ManyToOne(() => Home)" },
    },
    "a child entity that needs its parent": {
      code:
        entity("Pet", "", inherits(typeColumn)) +
        child("Pup", "Pet", "", "@ManyToOne(() => Pet, { nullable: false }) mother!: Pet;"),
      marks: "mother",
      throws: /Circular relations/,
      fixes: { "Make Pup.mother nullable": "mother!: Pet | null" },
    },
  }));

describe("constructor-reads-parameter", () =>
  testMistakes("constructor-reads-parameter", {
    "a read in a constructor that two entities inherit": {
      code: `class Base { @PrimaryColumn() id: number; constructor(from: { id: number }) { this.id = from.id; } }
        @Entity() export class Dog extends Base {}\n@Entity() export class Cat extends Base {}`,
      marks: "from.id",
      throws: /Cannot read properties of undefined/,
      fixes: {},
    },
    "a destructured parameter": {
      code: entity("Dog", "constructor({ id }: { id: number }) { this.id = id; }"),
      marks: "{ id }",
      throws: /Cannot destructure/,
      fixes: {},
    },
  }));

describe("discriminator-invalid", () =>
  testMistakes("discriminator-invalid", {
    "no column": {
      code: entity("Pet", "", inherits("")) + child("Dog", "Pet"),
      marks: "TableInheritance",
      throws: /should also have a discriminator column/,
      fixes: { "Add a discriminator column": typeColumn },
    },
    "a column with no type": {
      code: entity("Pet", "", inherits(`{ column: "kind" }`)) + child("Dog", "Pet"),
      marks: `"kind"`,
      throws: /Data type .* is not supported/,
      fixes: { "Make it a varchar column": `{ column: { type: "varchar", name: "kind" } }` },
    },
    "children of a plain entity": {
      code: entity("Pet") + child("Dog", "Pet") + child("Cat", "Pet"),
      marks: "Pet",
      throws: /Cannot read properties of undefined/,
      fixes: { "Add @TableInheritance with a discriminator column": typeColumn },
    },
    "a repeated value": {
      code: entity("Pet", "", inherits(typeColumn)) + child("Cat", "Pet", `"Dog"`) + child("Dog", "Pet"),
      marks: `"Dog"`,
      throws: /same discriminator values/,
      fixes: { "Use the class name as the value": "@ChildEntity()\nexport class Cat" },
    },
  }));

describe("duplicate-table-name", () =>
  testMistakes("duplicate-table-name", {
    "a second definition with fewer columns": {
      code: entity("Card", "", `@Entity("dog")`) + entity("Dog", "@Column({ default: 0 }) age!: number;"),
      mustSettle: true,
      marks: `"dog"`,
      severity: "warning",
      message: /drops `age`/,
      throws: /pending: /,
      fixes: { "Name the table card": `@Entity("card")`, "Leave the table's definition to Dog": "synchronize: false" },
    },
  }));

describe("join-table-is-also-entity", () =>
  testMistakes("join-table-is-also-entity", {
    "a link entity with a column of its own": {
      code: tricks(`name: "lesson"`),
      mustSettle: true,
      marks: `"lesson"`,
      severity: "warning",
      message: /drops its column `score`/,
      throws: /pending: /,
      fixes: { "Leave the table's definition to Lesson": "synchronize: false" },
    },
  }));

describe("duplicate-column-name", () =>
  testMistakes("duplicate-column-name", {
    "a name that another property has": {
      code: entity("Dog", `@Column({ name: "NAME" }) nickname!: string; @Column() name!: string;`),
      marks: `"NAME"`,
      throws: /duplicate column name/,
      fixes: { "Name the column after nickname": "@Column() nickname" },
    },
    "an embedded without a prefix": {
      code:
        place +
        entity(
          "Dog",
          `@Column(() => Place, { prefix: false }) home!: Place; @Column(() => Place, { prefix: "" }) work!: Place;`,
        ),
      marks: "work",
      throws: /duplicate column name/,
      fixes: { "Prefix the columns with work": "@Column(() => Place) work" },
    },
    "two column decorators": {
      code: entity("Dog", "@CreateDateColumn() @Column() born!: Date;"),
      probe: async (source, { Dog }) => {
        const isDeclared = globalThis.typeormMetadataArgsStorage.columns.some(({ mode }) => mode === "createDate");
        return isDeclared && !source.getMetadata(Dog).createDateColumn && "no create date";
      },
      marks: "CreateDateColumn",
      severity: "warning",
      throws: /no create date/,
      fixes: {
        "Keep only @CreateDateColumn": "@CreateDateColumn() born",
        "Remove this @CreateDateColumn": "@Column() born",
      },
    },
  }));

describe("identifier-too-long", () =>
  testMistakes("identifier-too-long", {
    "a column, counted in bytes on PostgreSQL": {
      code: entity("Dog", `@Column({ name: "${"é".repeat(32)}" }) age!: number;`),
      dialect: "postgres",
      mustSettle: true,
      marks: `"${"é".repeat(32)}"`,
      severity: "warning",
      throws: /pending: /,
      fixes: { "Cut the name to 63 bytes": `"${"é".repeat(31)}"` },
    },
    "an index on PostgreSQL": {
      code: entity("Dog", `@Index("${long}") @Column() age!: number;`),
      dialect: "postgres",
      mustSettle: true,
      marks: `"${long}"`,
      severity: "warning",
      throws: /pending: /,
      fixes: { "Cut the name to 63 bytes": `"${long.slice(7)}"` },
    },
    "a table on MariaDB": {
      code: entity("Dog", "", `@Entity("${long}")`),
      dialect: "mariadb",
      marks: `"${long}"`,
      throws: /Incorrect table name|too long/,
      fixes: { "Cut the name to 64 characters": `"${long.slice(6)}"` },
    },
  }));

describe("primary-key-names-differ", () =>
  testMistakes("primary-key-names-differ", {
    "a name on one column of two": {
      code: `@Entity() export class Pair {
        @PrimaryColumn({ primaryKeyConstraintName: "k" }) a!: number; @PrimaryColumn() b!: number; }`,
      marks: "b",
      throws: /different constraint names/,
      fixes: { "Name the whole key k": `@PrimaryColumn({ primaryKeyConstraintName: "k" }) b` },
    },
  }));

describe("multiple-auto-increment", () =>
  testMistakes("multiple-auto-increment", {
    "a second counter beside a UUID": {
      code: entity("Dog", `@Column() @Generated() tag!: number; @Column() @Generated("uuid") chip!: string;`),
      dialect: "mariadb",
      marks: "tag",
      throws: /only one auto-increment column/,
      fixes: { "Stop generating tag": "@Column() tag" },
    },
  }));

describe("referential-action-not-supported", () =>
  testMistakes("referential-action-not-supported", {
    DEFAULT: {
      code: entity("Dog", `@ManyToOne(() => Dog, { onDelete: "DEFAULT" }) mother!: Dog | null;`),
      marks: `"DEFAULT"`,
      throws: /syntax error/,
      fixes: { "Change to SET DEFAULT": `"SET DEFAULT" as never`, "Remove onDelete": "@ManyToOne(() => Dog) mother" },
    },
  }));

describe("relation-id-not-a-relation", () =>
  testMistakes("relation-id-not-a-relation", {
    "the property itself": {
      code: entity("Dog", `${mother} @RelationId((dog: Dog) => dog.motherId) motherId!: number;`),
      marks: "dog.motherId",
      throws: /Wrong relation specified for @RelationId/,
      fixes: { "Change to mother": "=> dog.mother)" },
    },
  }));

describe("foreign-key-unresolved", () =>
  testMistakes("foreign-key-unresolved", {
    "a column of its own": {
      code:
        entity("Dog") +
        entity("Toy", "@Column() dogId!: number;", `@Entity() @ForeignKey(() => Dog, ["dog_id"], ["id"])`),
      marks: `"dog_id"`,
      throws: /column that is missing in the entity \(Toy\)/,
      fixes: { "Change to dogId": `["dogId"]` },
    },
    "a column of the target": {
      code: entity("Dog") + entity("Toy", `@Column() @ForeignKey("Dog", "chip") dogId!: number;`),
      marks: `"chip"`,
      throws: /column that is missing in the entity \(Dog\)/,
      fixes: { "Remove the foreign key": "@Column() dogId" },
    },
    "a target": {
      code: entity("Dog") + entity("Toy", `@Column() @ForeignKey("Dogs") dogId!: number;`),
      marks: `"Dogs"`,
      throws: /Entity metadata for Toy#dogId was not found/,
      fixes: { "Change to Dog": `@ForeignKey("Dog")` },
    },
  }));

describe("removed-in-v1", () =>
  testMistakes("removed-in-v1", {
    readonly: {
      code: entity("Dog", "@Column({ readonly: true }) name!: string;"),
      version: "1.1.4",
      probe: async (source) => source.getMetadata("Dog").findColumnWithPropertyName("name")!.isUpdate && "updated",
      marks: "true",
      severity: "warning",
      throws: /updated/,
      fixes: { "Change to update: false": "@Column({ update: false })" },
    },
    "@RelationCount": {
      code: entity("Dog", `@ManyToMany(() => Dog) @JoinTable() pals!: Dog[]; @RelationCount("pals") count!: number;`),
      version: "1.1.4",
      marks: "RelationCount",
      throws: /RelationCount\)? is not a function/,
      fixes: { "Remove @RelationCount": "Dog[]; count!" },
    },
  }));
