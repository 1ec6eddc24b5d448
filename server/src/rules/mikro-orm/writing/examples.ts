import { example as withImports } from "../example";

const dog = `@Entity()
export class Dog {
  @PrimaryKey({ type: "integer" }) id!: number;
  @Property({ type: "string" }) name!: string;
}`;

/** A small model, and the code that uses it. */
export function example(code: string, model = dog): string {
  return withImports(model, code);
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
