/** The entities that cases about relations are made of. */
import { entity } from "./bench";

export const dogs = (args) => `@OneToMany(${args}) dogs = new Collection<Dog>(this);`;
export const owned = "@ManyToOne(() => Owner) owner!: Rel<Owner>;";
export const pair = (ofOwner, ofDog = owned) => entity("Owner", ofOwner) + entity("Dog", ofDog);
export const toys = (ofDog, ofToy) =>
  entity("Dog", `@ManyToMany(${ofDog}) toys = new Collection<Toy>(this);`) +
  entity("Toy", `@ManyToMany(${ofToy}) dogs = new Collection<Dog>(this);`);
export const built = (name, properties = "") =>
  `export const ${name} = defineEntity({ name: "${name}", properties: (p) => ({\n  id: p.integer().primary(),\n  ${properties}\n}) });\n`;
export const schema = (name, properties = "") =>
  `export const ${name}: EntitySchema = new EntitySchema({ name: "${name}", properties: {\n  id: { type: "integer", primary: true },\n  ${properties}\n} });\n`;
export const loan = `@Entity() export class Loan {
  @ManyToOne(() => Dog, { primary: true }) dog!: Dog;
  @ManyToOne(() => Toy, { primary: true }) toy!: Toy;
}`;
