/** Holds many snippets to the real MikroORM in one project: as they are, and after the first fix of each. */
import { expect } from "vitest";
import { applyEdits } from "../../../support/edits";
import { findingsOf, openWorkspace, writeFiles } from "../../../support/project";
import { mikroOrmProject, realMikroOrm } from "../../../support/real-mikro-orm";

export const model = `
@Embeddable() export class Address { @Property({ type: "string", nullable: true }) zipCode?: string; }
export class OwnerRepository extends EntityRepository<Owner> {}
@Entity() export class Owner {
  @PrimaryKey() id!: number;
  @Property() fullName!: string;
  @Embedded(() => Address, { nullable: true }) home?: Address;
  @Embedded(() => Address, { object: true, nullable: true }) work?: Address;
  @Property({ type: "json", nullable: true }) meta?: any;
  @OneToMany(() => Dog, (dog) => dog.owner) dogs = new Collection<Dog>(this);
  mood = "calm";
}
@Entity({ discriminatorColumn: "kind" }) export class Dog {
  @PrimaryKey() id!: number;
  @Property() name!: string;
  @Property({ type: "integer", nullable: true }) birthYear?: number;
  @ManyToOne(() => Owner) owner!: Owner;
  @ManyToOne(() => Owner, { ref: true }) vet!: Ref<Owner>;
  @ManyToOne(() => Maker, { eager: true }) breeder!: any;
  @ManyToMany(() => Toy) toys = new Collection<any>(this);
}
@Entity() export class Puppy extends Dog { @Property({ type: "integer", nullable: true }) weeks?: number; }
export const Toy = defineEntity({ name: "Toy", properties: (p) => ({
  id: p.integer().primary(), label: p.string(), maker: () => p.manyToOne(Maker),
}) });
export const Maker = new EntitySchema<any>({ name: "Maker", properties: {
  id: { type: "integer", primary: true }, title: { type: "string" }, toys: { kind: "1:m", entity: () => Toy, mappedBy: "maker" },
} });
export class Note { id!: number; }
export function seed(em) {
  const [owner, vet] = ["Ann", "Vic"].map((fullName, index) => em.create(Owner, { id: index + 1, fullName }));
  const [maker, breeder] = ["Acme", "Farm"].map((title, index) => em.create(Maker, { id: index + 1, title }));
  em.create(Dog, { id: 1, name: "Rex", birthYear: 2020, owner, vet, breeder, toys: [{ id: 1, label: "ball", maker }] });
  return em.flush();
}
`;

export const head = (name = "run") => `import { raw, sql, wrap } from "@mikro-orm/core";
import { EntityManager } from "@mikro-orm/sqlite";
import { Dog, Maker, Note, Owner, OwnerRepository, Puppy, Toy } from "./model";
export async function ${name}(em: EntityManager, owners: OwnerRepository, text: string, id?: number, name?: string) {
`;

export function projectWith(version, files, options = {}) {
  const dir = mikroOrmProject(version, { "model.ts": model });
  const config = `import { defineConfig } from "@mikro-orm/sqlite";
    import { ReflectMetadataProvider } from "@mikro-orm/${version === 6 ? "core" : "decorators/legacy"}";
    import { Address, Dog, Maker, Owner, Puppy, Toy } from "./model";
    export default defineConfig({ metadataProvider: ReflectMetadataProvider, dbName: ":memory:",
      entities: [Address, Dog, Maker, Owner, Puppy, Toy], ...${JSON.stringify(options)} });`;
  writeFiles(dir, { "mikro-orm.config.ts": config, ...files });
  return dir;
}

/** What each of the functions returns, as JSON, or `throws`. */
export async function outcomesIn(dir, version, files, options = {}) {
  const setup = { files: ["model.ts", ...files], options };
  const { value, error } = await realMikroOrm(dir, version, setup, async ({ orm, exported, createSchema }) => {
    await createSchema();
    await exported.seed(orm.em.fork());
    const outcomes = {};
    for (const [name, run] of Object.entries(exported).filter(([name]) => name.startsWith("run"))) {
      const em = orm.em.fork();
      outcomes[name] = await run(em, em.getRepository(exported.Owner), "x' or 'a' = 'a").then(
        (result) => String(JSON.stringify(result)),
        () => "throws",
      );
    }
    return outcomes;
  });
  expect(error).toBeUndefined();
  return value;
}

/**
 * The body of a function, in which `«…»` marks the finding. Then what it gives, the finding's rule and severity, and what
 * it gives after the first fix.
 */
export type Case = [code: string, gives: string, finding?: string, fixed?: string];

export async function expectCases(version, cases: Case[], options = {}) {
  const fileOf = ([code], index) => [`${index}.ts`, `${head(`run${index}`)}${code.replace(/[«»]/g, "")}\n}\n`];
  const files = Object.fromEntries(cases.map(fileOf));
  const dir = projectWith(version, files, options);
  const workspace = await openWorkspace(dir);
  expect(workspace.check().problems).toEqual([]);
  const findings = findingsOf(workspace).filter(({ rule }) =>
    /^(qb-|find-|where-|unpopulated-|entity-not-)/.test(rule),
  );
  const own = cases.map((_, index) => findings.filter(({ at }) => at.file === `${dir}/${index}.ts`));
  const fixed = Object.fromEntries(
    own.flatMap(([finding], index) => {
      if (!finding?.fixes[0] || cases[index][3] === undefined) return [];
      const text = applyEdits(workspace.editsFor(finding.fixes[0]), workspace.textOf)[finding.at.file];
      return [[`fixed${index}.ts`, text.replace(`run${index}`, `runFixed${index}`)]];
    }),
  );
  writeFiles(dir, fixed);
  const outcomes = await outcomesIn(dir, version, Object.keys({ ...files, ...fixed }), options);

  const actual = cases.map((_, index) => {
    const marked = own[index]
      .toSorted((a, b) => b.at.start - a.at.start)
      .reduce(
        (text, { at }) => `${text.slice(0, at.start)}«${text.slice(at.start, at.end)}»${text.slice(at.end)}`,
        files[`${index}.ts`],
      );
    const found = own[index].map(({ rule, severity }) => `${rule} ${severity}`).join();
    const parts = [
      marked.slice(head(`run${index}`).length, -3),
      outcomes[`run${index}`],
      found,
      outcomes[`runFixed${index}`],
    ];
    return parts.filter(Boolean).join("  ⇒  ");
  });
  expect(actual).toEqual(cases.map((each) => each.join("  ⇒  ")));
  workspace.filesChanged(Object.keys(fixed).map((name) => `${dir}/${name}`));
  const left = findingsOf(workspace).filter(
    ({ at, rule }) => /fixed\d+\.ts$/.test(at.file) && findings.some((each) => each.rule === rule),
  );
  expect(left.map(({ message }) => message)).toEqual([]);
}
