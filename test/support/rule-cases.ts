/** Holds a rule to the real TypeORM: trouble before each fix, none after, and none where the rule is quiet. */
import type { DataSource } from "typeorm";
import { expect, test } from "vitest";
import { saveEdits } from "./edits";
import { withImports } from "./entities";
import { serverDatabase } from "./live";
import { findingsOf, openWorkspace, tempProject } from "./project";
import { loadFailures, pendingStatements, realTypeorm, typeormVersions } from "./real-typeorm";
import type { TypeormVersion, Verdict } from "./real-typeorm";
import { serverMissing, type ServerKind } from "./servers";
import { runSql } from "./sqlite";

export interface Sample {
  /** One file, or several by name. The TypeORM decorators that a file uses are imported for it. */
  code: string | Record<string, string>;
  /** The database. Without it, TypeORM creates the schema and we check with no connection. */
  sql?: string;
  /** More options for the data source. */
  options?: Record<string, unknown>;
  /** The classes that the data source lists, if not all. */
  entities?: string[];
  /** Runs on a throwaway server instead of SQLite. TypeORM creates the schema, so it does not go with `sql`. */
  dialect?: ServerKind;
  /** The one version that the project has and is judged by. Without it, both judge a project that has the newest. */
  version?: TypeormVersion;
  /** More files, as they are: a `tsconfig.json`, say. */
  files?: Record<string, string>;
  /** Uses the started data source. What it returns or throws is trouble, and so must be nothing in sound code. */
  probe?: (dataSource: DataSource, classes: Verdict["classes"]) => Promise<string | false | undefined | void>;
  /** Counts what a second sync would run as trouble, each statement as `pending: ALTER …`. */
  mustSettle?: boolean;
}

export interface Mistake extends Sample {
  /** The text that the one finding marks. */
  marks: string;
  severity?: string;
  message?: string | RegExp;
  /** The trouble: what TypeORM throws, or what `probe` or `mustSettle` shows. Absent where there is none. */
  throws?: RegExp;
  /** Every fix in order, each with code that it must leave. */
  fixes: Record<string, string>;
}

async function troubleInUse({ dataSource, classes }: Verdict, { probe, mustSettle }: Sample) {
  const pending = mustSettle ? await pendingStatements(dataSource!) : [];
  const failures = await loadFailures(dataSource!);
  const probed = await probe?.(dataSource!, classes).catch((error) => error.message);
  await dataSource!.destroy();
  return [...failures, ...pending.map((statement) => `pending: ${statement}`), ...(probed ? [probed] : [])];
}

async function open(sample: Sample) {
  const { code, sql, options, entities, dialect, version } = sample;
  const sources = Object.entries(typeof code === "string" ? { "model.ts": code } : code);
  const listed = entities ? `[${entities.join(", ")}]` : `[__dirname + "/*.ts"]`;
  const address = dialect ? `type: "${dialect}"` : `type: "better-sqlite3", database: "${sql ? "app.db" : ":memory:"}"`;
  const dir = tempProject({
    ...(version && { "package.json": JSON.stringify({ name: "fixture", dependencies: { typeorm: version } }) }),
    ...sample.files,
    ...Object.fromEntries(sources.map(([name, text]) => [name, withImports(text)])),
    "data-source.ts": `import { DataSource } from "typeorm";
      ${entities ? `import { ${entities.join(", ")} } from "./model";` : ""}
      export default new DataSource({
        ${address}, entities: ${listed}, ...${JSON.stringify(options ?? {})}
      });`,
  });
  if (sql) runSql(`${dir}/app.db`, sql);
  const workspace = await openWorkspace(dir);
  const server = dialect && (await serverDatabase(dialect));

  async function trouble(version, typeCheck = false) {
    const database = sql ? { database: `${dir}/app.db` } : { synchronize: true, ...server?.options };
    await server?.empty();
    const files = sources.map(([name]) => name);
    // A fix may have added to the list.
    const list = entities && /entities: \[(.*?)\]/.exec(workspace.textOf(`${dir}/data-source.ts`)!)![1].split(", ");
    const verdict = await realTypeorm(dir, version, { ...database, ...options }, { files, entities: list, typeCheck });
    return [...verdict.typeErrors, ...(verdict.error ? [verdict.error.message] : await troubleInUse(verdict, sample))];
  }
  return { workspace, trouble, versions: version ? [version] : typeormVersions };
}

/** The tables of these samples are sketches, with the right names and little else. */
const beyondNames = /^db-(definition-differs|column-unmapped|constraint-name-differs)$/;
/** Nor do samples trouble to write `| null` on their relations, unless that is what they are about. */
const findingsIn = (workspace, about?: string) =>
  findingsOf(workspace).filter(
    ({ rule }) => !beyondNames.test(rule) && (rule !== "relation-nullability-mismatch" || rule === about),
  );

async function expectSound({ workspace, trouble, versions }: Awaited<ReturnType<typeof open>>, typeCheck: boolean) {
  expect(findingsIn(workspace).map(({ message }) => message)).toEqual([]);
  expect(workspace.check().problems).toEqual([]);
  for (const version of versions) expect(await trouble(version, typeCheck), version).toEqual([]);
}

export function testQuiet(samples: Record<string, Sample | string>) {
  test.for(Object.entries(samples))("accepts %s", async ([, given], { skip }) => {
    const sample: Sample = typeof given === "string" ? { code: given } : given;
    if (sample.dialect && serverMissing(sample.dialect)) skip();
    const project = await open(sample);
    expect(project.workspace.check().entities).toBeGreaterThan(0);
    await expectSound(project, false);
  });
}

export function testMistakes(rule: string, mistakes: Record<string, Mistake>) {
  test.for(Object.entries(mistakes))("reports %s", async ([, mistake], { skip }) => {
    if (mistake.dialect && serverMissing(mistake.dialect)) skip();
    const project = await open(mistake);
    const { workspace } = project;
    for (const version of project.versions)
      expect((await project.trouble(version)).join("\n"), version).toMatch(mistake.throws ?? /^$/);

    const findings = findingsIn(workspace, rule);
    expect(workspace.check().problems).toEqual([]);
    expect(findings.map(({ rule, text, severity }) => [rule, text, severity])).toEqual([
      [rule, mistake.marks, mistake.severity ?? "error"],
    ]);
    const [{ message, fixes }] = findings;
    if (mistake.message) expect(message).toMatch(mistake.message);
    expect(fixes.map(({ title }) => title)).toEqual(Object.keys(mistake.fixes));

    for (const fix of fixes) {
      const { text, undo } = saveEdits(workspace, workspace.editsFor(fix));
      expect(text).toContain(mistake.fixes[fix.title]);
      expect(findingsIn(workspace, rule).filter((finding) => finding.rule === rule)).toEqual([]);
      await expectSound(project, true);
      undo();
    }
  });
}
