/** The entities that the examples of mapping rules are made of. */
import { example } from "../example";

export function keylessEntity(name: string, members: string[], decorator = "@Entity()"): string {
  return `${decorator}\nexport class ${name} {\n${members.join("\n\n").replace(/^(?=.)/gm, "  ")}\n}`;
}

export function entity(name: string, members: string[] = [], decorator?: string): string {
  return keylessEntity(name, ['@PrimaryKey({ type: "integer" })\nid!: number;', ...members], decorator);
}

export function dogWith(...members: string[]): string {
  return example(entity("Dog", members));
}

export function ownerAndDog(ofOwner: string[], ofDog: string[]): string {
  return example(entity("Owner", ofOwner), entity("Dog", ofDog));
}

export function kennelAndDog(options: string): string {
  const key = ['@PrimaryKey({ type: "string" })\nrow!: string;', '@PrimaryKey({ type: "integer" })\nplace!: number;'];
  return example(keylessEntity("Kennel", key), entity("Dog", [`@ManyToOne(() => Kennel${options})\nkennel!: Kennel;`]));
}

export function licensed(options: string, key: string): string {
  return example(
    entity("Owner", [`@Property({ type: "string"${options} })\nlicenceNumber!: string;`]),
    entity("Dog", [`@ManyToOne(() => Owner, { targetKey: "${key}" })\nowner!: Owner;`]),
  );
}
