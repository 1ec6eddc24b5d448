/** Short ways to write TypeORM entities as source text. */

const typeormNames =
  /(?<=@)(Entity|ViewEntity|ChildEntity|TableInheritance|Tree\w*|\w*Column|(One|Many)To(One|Many)|JoinTable|RelationId|RelationCount|ForeignKey|Generated|Index|Unique|Check)\b/g;

export const id = "@PrimaryGeneratedColumn() id!: number;";

export function entity(name: string, body = "", decorators = "@Entity()") {
  return `${decorators}\nexport class ${name} {\n  ${id}\n  ${body}\n}\n`;
}

export function withImports(code: string) {
  const names = [...new Set(code.match(typeormNames))];
  return names.length > 0 ? `import { ${names.join(", ")} } from "typeorm";\n${code}` : code;
}
