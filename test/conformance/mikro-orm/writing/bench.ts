/** Holds many mistakes at once to the real MikroORM: each fails or gives wrong data, and none does once it is fixed. */
import { writeFileSync } from "node:fs";
import { expect } from "vitest";
import { applyEdits } from "../../../support/edits";
import { findingsOf, openWorkspace } from "../../../support/project";
import { mikroOrmProject, realMikroOrm, type MikroOrmVersion } from "../../../support/real-mikro-orm";
import { freshDatabase } from "../../../support/servers";

/** What `run` returns as JSON, or `throws` and the error, and then the names of the dogs that are stored. */
type Outcome = string | RegExp;

export interface Sample {
  /** The body of `run(orm, em)`, where `em` is a fork that the code does not make. Or a whole file that exports it. */
  code: string;
  gives: Outcome;
  /** The one finding: its rule, severity and the text that it marks. Without it, there is none. */
  finding?: string;
  /** Every fix in order, each with what the code then gives. */
  fixes?: Record<string, Outcome>;
  only?: MikroOrmVersion;
}

const model = `
@Entity() export class Owner { @PrimaryKey() id!: number; @OneToMany(() => Dog, (dog) => dog.owner) dogs = new Collection<Dog>(this); }
@Entity() export class Dog {
  @PrimaryKey() id!: number;
  @Property() name!: string;
  @ManyToOne(() => Owner, { nullable: true }) owner?: Rel<Owner> | null;
  @OneToOne(() => Toy, (toy) => toy.fan, { owner: true, nullable: true }) toy?: Rel<Toy> | null;
}
@Entity() export class Toy { @PrimaryKey() id!: number; @OneToOne(() => Dog, (dog) => dog.toy) fan?: Rel<Dog> | null; }
`;

/** With `isolatedModules`, the compiler need not work out MikroORM's types to write the output. */
const compilerOptions = {
  strict: true,
  target: "ES2021",
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  isolatedModules: true,
};

function fileOf({ code }: Sample, exported: string[]) {
  const body = /^\s*export /m.test(code)
    ? code
    : `export async function run(orm: MikroORM, ${/const em\b/.test(code) ? "_" : "em"}: EntityManager) {\n  ${code}\n}\n`;
  const imports = (names: string[], from: string) => {
    const used = names.filter((name) => new RegExp(`(?<!")\\b${name}\\b`).test(body));
    return used.length > 0 ? `import { ${used.join(", ")} } from "${from}";\n` : "";
  };
  const fromDriver = imports(["EntityManager", "MikroORM"], "@mikro-orm/postgresql");
  return (
    fromDriver +
    imports(["EventArgs", "FlushEventArgs"], "@mikro-orm/core").replace("import", "import type") +
    imports(exported, "./model") +
    body
  );
}

/** Runs in the judge's process. The request context is out of the project's sight, as middleware often is. */
async function runAll({ orm, exported, mikro, createSchema }, { inContext, wanted }) {
  await createSchema();
  const { Dog, Owner, Toy, samples, seed } = exported;
  const outcomes = [];
  for (const [index, load] of samples.entries()) {
    if (!wanted[index]) continue;
    const em = orm.em.fork();
    for (const entity of [Dog, Owner, Toy]) await em.nativeDelete(entity, {});
    await em.insert(Owner, { id: 101 });
    await em.insert(Toy, { id: 101 });
    await em.insert(Dog, { id: 101, name: "Rex", owner: 101, toy: 101 });
    await seed?.(em);
    const run = async () => (await load()).run(orm, orm.em.fork());
    const result = await (inContext ? mikro.RequestContext.create(orm.em, run) : run()).then(
      (value) => (value === undefined ? "" : `${JSON.stringify(value)} `),
      (error) => `throws ${error.constructor.name}: ${error.message} `,
    );
    const dogs = await orm.em.fork().findAll(Dog, { orderBy: { name: "asc" } });
    outcomes[index] = `${result}[${dogs.map(({ name }) => name).join(" ")}]`;
  }
  // A transaction that version 7 fails to start keeps its connection, and closing would wait for that.
  const close = orm.close.bind(orm);
  orm.close = async () => void close(true);
  return outcomes;
}

