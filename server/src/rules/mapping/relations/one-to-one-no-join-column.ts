import type { Rule } from "../../rule";
import { ownerlessRelations } from "./ownerless";

export const oneToOneNoJoinColumn: Rule = {
  id: "one-to-one-no-join-column",
  orm: "typeorm",
  summary: "Neither side of a one-to-one has `@JoinColumn`.",
  page: {
    explanation: `Neither side has \`@JoinColumn\`. The data source starts, but there is no key column and loading the relation throws.

Fix: add \`@JoinColumn()\` to either side.`,
    wrong: `import { Entity, OneToOne, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Collar {
  @PrimaryGeneratedColumn() id!: number;
}

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @OneToOne(() => Collar) collar!: Collar | null;
}`,
    right: `import { Entity, JoinColumn, OneToOne, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Collar {
  @PrimaryGeneratedColumn() id!: number;
}

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @OneToOne(() => Collar) @JoinColumn() collar!: Collar | null;
}`,
  },
  check: (entity, { unit }) =>
    ownerlessRelations(entity, unit, { cardinality: "one-to-one", decorator: "@JoinColumn", storage: "key column" }),
};
