import { ownerAndDog } from "../mapping/relations/examples";

export const nameColumn = "@Column()\nname!: string;";
const dogsRelation = "@OneToMany(() => Dog, (dog) => dog.owner)\ndogs!: Dog[];";
const ownerRelation = "@ManyToOne(() => Owner, (owner) => owner.dogs)\nowner!: Owner | null;";

export const related = ownerAndDog([dogsRelation], [nameColumn, ownerRelation]);

export function dogWith(...members: string[]): string {
  return ownerAndDog([], members).replace(/@Entity\(\)\nexport class Owner \{[^}]*\}\n\n/, "");
}

/** Entities, and after them a function that uses them. */
export function using(entities: string, signature: string, ...lines: string[]): string {
  const code = `export async function ${signature} {\n${lines.map((line) => `  ${line}\n`).join("")}}\n`;
  const names = [...new Set(code.match(/\b(EntityManager|IsNull|Repository)\b/g))];
  const imports = entities.replace(/(?<=^import \{ ).*(?= \})/, (known) =>
    [...known.split(", "), ...names].sort().join(", "),
  );
  return `${imports}\n${code}`;
}
