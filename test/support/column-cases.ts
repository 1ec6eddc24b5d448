/**
 * As `rule-cases.ts`, for mistakes that fit in one class. All cases for a database share one project, and all that
 * must be sound share one data source, which is what keeps a hundred of them cheap.
 */
import { createRequire } from "node:module";
import { basename } from "node:path";
import { compileFunction } from "node:vm";
import { expect, test } from "vitest";
import { aliased, compile } from "./compile";
import { applyEdits } from "./edits";
import { databaseWith } from "./live";
import { findingsOf, openWorkspace, tempProject, writeFiles } from "./project";
import { packages, pendingStatements, typeormVersions } from "./real-typeorm";
import { id, withImports } from "./entities";
import { type ServerKind } from "./servers";
import { isMissing } from "./sql-databases";
import { SqliteDriver } from "./sqlite";

const require = createRequire(import.meta.url);

export interface ColumnSample {
  /** The members of an entity, besides its `id`. In all code, `$` stands for the name of the entity and its table. */
  body: string;
  /** Code before the entity. */
  above?: string;
}

export interface ColumnMistake extends ColumnSample {
  /** `severity rule: marked text` */
  finding: string;
  /** What is thrown, `pending: …` for a second sync, `twice: …` for a repeat in a migration, or `loads …`. */
  trouble: RegExp;
  /** Saved as `x`, which must load as a value that its type allows. `"default"` saves nothing. */
  saves?: unknown;
  /** Every fix in order, with code that it must leave. */
  fixes: Record<string, string>;
}

type Dialect = ServerKind | "sqlite";

function fileFor(name: string, { body, above = "" }: ColumnSample) {
  const code = `${above}\n@Entity()\nexport class $ {\n  ${body.includes("@Primary") ? "" : id}\n  ${body}\n}\n`;
  return withImports(code.replaceAll("$", name));
}

async function openDatabase(dialect: Dialect) {
  if (dialect === "sqlite") return { type: "better-sqlite3", database: ":memory:", driver: SqliteDriver };
  return (await databaseWith(dialect)).typeormOptions;
}

/** Whether the type that is written for `x` allows a value. */
function allows(source: string, value: unknown) {
  const type = /\bx[!?]: ([^;]*);/.exec(source)![1];
  if (Array.isArray(value)) return type.includes(`${typeof value[0]}[]`);
  if (value instanceof Date && Number.isNaN(value.getTime())) return false;
  return type.split(" | ").includes(value === null ? "null" : value instanceof Date ? "Date" : typeof value);
}

interface Subject {
  name: string;
  source: string;
  saves?: unknown;
}

async function troubleOf(subjects: Subject[], outputs: Map<string, string>, version, options) {
  const typeorm = require(packages[version]);
  const load = (specifier) => require(aliased(specifier, { typeorm: packages[version] }));
  const classes = {};
  let dataSource;
  delete globalThis.typeormMetadataArgsStorage;
  try {
    for (const { name } of subjects) compileFunction(outputs.get(`${name}.ts`)!, ["exports", "require"])(classes, load);
    const entities = Object.values(classes).filter((each) => typeof each === "function");
    dataSource = await new typeorm.DataSource({ ...options, entities }).initialize();
    const creations = (await pendingStatements(dataSource)).flatMap((sql) => /^CREATE TYPE \S+/.exec(sql) ?? []);
    const trouble = creations.filter((sql, i) => creations.indexOf(sql) < i).map((sql) => `twice: ${sql}`);
    await dataSource.synchronize();
    trouble.push(...(await pendingStatements(dataSource)).map((sql) => `pending: ${sql}`));
    for (const { name, source, saves } of subjects.filter((each) => each.saves !== undefined)) {
      const repository = dataSource.getRepository(name);
      await repository.insert(saves === "default" ? {} : { x: saves });
      const [{ x }] = await repository.find();
      if (!allows(source, x)) trouble.push(`${name} loads ${typeof x} ${x}`);
    }
    return trouble;
  } catch (error) {
    return [String(error)];
  } finally {
    if (dataSource?.isInitialized) await dataSource.destroy();
  }
}

export function testColumns(
  title: string,
  dialect: Dialect,
  mistakes: ColumnMistake[],
  quiet: (ColumnSample | string)[],
  files: Record<string, string> = {},
) {
  test.skipIf(isMissing(dialect))(title, { timeout: 240_000 }, async () => {
    const subject = (name: string, sample) => ({ name, source: fileFor(name, sample), saves: sample.saves });
    const filesOf = (subjects: Subject[]) => Object.fromEntries(subjects.map((s) => [`${s.name}.ts`, s.source]));
    const wrong = mistakes.map((mistake, i) => subject(`wrong${i}`, mistake));
    const sound = quiet.map((sample, i) =>
      subject(`quiet${i}`, typeof sample === "string" ? { body: sample } : sample),
    );
    const dir = tempProject({
      ...files,
      ...filesOf(wrong),
      "entity-lens.json": JSON.stringify({ units: [{ name: "main", include: ["*.ts"], dialect }] }),
    });
    const workspace = await openWorkspace(dir);
    const findingsIn = (name: string) => findingsOf(workspace).filter(({ at }) => basename(at.file) === `${name}.ts`);
    const described = (name: string) => findingsIn(name).map((each) => `${each.severity} ${each.rule}: ${each.text}`);

    mistakes.forEach(({ body, finding, fixes, saves }, i) => {
      const { name } = wrong[i];
      expect.soft(described(name), body).toEqual([finding.replaceAll("$", name)]);
      const offered = findingsIn(name)[0]?.fixes ?? [];
      expect
        .soft(
          offered.map(({ title }) => title.replaceAll(name, "$")),
          body,
        )
        .toEqual(Object.keys(fixes));
      offered.forEach((fix, j) => {
        const [text] = Object.values<string>(applyEdits(workspace.editsFor(fix), (file) => workspace.textOf(file)));
        expect.soft(text.replaceAll(name, "$")).toContain(Object.values(fixes)[j]);
        const source = text.replaceAll(name, `fixed${i}x${j}`);
        // A fix may settle the matter by ruling `null` out.
        const stillSaves = saves !== null || allows(source, null);
        sound.push({ name: `fixed${i}x${j}`, source, saves: stillSaves ? saves : undefined });
      });
    });
    writeFiles(dir, filesOf(sound));
    workspace.filesChanged(sound.map(({ name }) => `${dir}/${name}.ts`));
    for (const { name, source } of sound) expect.soft(described(name), source).toEqual([]);
    expect.soft(workspace.check().problems).toEqual([]);

    const compiled = compile(dir, { aliases: { typeorm: "typeorm" }, typeCheck: true });
    expect.soft(compiled.errors.filter((error) => !error.startsWith("wrong"))).toEqual([]);
    const outputs = new Map([...compiled.output].map(([file, code]) => [basename(file), code]));
    for (const version of typeormVersions) {
      const options = await openDatabase(dialect);
      for (const [i, { body, trouble }] of mistakes.entries()) {
        const found = await troubleOf([wrong[i]], outputs, version, options);
        expect.soft(found.join("\n"), `${version}: ${body}`).toMatch(trouble);
      }
      expect.soft(await troubleOf(sound, outputs, version, options), version).toEqual([]);
    }
  });
}