export interface Setting {
  dialect?: "sqlite" | "postgres" | "mariadb";
  /** More entities. If it exports `seed(em)`, that runs before each sample. */
  model?: string;
  inContext?: boolean;
}

export async function holdToMikroOrm(version: MikroOrmVersion, all: Record<string, Sample>, setting: Setting = {}) {
  const { dialect = "sqlite", inContext } = setting;
  const samples = Object.entries(all).filter(([, { only = version }]) => only === version);
  const entities = model + (setting.model ?? "");
  const exported = [...entities.matchAll(/export (?:class|const) (\w+)/g)].map(([, name]) => name);
  const dir = mikroOrmProject(version, {
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "model.ts": entities,
    "index.ts": `export * from "./model";\nexport const samples = [${samples.map((_, i) => `() => import("./s${i}")`)}];`,
    ...Object.fromEntries(samples.map(([, sample], i) => [`s${i}.ts`, fileOf(sample, exported)])),
  });
  const workspace = await openWorkspace(dir, { overrides: { dialect } });

  async function expectOutcomes(expected: (Outcome | undefined)[], when: string) {
    const url = dialect === "sqlite" ? undefined : (await freshDatabase(dialect)).url;
    const setup = { url, files: ["index.ts"], input: { inContext, wanted: expected.map(Boolean) } };
    const { value, error, typeErrors } = await realMikroOrm(dir, version, setup, runAll);
    expect(error).toBeUndefined();
    expect.soft(typeErrors).toEqual([]);
    for (const [index, outcome] of expected.entries()) {
      const check = expect.soft(value[index], `${samples[index][0]}, ${when}`);
      if (typeof outcome === "string") check.toBe(outcome);
      else if (outcome) check.toMatch(outcome);
    }
  }

  function findings() {
    expect(workspace.check().problems.filter(({ code }) => code !== "db-unavailable")).toEqual([]);
    const found = findingsOf(workspace);
    return samples.map((_, index) => found.filter(({ at }) => at.file === `${dir}/s${index}.ts`));
  }

  const summary = ({ rule, severity, text }) => `${rule} ${severity} ${text}`;
  const found = findings();
  for (const [index, [name, { finding, fixes = {} }]] of samples.entries()) {
    expect.soft(found[index].map(summary), name).toEqual(finding ? [finding] : []);
    expect.soft(found[index][0]?.fixes.map(({ title }) => title) ?? [], name).toEqual(Object.keys(fixes));
  }
  await expectOutcomes(
    samples.map(([, { gives }]) => gives),
    "as written",
  );

  const save = (texts: Record<string, string>) => {
    for (const [file, text] of Object.entries(texts)) writeFileSync(file, text);
    workspace.filesChanged(Object.keys(texts));
  };
  for (let round = 0; found.some(([finding]) => finding?.fixes[round]); round++) {
    const fixes = found.map(([finding]) => finding?.fixes[round]);
    const edits = fixes.flatMap((fix) => (fix ? workspace.editsFor(fix) : []));
    const fixed = applyEdits(edits, (file) => workspace.textOf(file));
    const original = Object.fromEntries(Object.keys(fixed).map((file) => [file, workspace.textOf(file)]));
    save(fixed);
    for (const [index, left] of findings().entries())
      if (fixes[index]) expect.soft(left.map(summary), `${samples[index][0]}, fixed`).toEqual([]);
    const expected = samples.map(([, sample]) => Object.values(sample.fixes ?? {})[round]);
    await expectOutcomes(expected, `after fix ${round + 1}`);
    save(original);
  }
}
