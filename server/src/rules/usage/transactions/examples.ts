/** A rule page's example: a small model, and the code that uses it. */
export function example(code: string, { typeorm = ["DataSource"], transactional = [] as string[] } = {}): string {
  const names = ["Column", "Entity", "PrimaryGeneratedColumn", ...typeorm].sort();
  const second =
    transactional.length > 0 ? `\nimport { ${transactional.join(", ")} } from "typeorm-transactional";` : "";
  return `import { ${names.join(", ")} } from "typeorm";${second}

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
}

${code}`;
}
