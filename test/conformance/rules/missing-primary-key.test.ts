import { id } from "../../support/entities";
import { testMistakes, testQuiet } from "../../support/rule-cases";

testQuiet({
  "an inherited key": `abstract class Base { ${id} }\n@Entity() export class Dog extends Base {}`,
  "a key in an embedded": `class Key { ${id} }\n@Entity() export class Dog { @Column(() => Key) key!: Key; }`,
  "the primary option": `@Entity() export class Dog { @Column({ primary: true }) code!: string; }`,
  "a view": `@ViewEntity({ expression: "SELECT 1 AS n" }) export class Total { @ViewColumn() n!: number; }`,
  "a key decided at run time": `@Entity() export class Dog { @Column({ primary: Date.now() > 0 }) code!: string; }`,
  "a key from a decorator that cannot be followed": `import { PrimaryColumn } from "typeorm";
    const Key = [PrimaryColumn].find(() => Date.now() > 0)!;
    @Entity() export class Dog { @Key() code!: string; }`,
  "a key on a child entity": `@Entity() @TableInheritance({ column: { name: "kind", type: "text" } }) export class Pet {}
    @ChildEntity() export class Dog extends Pet { ${id} }`,
});

const throws = /does not have a primary column/;
testMistakes("missing-primary-key", {
  "an entity with no key": {
    code: `@Entity() export class Dog { @Column({ unique: true }) chip!: string; }`,
    marks: "Dog",
    throws,
    fixes: {
      "Add a generated primary key": "@PrimaryGeneratedColumn()\n",
      "Make chip the primary key": "@PrimaryColumn({ unique: true })",
    },
  },
  "an id that is a plain column": {
    code: `@Entity() export class Dog { @Column() id!: number; }`,
    marks: "Dog",
    throws,
    fixes: { "Make id the primary key": "import { Entity, PrimaryColumn }" },
  },
  "an id with no decorator": {
    code: `@Entity() export class Dog { id!: string; }`,
    marks: "Dog",
    throws,
    fixes: { "Add a generated primary key": '@PrimaryGeneratedColumn("uuid") id' },
  },
  "a key that the database knows": {
    code: `@Entity() export class Visit { @Column() dog!: number; @Column() day!: string; }`,
    sql: "CREATE TABLE visit (dog INTEGER, day TEXT, PRIMARY KEY (dog, day))",
    marks: "Visit",
    throws,
    fixes: { "Make dog and day the primary key": "@PrimaryColumn() day" },
  },
});
