/** An entity around one property, as the pages of these rules show it. */
export function dogWith(property: string, above = ""): string {
  const decorators = new Set(["Entity", "PrimaryGeneratedColumn", ...(property.match(/(?<=@)\w+/g) ?? [])]);
  return `import { ${[...decorators].sort().join(", ")} } from "typeorm";

${above && `${above}\n\n`}@Entity()
export class Dog {
  @PrimaryGeneratedColumn()
  id!: number;

  ${property.replaceAll("\n", "\n  ")}
}
`;
}
