const values = "Cascade Collection EntityManager IsolationLevel LockMode MikroORM TransactionPropagation";
const types = "EventArgs Ref Rel";
const decorators = `AfterCreate Embeddable Embedded Entity Enum Index ManyToMany ManyToOne OneToMany OneToOne PrimaryKey
  Property Transactional`;

/** A page's example, with the imports that it needs. */
export function example(...declarations: string[]): string {
  const code = declarations.join("\n\n").trim();
  const used = (names: string): string[] => names.split(/\s+/).filter((name) => new RegExp(`\\b${name}\\b`).test(code));
  const line = (names: string[], module: string): string =>
    names.length > 0 ? `import { ${names.join(", ")} } from "@mikro-orm/${module}";\n` : "";
  const fromCore = [...used(values), ...used(types).map((name) => `type ${name}`)];
  return `${line(fromCore, "core")}${line(used(decorators), "decorators/legacy")}\n${code}\n`;
}
