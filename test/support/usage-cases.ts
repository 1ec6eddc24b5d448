/** Holds a usage rule to the real TypeORM: the wrong code fails or gives wrong data, and the fixed code does not. */
import { expect, test } from "vitest";
import { saveEdits } from "./edits";
import { serverDatabase } from "./live";
import { findingsOf, openWorkspace, tempProject } from "./project";
import { realTypeorm, typeormVersions, type TypeormVersion } from "./real-typeorm";
import { withImports } from "./entities";
import { serverMissing, type ServerKind } from "./servers";

export interface UsageSample {
  /**
   * The body of `run(db: DataSource)`, or a whole file that exports it. The model's classes and TypeORM's names are
   * imported for it.
   */
  code: string;
  /** The entities. If it exports `seed(db)`, that runs first. */
  model: string;
  /** More files, as they are. */
  files?: Record<string, string>;
  /** More options for the data source. */
  options?: Record<string, unknown>;
  dialect?: ServerKind;
  /** The one version that the project has and is judged by. Without it, both judge a project that has the newest. */
  version?: TypeormVersion;
}

/** What `run` returns, as JSON, or `throws` and the error's name and message. */
type Outcome = string | RegExp;

export interface UsageMistake extends UsageSample {
  /** The text that the one finding marks. */
  marks: string;
  severity?: string;
  message?: string | RegExp;
  wrong: Outcome;
  /** After each fix. */
  right?: Outcome;
  /** Every fix in order, each with code that it must leave. */
  fixes: Record<string, string>;
}

const typeormNames =
  /\b(DataSource|EntityManager|Repository|SelectQueryBuilder|QueryRunner|(?:Not)?Brackets|In|Not|Like|MoreThan|LessThan|Equal)\b/g;

function fileOf({ code, model }: UsageSample) {
  const body = /^\s*export /m.test(code) ? code : `export async function run(db: DataSource) {\n  ${code}\n}\n`;
  const classes = [...model.matchAll(/export (?:abstract )?(?:class|enum|const) (\w+)/g)].map(([, name]) => name);
  const used = classes.filter((name) => new RegExp(`\\b${name}\\b`).test(body));
  const imports = [`import { ${[...new Set(body.match(typeormNames))].join(", ")} } from "typeorm";`];
  return [...imports, ...(used.length > 0 ? [`import { ${used.join(", ")} } from "./model";`] : []), body].join("\n");
}

async function open(sample: UsageSample) {
  const { model, options, dialect, version } = sample;
  const address = dialect ? `type: "${dialect}"` : `type: "better-sqlite3", database: ":memory:"`;
  const dir = tempProject({
    ...(version && { "package.json": JSON.stringify({ name: "fixture", dependencies: { typeorm: version } }) }),
    "model.ts": withImports(model),
    "service.ts": fileOf(sample),
    "data-source.ts": `import { DataSource } from "typeorm";
      export default new DataSource({ ${address}, entities: [__dirname + "/*.ts"], ...${JSON.stringify(options ?? {})} });`,
    ...sample.files,
  });
  const workspace = await openWorkspace(dir);
  const server = dialect && (await serverDatabase(dialect));

  async function outcome(version: TypeormVersion, typeCheck: boolean) {
    await server?.empty();
    const given = { synchronize: true, ...server?.options, ...options };
    const verdict = await realTypeorm(dir, version, given, { files: ["model.ts", "service.ts"], typeCheck });
    expect([...verdict.typeErrors, verdict.error?.message ?? []].flat()).toEqual([]);
    const { dataSource, classes } = verdict;
    try {
      await classes.seed?.(dataSource);
      return String(JSON.stringify(await classes.run(dataSource)));
    } catch (error) {
      return `throws ${error.name}: ${error.message}`;
    } finally {
      if (dataSource.isInitialized) await dataSource.destroy();
    }
  }

  async function expectOutcome(expected: Outcome = /^(?!throws)/, typeCheck = false) {
    for (const [index, each] of (version ? [version] : typeormVersions).entries()) {
      const actual = await outcome(each, typeCheck && index === 0);
      if (typeof expected === "string") expect(actual, each).toBe(expected);
      else expect(actual, each).toMatch(expected);
    }
  }

  function findings() {
    expect(workspace.check().problems).toEqual([]);
    return findingsOf(workspace).filter(({ rule }) => rule !== "relation-nullability-mismatch");
  }
  return { workspace, expectOutcome, findings };
}

export function testQuietUsage(samples: Record<string, UsageSample & { gives?: Outcome }>) {
  test.for(Object.entries(samples))("accepts %s", async ([, sample], { skip }) => {
    if (sample.dialect && serverMissing(sample.dialect)) skip();
    const { findings, expectOutcome } = await open(sample);
    expect(findings().map(({ rule, message }) => `${rule}: ${message}`)).toEqual([]);
    await expectOutcome(sample.gives);
  });
}

export function testUsageMistakes(rule: string, mistakes: Record<string, UsageMistake>) {
  test.for(Object.entries(mistakes))("reports %s", async ([, mistake], { skip }) => {
    if (mistake.dialect && serverMissing(mistake.dialect)) skip();
    const { workspace, findings, expectOutcome } = await open(mistake);
    await expectOutcome(mistake.wrong);
    expect(findings().map(({ rule, text, severity }) => [rule, text, severity])).toEqual([
      [rule, mistake.marks, mistake.severity ?? "error"],
    ]);
    const [{ message, fixes }] = findings();
    if (mistake.message) expect(message).toMatch(mistake.message);
    expect(fixes.map(({ title }) => title)).toEqual(Object.keys(mistake.fixes));

    for (const fix of fixes) {
      const { text, undo } = saveEdits(workspace, workspace.editsFor(fix));
      expect(text).toContain(mistake.fixes[fix.title]);
      expect(findings().map(({ rule, message }) => `${rule}: ${message}`)).toEqual([]);
      await expectOutcome(mistake.right, true);
      undo();
    }
  });
}
