import { entity, id } from "../../support/entities";
import { testMistakes, testQuiet } from "../../support/rule-cases";

const toy = (target: string) => entity("Toy", `@ManyToOne(${target}) dog!: object;`);

testQuiet({
  "a class": entity("Dog") + toy("() => Dog"),
  "an entity's name": entity("Dog") + toy('"Dog"'),
  "a table's name": entity("Dog", "", '@Entity("dogs")') + toy('"dogs"'),
  "a target chosen at run time": entity("Dog") + toy("() => [Dog].find(() => Date.now() > 0)!"),
});

const throws = /Entity metadata for \w+#\w+ was not found/;
testMistakes("entity-not-registered", {
  "a class with no decorator, but not its inverse side": {
    code: `export class Dog { ${id} }\n${toy('() => Dog, "toys"')}`.replace(
      "; }",
      `; @OneToMany(() => Toy, "dog") toys!: Toy[]; }`,
    ),
    marks: "Dog",
    throws,
    fixes: { "Make Dog an entity": "@Entity()\nexport class Dog" },
  },
  "a class with no key either": {
    code: {
      "dog.ts": "export class Dog {\n  name = '';\n}\n",
      "toy.ts": `import { Dog } from "./dog";\n${toy("() => Dog")}`,
    },
    marks: "Dog",
    throws,
    fixes: { "Make Dog an entity": "import { Entity, PrimaryGeneratedColumn } from 'typeorm';" },
  },
  "a misspelt name": {
    code: entity("Dog") + toy('"Dogs"'),
    marks: '"Dogs"',
    throws,
    fixes: { "Change to Dog": '@ManyToOne("Dog")' },
  },
  "an entity that the data source leaves out": {
    code: entity("Dog") + toy("() => Dog"),
    entities: ["Toy"],
    marks: "Dog",
    throws,
    fixes: { "Add Dog to the data source's entities": "entities: [Toy, Dog]" },
  },
});
