/** How the two sides of a relation name each other, and which one owns it. */
import { entity, type Case } from "./bench";
import { built, dogs, loan, owned, pair, schema, toys } from "./relation-models";

export const sideCases: Record<string, Case> = {
  "a one-to-many with no mappedBy": {
    code: pair("@«OneToMany»({ entity: () => Dog }) dogs = new Collection<Dog>(this);"),
    finds: "mapped-by-invalid",
    trouble: /missing 'mappedBy'/,
    fixes: ["Point at Dog.owner"],
  },
  "mappedBy with a typo": {
    code: pair(dogs('() => Dog, «"ownr"»')),
    finds: "mapped-by-invalid",
    trouble: /unknown 'mappedBy'/,
    fixes: ["Point at Dog.owner"],
  },
  "mappedBy on the key column, with no relation there": {
    code: pair(dogs("() => Dog, (d) => «d.ownerId»"), "@Property() ownerId!: number;"),
    finds: "mapped-by-invalid",
    trouble: /wrong 'mappedBy' reference type/,
    fixes: ["Create Dog.owner"],
  },
  "mappedBy on a relation to another entity": {
    code: entity("Vet") + pair(dogs("() => Dog, (d) => «d.vet»"), `${owned} @ManyToOne(() => Vet) vet!: Vet;`),
    finds: "mapped-by-invalid",
    trouble: /wrong 'mappedBy' reference type/,
    fixes: ["Point at Dog.owner"],
  },
  "mappedBy on a relation of another kind": {
    code: pair(dogs("() => Dog, (d) => «d.walker»"), "@OneToOne(() => Owner) walker!: Owner;"),
    finds: "mapped-by-invalid",
    trouble: /incompatible/,
    fixes: ["Create Dog.owner"],
  },
  "inversedBy on nothing, with ES decorators": {
    code: pair("", '@ManyToOne(() => Owner, { inversedBy: «"dogs"» }) owner!: Owner;'),
    finds: "mapped-by-invalid",
    trouble: /unknown 'inversedBy'/,
    fixes: ["Create Owner.dogs", "Remove inversedBy"],
    only: 7,
    es: true,
    provider: "none",
  },
  "inversedBy on nothing": {
    code: pair("", '@ManyToMany(() => Owner, «"dogs"», { owner: true }) owners = new Collection<Owner>(this);'),
    finds: "mapped-by-invalid",
    trouble: /unknown 'inversedBy'/,
    fixes: ["Create Owner.dogs", "Remove mappedBy"],
  },
  "mappedBy on nothing, in defineEntity": {
    code: built("Owner", 'dogs: () => p.oneToMany(Dog).mappedBy(«"owner"»),') + built("Dog"),
    finds: "mapped-by-invalid",
    trouble: /unknown 'mappedBy'/,
    fixes: ["Create Dog.owner"],
  },
  "inversedBy on nothing, in the EntitySchema of a class": {
    code: `export class Owner { id!: number; }
      export class Dog { id!: number; owner!: Owner; }
      export const OwnerSchema = new EntitySchema<Owner>({ class: Owner, properties: { id: { type: "integer", primary: true } } });
      export const DogSchema = new EntitySchema<Dog>({ class: Dog, properties: {
        id: { type: "integer", primary: true }, owner: { kind: "m:1", entity: () => Owner, inversedBy: «"dogs"» } } });`,
    finds: "mapped-by-invalid",
    trouble: /unknown 'inversedBy'/,
    fixes: ["Create Owner.dogs", "Remove inversedBy"],
  },
  "sides that meet through single-table inheritance": {
    code: `${entity("Pet", "", '{ discriminatorColumn: "kind", abstract: true }')}
      @Entity() export class Dog extends Pet { ${owned} }
      @Entity() export class Cat extends Pet {}
      ${entity("Owner", '@OneToMany(() => Pet, "owner" as never) pets = new Collection<Pet>(this); @ManyToOne(() => Pet) best!: Pet;')}`,
  },
  "two relations that name no other side": { code: toys("() => Toy", "() => Dog") },

  "neither side owns": {
    code: toys("() => Toy, (t) => «t.dogs»", "() => Dog, (d) => d.toys"),
    finds: "ownership-conflict",
    trouble: /are defined as owning sides/,
    fixes: ["Make Dog.toys the owner", "Make Toy.dogs the owner"],
  },
  "both sides own": {
    code: toys(
      '{ entity: () => Toy, inversedBy: «"dogs"» }',
      '() => Dog, (d) => d.toys, { owner: true, pivotTable: "loan" }',
    ),
    finds: "ownership-conflict",
    trouble: /are defined as owning sides/,
    fixes: ["Make Toy.dogs the owner", "Make Dog.toys the owner"],
  },
  "an owner names a side that owns by default": {
    code: pair(
      '@OneToOne(() => Dog, { inversedBy: «"owner"» }) dog!: Rel<Dog>;',
      "@OneToOne(() => Owner) owner!: Owner;",
    ),
    finds: "ownership-conflict",
    trouble: /are defined as owning sides/,
    fixes: ["Make Owner.dog the owner", "Make Dog.owner the owner"],
  },
  "both sides own, in defineEntity": {
    code:
      built("Dog", 'toys: () => p.manyToMany(Toy).inversedBy(«"dogs"»),') +
      built("Toy", "dogs: () => p.manyToMany(Dog).owner(),"),
    finds: "ownership-conflict",
    trouble: /are defined as owning sides/,
    fixes: ["Make Dog.toys the owner", "Make Toy.dogs the owner"],
  },
  "neither side owns, in EntitySchema": {
    code:
      schema("Dog", 'chip: { kind: "1:1", entity: () => Chip, mappedBy: «"dog"» },') +
      schema("Chip", 'dog: { kind: "1:1", entity: () => Dog, mappedBy: "chip" },'),
    finds: "ownership-conflict",
    trouble: /are defined as owning sides/,
    fixes: ["Make Dog.chip the owner", "Make Chip.dog the owner"],
  },
  "a relation is its own other side": {
    code: entity("Dog", "@OneToOne(() => Dog, (d) => «d.twin», { nullable: true }) twin?: Dog;"),
    finds: "ownership-conflict",
    trouble: /are defined as owning sides/,
    fixes: ["Remove mappedBy"],
  },
  "an inverse side as the key": {
    code: `${entity("Dog", "@OneToOne(() => Passport) passport!: Rel<Passport>;")}
      @Entity() export class Passport { @OneToOne(() => Dog, "passport", { primary: «true» }) dog!: Dog; }`,
    finds: "inverse-side-primary",
    trouble: /cannot be primary key/,
    fixes: ["Make Passport.dog the owner"],
  },
  "one pivot entity on unlinked relations": {
    code:
      toys("{ entity: () => Toy, pivotEntity: () => Loan }", "{ entity: () => Dog, pivotEntity: «() => Loan» }") + loan,
    finds: "pivot-entity-shared",
    trouble: /same 'pivotEntity'/,
    fixes: ["Make it the inverse side of Dog.toys"],
  },
};
