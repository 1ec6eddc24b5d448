const decorators = "Embeddable Embedded Entity Enum Index ManyToMany ManyToOne OneToMany OneToOne PrimaryKey Property";
const others = ["Cascade", "Collection", "type Ref", "type Rel"];

/** A page's example, with the imports that it needs. */
export function example(...declarations: string[]): string {
  const code = declarations.join("\n\n");
  const line = (names: string[], module: string): string =>
    names.length > 0 ? `import { ${names.join(", ")} } from "@mikro-orm/${module}";\n` : "";
  const fromCore = others.filter((name) => new RegExp(`\\b${name.replace("type ", "")}[<.]`).test(code));
  const fromDecorators = decorators.split(" ").filter((name) => code.includes(`@${name}(`));
  return `${line(fromCore, "core")}${line(fromDecorators, "decorators/legacy")}\n${code}\n`;
}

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
