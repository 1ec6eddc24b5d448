import { entity } from "../../support/entities";
import { testMistakes, testQuiet } from "../../support/rule-cases";

const dog = (inverse: string, more = "") => entity("Dog", `@ManyToMany(() => Toy${inverse}) ${more} toys!: Toy[];`);
const toy = (inverse: string, more = "") => entity("Toy", `@ManyToMany(() => Dog${inverse}) ${more} dogs!: Dog[];`);

testQuiet({
  "an owner on this side": dog("", "@JoinTable()") + entity("Toy"),
  "an owner on the other side": dog(', "dogs"') + toy(', "toys"', "@JoinTable()"),
  "an owner behind a decorator that cannot be followed":
    `import { JoinTable } from "typeorm";\nconst Owns = [JoinTable].find(() => Date.now() > 0)!;\n` +
    dog(', "dogs"') +
    toy(', "toys"', "@Owns()"),
});

const throws = /Cannot read properties of undefined/;
testMistakes("many-to-many-no-join-table", {
  "a one-way relation": {
    code: dog("") + entity("Toy"),
    marks: "ManyToMany",
    throws,
    fixes: { "Add @JoinTable() to Dog.toys": "@JoinTable() toys" },
  },
  "a two-way relation, once": {
    code: dog(", (toy) => toy.dogs") + toy(", (dog) => dog.toys"),
    marks: "ManyToMany",
    message: "Neither `Dog.toys` nor `Toy.dogs` has `@JoinTable`, so there is no link table. Loading `toys` throws.",
    throws,
    fixes: { "Add @JoinTable() to Dog.toys": "@JoinTable() toys", "Add @JoinTable() to Toy.dogs": "@JoinTable() dogs" },
  },
  "a relation that only one side names": {
    code: dog("") + toy(", (dog) => dog.toys"),
    marks: "ManyToMany",
    throws,
    fixes: { "Add @JoinTable() to Dog.toys": "(toy) => toy.dogs", "Add @JoinTable() to Toy.dogs": "(toy) => toy.dogs" },
  },
  "a relation beside an owner that it could pair with": {
    code: dog("") + toy("", "@JoinTable()"),
    marks: "ManyToMany",
    throws,
    fixes: {
      "Make it the other side of Toy.dogs": "(dog) => dog.toys",
      "Add @JoinTable() to Dog.toys": "@JoinTable() toys",
    },
  },
  "a relation that is its own other side": {
    code: entity("Dog", "@ManyToMany(() => Dog, (dog) => dog.friends) friends!: Dog[];"),
    marks: "ManyToMany",
    throws,
    fixes: { "Add @JoinTable() to Dog.friends": "@JoinTable() friends" },
  },
});
