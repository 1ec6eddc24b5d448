import { entity } from "../../support/entities";
import { testMistakes, testQuiet } from "../../support/rule-cases";

const dog = (decorator: string) =>
  entity("Owner") +
  "class Home { @Column() zip!: string; }\n" +
  entity(
    "Dog",
    `@Column({ name: "called" }) name!: string; @ManyToOne(() => Owner) owner!: Owner; @Column(() => Home) home!: Home;`,
    `@Entity() ${decorator}`,
  );

testQuiet({
  "columns, owning relations and paths": dog(`@Index(["name", "owner", "home.zip"]) @Unique(["owner.id"])`),
  "a callback": dog("@Index((dog: Dog) => [dog.name, dog.home.zip])"),
  "an index that TypeORM leaves alone": dog(`@Index("by_hand", ["lower(name)"], { synchronize: false } as any)`),
  "a list made at run time": dog(`@Index(JSON.parse('["name"]') as string[])`),
  "a discriminator and a child's column":
    entity(
      "Pet",
      "",
      `@Entity() @TableInheritance({ column: { name: "kind", type: "text" } }) @Index(["kind", "bark"])`,
    ) + "@ChildEntity() export class Dog extends Pet { @Column() bark!: string; }",
  "a tree's path": entity(
    "Breed",
    "@TreeParent() parent!: Breed;",
    `@Entity() @Tree("materialized-path") @Index(["mpath"])`,
  ),
});

const throws = /contains column that is missing in the entity/;
testMistakes("index-unknown-property", {
  "a typo": {
    code: dog(`@Index(["nmae", "owner"])`),
    marks: '"nmae"',
    throws,
    fixes: { "Change to name": '["name", "owner"]' },
  },
  "a column's name": {
    code: dog(`@Unique(["called"])`),
    marks: '"called"',
    message: "The unique constraint lists `called`, which is the name of a column, not of a property.",
    throws,
    fixes: { "Change to name": '["name"]' },
  },
  "a join column's name": {
    code: dog(`@Index(["ownerId"])`),
    marks: '"ownerId"',
    throws,
    fixes: { "Change to owner": '["owner"]' },
  },
  "a typo in a callback": {
    code: dog("@Index((d: any) => [d.nam])"),
    marks: "d.nam",
    throws,
    fixes: { "Change to name": "[d.name]" },
  },
  "a typo in an embeddable": {
    code: dog("").replace("class Home", '@Index(["zpi"]) class Home'),
    marks: '"zpi"',
    throws,
    fixes: { "Change to home.zip": '["zip"]' },
  },
  "a list in a constant, which is not edited": {
    code: `const LIST = ["nmae"];\n${dog("@Index(LIST)")}`,
    marks: "Index",
    throws,
    fixes: {},
  },
  "a relation with no column": {
    code:
      entity("Dog", `@Index() @OneToMany(() => Toy, "dog") toys!: Toy[];`) +
      entity("Toy", "@ManyToOne(() => Dog) dog!: Dog;"),
    marks: "Index",
    throws,
    fixes: { "Remove the index": "import { Entity, PrimaryGeneratedColumn, OneToMany, ManyToOne }" },
  },
});
