import { expect, test } from "vitest";
import { findingsOf, openWorkspace, tempProject } from "../../support/project";
import { entity, withImports } from "../../support/entities";
import { testMistakes, testQuiet } from "../../support/rule-cases";

const toys = (inverse: string) => entity("Dog", `@OneToMany(() => Toy, ${inverse}) toys!: Toy[];`);
const toyOfDog = entity("Toy", "@Column() dogId!: number; @ManyToOne(() => Dog, (dog) => dog.toys) dog!: Dog;");

testQuiet({
  "a callback": toys("(toy) => toy.dog") + toyOfDog,
  "a string": toys('"dog"') + toyOfDog,
  "a callback with a body": toys("(toy) => { return toy.dog; }") + toyOfDog,
  "a name made at run time": toys(`["dog"].sort(() => Math.random())[0]`) + toyOfDog,
  "a relation in an embedded":
    toys("(toy) => toy.home.dog") +
    "class Home { @ManyToOne(() => Dog) dog!: Dog; }" +
    entity("Toy", "@Column(() => Home) home!: Home;"),
  "a relation that is added to an empty embedded at run time":
    toys('"extras.dog"') +
    `import { ManyToOne } from "typeorm";\nclass Extras {}\nManyToOne(() => Dog)(Extras.prototype, "dog");\n` +
    entity("Toy", "@Column(() => Extras) extras!: Extras;"),
  "a relation of a child entity":
    toys('"dog"') +
    entity("Toy", "", `@Entity() @TableInheritance({ column: { name: "kind", type: "text" } })`) +
    "@ChildEntity() export class Ball extends Toy { @ManyToOne(() => Dog) dog!: Dog; }",
  "a many-to-many that is its own other side": entity(
    "Dog",
    "@ManyToMany(() => Dog, (dog) => dog.friends) @JoinTable() friends!: Dog[];",
  ),
  "a one-to-many over a one-to-one": toys('"dog"') + entity("Toy", "@OneToOne(() => Dog) @JoinColumn() dog!: Dog;"),
  "a tree": entity(
    "Breed",
    "@TreeParent() parent!: Breed; @TreeChildren() children!: Breed[];",
    `@Entity() @Tree("materialized-path")`,
  ),
});

