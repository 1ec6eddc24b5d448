import type { RulePage } from "../../rule";

const dogs = `import { Column, Entity, PrimaryGeneratedColumn, Repository } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
  @Column({ name: "birth_year" }) birthYear!: number;
}`;

const dogsWithToys = `import { Column, Entity, JoinTable, ManyToMany, PrimaryGeneratedColumn, Repository } from "typeorm";

@Entity()
export class Toy {
  @PrimaryGeneratedColumn() id!: number;
}

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
  @ManyToMany(() => Toy) @JoinTable() toys!: Toy[];
}`;

/** A page's examples, as the steps of a query for dogs. */
export function examples(wrong: string[], right: string[], parameters = ""): Pick<RulePage, "wrong" | "right"> {
  const model = right.some((step) => step.includes("toys")) ? dogsWithToys : dogs;
  const file = (steps: string[]): string => `${model}

export function findDogs(dogs: Repository<Dog>${parameters && `, ${parameters}`}) {
  return dogs
    .${['createQueryBuilder("dog")', ...steps, "getMany()"].join("\n    .")};
}`;
  return { wrong: file(wrong), right: file(right) };
}
