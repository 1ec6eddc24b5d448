import type { Entity } from "../../../model/entity";
import { printAccess } from "../../../source/edits/print";
import type { TestRequest } from "../../scaffolder";
import type { ScaffoldContext } from "./context";
import { newFile, type NewFile } from "./new-file";
import { entriesOf, keyColumns } from "./repository";
import { read, rowsFor, type Row } from "./rows";
import { testDataSource } from "./test-data-source";

const locals = ["address", "database", "runner", "manager", "repository", "saved", "found", "linked"];
const runnerWords = ["describe", "it", "expect", "before", "after", "beforeAll", "afterAll"];
const inTest = "\t\t\t";

type Equal = (actual: string, expected: string) => string[];

function equality({ runner }: TestRequest, file: NewFile): Equal {
  return (actual, expected) => {
    if (!runner.hasExpect) {
      const assert = file.nameOf({ module: "node:assert", name: "deepStrictEqual" }, "value");
      return file.list(`${inTest}${assert}(`, [actual, expected], ");");
    }
    return file.list(`${inTest}${fromRunner(file, runner.module, "expect")}(${actual}).toEqual(`, [expected], ");");
  };
}

function fromRunner(file: NewFile, module: string, name: string): string {
  return file.nameOf({ module, name }, "value");
}

/** TypeORM maps them, but the compiler keeps a test from naming them. */
function hiddenPaths({ properties }: Entity, { textOf }: TestRequest): string[] {
  return properties.flatMap(({ path, member, embeddedIn }) => {
    const isHidden = [member, ...embeddedIn.map((each) => each.member)].some(({ at, nameAt }) =>
      /\b(private|protected)\s+(\w+\s+)*$/.test(textOf(at.file)?.slice(at.start, nameAt.start) ?? ""),
    );
    return isHidden ? [path] : [];
  });
}

function saving(row: Row, isSubject: boolean, request: TestRequest, file: NewFile): string[] {
  const { entity, variable, values, missing } = row;
  const hidden = hiddenPaths(entity, request);
  const cast = values.some(([path]) => hidden.includes(path)) ? " as object" : "";
  const indent = isSubject ? inTest : `${inTest}\t`;
  const entries = [
    ...entriesOf(file, values).map((entry) => `${indent}\t${entry},`),
    ...missing.map((path) => `${indent}\t// TODO: ${JSON.stringify(path).slice(1, -1)} needs a value.`),
  ];
  const call = (open: string, close: string): string[] =>
    entries.length > 0
      ? [`${indent}${open}{`, ...entries, `${indent}}${cast}${close}`]
      : [`${indent}${open}{}${close}`];
  if (isSubject) return call(`const ${variable} = await repository.save(`, ");");
  const type = file.nameOf(entity.ref, "value");
  const start = `${inTest}const ${variable} = await manager.save(`;
  if (entries.length === 0) return file.list(start, [`manager.create(${type})`], ");");
  return [start, ...call(`manager.create(${type}, `, "),"), `${inTest});`];
}

function checking(row: Row, request: TestRequest, file: NewFile): string[] {
  const { entity } = row;
  const equal = equality(request, file);
  const keyOf = (each: Row): string[] => keyColumns(each.entity).map(({ path }) => path);
  const hidden = hiddenPaths(entity, request);
  const found = (path: string): string =>
    `found${path
      .split(".")
      .map((name) => `?.${printAccess(file, [name]).replace(/^\./, "")}`)
      .join("")}`;
  const generated = keyColumns(entity).flatMap(({ path, generation }) => (generation ? path : []));
  const compared = [...generated, ...row.stable].filter((path) => !hidden.includes(path));
  const keyValues = (each: Row, prefix = ""): [string, string][] =>
    keyOf(each).map((path) => [prefix + path, read(file, each, path)]);
  const parents = row.parents.filter(({ path }) => !hidden.includes(path));
  const where = [...keyValues(row), ...parents.flatMap((parent) => keyValues(parent.row, `${parent.path}.`))];
  const count = (): string => `${inTest}const linked = await manager.countBy(${file.nameOf(entity.ref, "value")}, {`;
  const key = keyValues(row).map(([, code]) => code);
  return [
    ...file.list(`${inTest}const found = await repository.findById(`, key, ");"),
    "",
    ...(compared.length > 0 ? [] : equal("found !== null", "true")),
    ...compared.flatMap((path) => equal(found(path), read(file, row, path))),
    ...(parents.length > 0 ? [...file.list(count(), entriesOf(file, where), "});"), ...equal("linked", "1")] : []),
  ];
}

export function repositoryTest(request: TestRequest, context: ScaffoldContext): { text: string; notes: string[] } {
  const { entity, repository, runner } = request;
  const file = newFile(request, runner.module === "global" ? [...locals, ...runnerWords] : locals);
  const [describe, it, before, after] = ["describe", "it", runner.before, runner.after].map((name) =>
    fromRunner(file, runner.module, name),
  );
  const dataSource = testDataSource(entity, file, context);
  const rows = entity.kind === "view" ? [] : rowsFor(entity, file, context);
  const subject = rows.at(-1);
  const body = subject
    ? [...rows.flatMap((row) => saving(row, row === subject, request, file)), ...checking(subject, request, file)]
    : [
        `${inTest}const found = await repository.find({ take: 1 });`,
        "",
        ...equality(request, file)("found.length <= 1", "true"),
      ];
  const text = file.finish([
    ...dataSource.lines,
    "",
    `${describe}(${file.text(repository.name)}, () => {`,
    `\t${before}(async () => {`,
    "\t\tawait database.initialize();",
    "\t});",
    "",
    `\t${after}(async () => {`,
    "\t\tif (database.isInitialized) await database.destroy();",
    "\t});",
    "",
    `\t${it}(${file.text(subject ? "reads back what it saved" : "reads the view")}, async () => {`,
    "\t\t// Rolled back at the end, so that no row stays.",
    "\t\tconst runner = database.createQueryRunner();",
    "\t\tawait runner.startTransaction();",
    "\t\ttry {",
    `${inTest}const { manager } = runner;`,
    ...file.list(`${inTest}const repository = new ${file.nameOf(repository, "value")}(`, ["manager"], ");"),
    "",
    ...body,
    "\t\t} finally {",
    `${inTest}await runner.rollbackTransaction().finally(() => runner.release());`,
    "\t\t}",
    "\t});",
    "});",
  ]);
  const missing = rows.flatMap((row) => row.missing.map((path) => `${row.entity.name}.${path}`));
  const checked = rows.filter((row) => row.entity.constraints.some(({ kind }) => kind === "check"));
  const names = (list: string[]): string => [...new Set(list)].join(", ");
  const notes = [
    ...(missing.length > 0 ? [`The test needs a value from you for ${names(missing)}.`] : []),
    ...dataSource.notes,
    ...(checked.length > 0
      ? [`The test's values may not pass the checks of ${names(checked.map((row) => row.entity.name))}.`]
      : []),
  ];
  return { text, notes };
}