testMistakes("inverse-side-not-a-relation", {
  "a column": {
    code: toys("(t) => t.dogId") + toyOfDog,
    marks: "t.dogId",
    message:
      "`Dog.toys` names `Toy.dogId` as its other side, but that is a column. Loading `toys` throws. Did you mean `Toy.dog`?",
    throws: /Dog.toys: .*joinColumns/,
    fixes: { "Change to Toy.dog": "(t) => t.dog)" },
  },
  "a callback in a constant, which is left as it is": {
    code: `export const back = (toy: Toy) => toy.dogId;\n${toys("back")}${toyOfDog}`,
    marks: "OneToMany",
    throws: /joinColumns/,
    fixes: { "Change to Toy.dog": "@OneToMany(() => Toy, (toy) => toy.dog)" },
  },
  "a misspelt string": {
    code: toys('"dgo"') + toyOfDog,
    marks: '"dgo"',
    throws: /joinColumns/,
    fixes: { "Change to Toy.dog": '"dog"' },
  },
  "a callback that returns nothing": {
    code: toys("(toy) => { toy.dog; }") + toyOfDog,
    marks: "(toy) => { toy.dog; }",
    throws: /joinColumns/,
    fixes: { "Change to Toy.dog": "(toy) => toy.dog)" },
  },
  "a key column with no relation, in another file": {
    code: {
      "dog.ts": `import { Toy } from "./toy";\n${toys("(toy) => toy.dogId")}`,
      "toy.ts": entity("Toy", "@Column() dogId!: number;"),
    },
    marks: "toy.dogId",
    throws: /joinColumns/,
    fixes: { "Create Toy.dog": "@ManyToOne(() => Dog, (dog) => dog.toys)\n  dog!: Relation<Dog> | null;" },
  },
  "a relation to something else": {
    code:
      entity("Cat") +
      toys('"cat"') +
      entity("Toy", "@ManyToOne(() => Cat) cat!: Cat; @ManyToOne(() => Dog) dog!: Dog;"),
    marks: '"cat"',
    severity: "warning",
    fixes: { "Change to Toy.dog": '"dog"' },
  },
  "a many-to-one that nothing trips over": {
    code: entity("Dog") + entity("Toy", `@ManyToOne(() => Dog, "toys") dog!: Dog;`),
    marks: '"toys"',
    severity: "hint",
    fixes: { "Create Dog.toys": '@OneToMany(() => Toy, "dog")' },
  },
  "a callback that throws": {
    code: toys('"dog"') + entity("Toy", "@ManyToOne(() => Dog, (dog: any) => dog.box.toys) dog!: Dog;"),
    marks: "dog.box.toys",
    throws: /reading 'toys'/,
    fixes: { "Change to Dog.toys": "(dog: any) => dog.toys" },
  },
  "two sides of clashing kinds, once": {
    code: toys('"dogs"') + entity("Toy", `@OneToMany(() => Dog, "toys") dogs!: Dog[];`),
    marks: '"dogs"',
    throws: /does not have join columns/,
    fixes: {},
  },
  "a many-to-many owner that does not name its other side": {
    code:
      entity("Dog", "@ManyToMany(() => Toy, { cascade: true }) @JoinTable() toys!: Toy[];") +
      entity("Toy", "@ManyToMany(() => Dog, (dog) => dog.toys) dogs!: Dog[];"),
    marks: "ManyToMany",
    message: "Loading `Toy.dogs` throws.",
    throws: /Toy.dogs: .*tablePath/,
    fixes: { "Set the other side to Toy.dogs": "(toy) => toy.dogs, { cascade: true }" },
  },
  "a one-to-one that does not name its owner": {
    code:
      entity("Dog", "@OneToOne(() => Chip) chip!: object;") +
      entity("Chip", "@OneToOne(() => Dog, (dog) => dog.chip) @JoinColumn() dog!: Dog;"),
    marks: "OneToOne",
    throws: /joinColumns/,
    fixes: { "Set the other side to Chip.dog": "(chip) => chip.dog" },
  },
  "a missing other side of a link table, whose keys go on cascading once it is there": {
    code: entity("Dog", `@ManyToMany(() => Toy, "dogs") @JoinTable() toys!: Toy[];`) + entity("Toy"),
    version: "0.3.31",
    probe: async ({ entityMetadatas }) =>
      entityMetadatas.some(({ foreignKeys }) => foreignKeys.some((key) => key.onDelete !== "CASCADE")) && "no cascade",
    marks: '"dogs"',
    severity: "hint",
    fixes: { "Create Toy.dogs": "dogs!: Dog[];" },
  },
  "a many-to-many whose owner is not there": {
    code: entity("Dog", `@ManyToMany(() => Toy, "dogs") toys!: Toy[];`) + entity("Toy"),
    marks: '"dogs"',
    throws: /tablePath/,
    fixes: { "Create Toy.dogs": "@JoinTable()" },
  },
});

test.for([
  ["0.3.31", false],
  ["1.1.4", true],
])("naming the other side of a link table is safe only where its keys go on cascading: %s", async ([typeorm, safe]) => {
  const dir = tempProject({
    "package.json": JSON.stringify({ dependencies: { typeorm } }),
    "model.ts": withImports(
      entity("Dog", "@ManyToMany(() => Toy) @JoinTable() toys!: Toy[];") +
        entity("Toy", `@ManyToMany(() => Dog, "toys") dogs!: Dog[];`),
    ),
  });
  const fixes = findingsOf(await openWorkspace(dir)).flatMap((finding) => finding.fixes);
  expect(fixes).toMatchObject([{ title: "Set the other side to Toy.dogs", safe }]);
});
