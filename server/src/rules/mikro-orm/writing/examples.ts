const dog = `@Entity()
export class Dog {
  @PrimaryKey({ type: "integer" }) id!: number;
  @Property({ type: "string" }) name!: string;
}`;

const decorators = ["AfterCreate", "Entity", "ManyToOne", "OneToMany", "PrimaryKey", "Property", "Transactional"];
const values = ["Collection", "EntityManager", "IsolationLevel", "LockMode", "MikroORM", "TransactionPropagation"];
const types = ["EventArgs", "Rel"];

/** A rule page's example: a small model, and the code that uses it. */
export function example(code: string, model = dog): string {
  const body = `${model}\n\n${code}`.trim();
  const used = (names: string[]): string[] => names.filter((name) => new RegExp(`\\b${name}\\b`).test(body));
  return `import { ${[...used(values), ...used(types).map((name) => `type ${name}`)].join(", ")} } from "@mikro-orm/core";
import { ${used(decorators).join(", ")} } from "@mikro-orm/decorators/legacy";

${body}`;
}

export function ownerAndDogs(options = ""): string {
  return `@Entity()
export class Owner {
  @PrimaryKey({ type: "integer" }) id!: number;
  @OneToMany(() => Dog, (dog) => dog.owner${options}) dogs = new Collection<Dog>(this);
}

@Entity()
export class Dog {
  @PrimaryKey({ type: "integer" }) id!: number;
  @ManyToOne(() => Owner) owner!: Rel<Owner>;
}`;
}
