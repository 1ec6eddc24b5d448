import { entity, id } from "../../support/entities";
import { testMistakes, testQuiet } from "../../support/rule-cases";

testQuiet({
  "a written type": entity(
    "Dog",
    `@Column("text", { nullable: true }) a!: string | null; @Column({ type: String }) b!: any;`,
  ),
  "types that reflect well": `enum Size { S = "s" }\n${entity("Dog", `@Column() a?: string; @Column() b!: "x" | "y"; @Column() c!: Size;`)}`,
  "columns with a type of their own": entity(
    "Dog",
    "@DeleteDateColumn() gone!: Date | null; @VersionColumn() v!: number | null;",
  ),
  "a column that takes its type from a relation":
    entity("Owner") +
    entity("Dog", "@Column({ nullable: true }) ownerId!: number | null; @ManyToOne(() => Owner) owner!: Owner;"),
  "a column that a join column names":
    entity("Owner") +
    entity(
      "Dog",
      `@Column({ name: "boss" }) key!: number | null; @ManyToOne(() => Owner) @JoinColumn({ name: "boss" }) owner!: Owner;`,
    ),
  "options that are not all known": entity(
    "Dog",
    `@Column({ ...JSON.parse('{"type":"text","nullable":true}') }) a!: string | null;`,
  ),
  "a generated uuid": entity("Dog", `@Column({ nullable: true }) @Generated("uuid") tag!: string | null;`),
  "a view": `@ViewEntity({ expression: "SELECT 1 AS n" }) export class Total { @Column() n!: number | null; }`,
});

/** Saves a list, replaces it and deletes its owner, whether the items are in a column or in rows. */
async function keepsScores(dataSource, { Dog, DogScore }) {
  const dogs = dataSource.getRepository(Dog);
  const items = (...values) => values.map((value) => (DogScore ? { value } : value));
  const dog = await dogs.save(dogs.create({ scores: items(1, 2) }));
  await dogs.save(dogs.create({ id: dog.id, scores: items(3) }));
  const [{ scores }] = await dogs.find();
  await dogs.delete(dog.id);
  const loaded = scores.map((score) => score.value ?? score).join();
  const orphans = DogScore ? await dataSource.getRepository(DogScore).count() : 0;
  return (loaded !== "3" || orphans > 0) && `loaded ${loaded}, and left ${orphans} rows`;
}

const throws = /Data type "(Object|Array)"/;
testMistakes("column-type-reflects-object", {
  "a nullable string": {
    code: entity("Dog", "@Column({ nullable: true }) name!: string | null;"),
    marks: "string | null",
    message: "`Dog.name` has no column type, and `string | null` reaches TypeORM as `Object`.",
    throws,
    fixes: {
      "Set the column type to varchar": '{ nullable: true, type: "varchar" }',
      "Set the column type to text": '"text"',
    },
  },
  "a nullable date, whose column is not nullable yet": {
    code: entity("Dog", "@Column() born!: Date | null;"),
    marks: "Date | null",
    throws,
    fixes: { "Set the column type to datetime": '@Column({ type: "datetime", nullable: true })' },
  },
  "an array": {
    code: entity("Dog", "@Column() tricks!: string[];"),
    marks: "string[]",
    throws,
    fixes: {
      "Set the column type to simple-json": '"simple-json"',
      "Set the column type to simple-array": '"simple-array"',
      "Extract into the child entity DogTrick": "tricks!: DogTrick[];",
    },
  },
  "an array on PostgreSQL, where the data source lists classes": {
    code: entity("Dog", "@Column() scores: number[] = [];"),
    dialect: "postgres",
    entities: ["Dog"],
    marks: "number[]",
    throws,
    probe: keepsScores,
    mustSettle: true,
    fixes: {
      "Set the column type to integer[]": '{ type: "integer", array: true }',
      "Set the column type to jsonb": '"jsonb"',
      "Extract into the child entity DogScore": "entities: [Dog, DogScore]",
    },
  },
  "an interface in a base class, once": {
    code: `interface Notes { text: string }\nabstract class Base { ${id} @Column() notes!: Notes; }
      @Entity() export class Dog extends Base {}\n@Entity() export class Cat extends Base {}`,
    marks: "Notes",
    throws,
    fixes: { "Set the column type to simple-json": '@Column({ type: "simple-json" })' },
  },
  "a column that only looks like a join column": {
    code:
      entity("Owner") +
      entity("Dog", `@Column({ name: "owner_id" }) key!: boolean | null; @ManyToOne(() => Owner) owner!: Owner;`),
    marks: "boolean | null",
    throws,
    fixes: { "Set the column type to boolean": '{ name: "owner_id", type: "boolean", nullable: true }' },
  },
  "a wrapped decorator, with no fix": {
    code: `import { Column } from "typeorm";\nconst Optional = () => Column({ nullable: true });\n${entity("Dog", "@Optional() name!: string | null;")}`,
    marks: "string | null",
    throws,
    fixes: {},
  },
});
