import type { Rule } from "../../rule";
import { ownerlessRelations } from "./ownerless";

export const manyToManyNoJoinTable: Rule = {
  id: "many-to-many-no-join-table",
  orm: "typeorm",
  summary: "Neither side of a many-to-many has `@JoinTable`.",
  page: {
    explanation: `Neither side has \`@JoinTable\`. The data source starts, but there is no link table and loading the relation throws.

Fix: add \`@JoinTable()\` to either side.`,
    wrong: `import { Entity, ManyToMany, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Toy {
  @PrimaryGeneratedColumn() id!: number;
}

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @ManyToMany(() => Toy) toys!: Toy[];
}`,
    right: `import { Entity, JoinTable, ManyToMany, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Toy {
  @PrimaryGeneratedColumn() id!: number;
}

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @ManyToMany(() => Toy) @JoinTable() toys!: Toy[];
}`,
  },
  check: (entity, { unit }) =>
    ownerlessRelations(entity, unit, { cardinality: "many-to-many", decorator: "@JoinTable", storage: "link table" }),
};
