/** Two entities, and after them a function that uses them. */
export function using(parameters: string, ...lines: string[]): string {
  return `import { Collection } from "@mikro-orm/core";
import { Entity, ManyToOne, OneToMany, PrimaryKey, Property } from "@mikro-orm/decorators/legacy";
import { EntityManager } from "@mikro-orm/sqlite";

@Entity()
export class Owner {
  @PrimaryKey({ type: "integer" }) id!: number;
  @OneToMany(() => Dog, (dog) => dog.owner) dogs = new Collection<Dog>(this);
}

@Entity()
export class Dog {
  @PrimaryKey({ type: "integer" }) id!: number;
  @Property({ type: "string" }) callName!: string;
  @ManyToOne(() => Owner) owner!: Owner;
}

export async function load(em: EntityManager${parameters && `, ${parameters}`}) {
${lines.map((line) => `  ${line}\n`).join("")}}
`;
}

export function builderExamples(wrong: string, right: string, parameters = ""): { wrong: string; right: string } {
  const example = (step: string): string =>
    using(parameters, `return em.createQueryBuilder(Dog, "dog").${step}.getResult();`);
  return { wrong: example(wrong), right: example(right) };
}
