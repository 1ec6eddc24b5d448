import { entity } from "../../support/entities";
import { testMistakes, testQuiet } from "../../support/rule-cases";

const dog = entity("Dog", `@OneToOne(() => Chip, "dog") chip!: object;`);

testQuiet({
  "an owner on this side": entity("Chip") + entity("Dog", "@OneToOne(() => Chip) @JoinColumn() chip!: Chip;"),
  "an owner on the other side": dog + entity("Chip", "@OneToOne(() => Dog) @JoinColumn() dog!: Dog;"),
  "a many-to-one on the other side": dog + entity("Chip", "@ManyToOne(() => Dog) dog!: Dog;"),
});

testMistakes("one-to-one-no-join-column", {
  "a one-way relation": {
    code: entity("Chip") + entity("Dog", "@OneToOne(() => Chip) chip!: Chip;"),
    marks: "OneToOne",
    throws: /joinColumns/,
    fixes: { "Add @JoinColumn() to Dog.chip": "@JoinColumn() chip" },
  },
  "a two-way relation once, on the side that has a column for the key": {
    code: dog + entity("Chip", `@Column() dogId!: number; @OneToOne(() => Dog, "chip") dog!: Dog;`),
    marks: "OneToOne",
    throws: /does not have join columns/,
    fixes: {
      "Add @JoinColumn() to Chip.dog": "@JoinColumn() dog",
      "Add @JoinColumn() to Dog.chip": "@JoinColumn() chip",
    },
  },
});
