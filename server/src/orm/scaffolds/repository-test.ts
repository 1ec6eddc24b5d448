/** The parts of a repository's test that are alike in every ORM. */
import { relationsOf, type Entity, type Property, type RelationProperty } from "../../model/entity";
import { refKey } from "../../model/facts";
import { ifKnown, type Maybe } from "../../model/unknown";
import { printAccess } from "../../source/edits/print";
import type { TestRequest } from "../scaffolder";
import type { Scaffolding } from "./context";
import { newFile, type NewFile } from "./new-file";
import { entriesOf } from "./repository";
import { read, type Row } from "./rows";

const addressVariable = "TEST_DATABASE";
const runnerWords = ["describe", "it", "expect", "before", "after", "beforeAll", "afterAll"];
export const inTest = "\t\t\t";

type Equal = (actual: string, expected: string) => string[];

export function equality({ runner }: TestRequest, file: NewFile): Equal {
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

/** The ORM maps them, but the compiler keeps a test from naming them. */
function hiddenPaths({ properties }: Entity, { textOf }: TestRequest): string[] {
  return properties.flatMap(({ path, member, embeddedIn }) => {
    const isHidden = [member, ...embeddedIn.map((each) => each.member)].some(({ at, nameAt }) =>
      /\b(private|protected)\s+(\w+\s+)*$/.test(textOf(at.file)?.slice(at.start, nameAt.start) ?? ""),
    );
    return isHidden ? [path] : [];
  });
}

/** `locals` are the names that the test declares. */
export function testFile(request: TestRequest, locals: string[]): NewFile {
  const file = newFile(request, request.runner.module === "global" ? [...locals, ...runnerWords] : locals);
  // The runner's names are taken first, so that it is an entity that is renamed.
  for (const name of ["describe", "it", request.runner.before, request.runner.after])
    fromRunner(file, request.runner.module, name);
  return file;
}

/** Declares `address`. `what` is a path or a URL. */
export function addressLines(file: NewFile, what: string): { lines: string[]; advice: string } {
  const advice = `Set ${addressVariable} to the ${what} of a database that has the tables.`;
  const lines = [
    `const address = process.env.${addressVariable};`,
    "if (!address) {",
    ...file.list("\tthrow new Error(", [file.text(advice)], ");"),
    "}",
    "",
  ];
  return { lines, advice };
}

/** A row's values as an object literal between `open` and `close`. */
export function valueLines(
  row: Row,
  request: TestRequest,
  file: NewFile,
  indent: string,
  open: string,
  close: string,
): string[] {
  const { entity, values, missing } = row;
  const hidden = hiddenPaths(entity, request);
  const cast = values.some(([path]) => hidden.includes(path)) ? " as object" : "";
  const entries = [
    ...entriesOf(file, values).map((entry) => `${indent}\t${entry},`),
    ...missing.map((path) => `${indent}\t// TODO: ${JSON.stringify(path).slice(1, -1)} needs a value.`),
  ];
  return entries.length > 0
    ? [`${indent}${open}{`, ...entries, `${indent}}${cast}${close}`]
    : [`${indent}${open}{}${close}`];
}

export interface Checks {
  keyOf(entity: Entity): Property[];
  isGenerated(key: Property): boolean;
  /** The call that counts rows, up to its conditions. */
  count(): string;
  /** Whether a condition on a relation may be the related entity itself. */
  takesEntities: boolean;
}

export function checking(row: Row, request: TestRequest, file: NewFile, how: Checks): string[] {
  const { entity } = row;
  const equal = equality(request, file);
  const hidden = hiddenPaths(entity, request);
  const found = (path: string): string =>
    `found${path
      .split(".")
      .map((name) => `?.${printAccess(file, [name]).replace(/^\./, "")}`)
      .join("")}`;
  const generated = how
    .keyOf(entity)
    .filter(how.isGenerated)
    .map(({ path }) => path);
  const compared = [...new Set([...generated, ...row.stable])].filter((path) => !hidden.includes(path));
  const keyValues = (each: Row, prefix = ""): [string, string][] =>
    how.keyOf(each.entity).map(({ path }) => [prefix + path, read(file, each, path)]);
  const parents = row.parents.filter(({ path }) => !hidden.includes(path));
  const parentValues = ({ path, row: parent }: Row["parents"][0]): [string, string][] =>
    how.takesEntities ? [[path, parent.variable]] : keyValues(parent, `${path}.`);
  const where = [...keyValues(row), ...parents.flatMap(parentValues)];
  const count = (): string => `${inTest}const linked = await ${how.count()}, {`;
  const key = keyValues(row).map(([, code]) => code);
  return [
    ...file.list(`${inTest}const found = await repository.findById(`, key, ");"),
    "",
    ...(compared.length > 0 ? [] : equal("found !== null", "true")),
    ...compared.flatMap((path) => equal(found(path), read(file, row, path))),
    ...(parents.length > 0 ? [...file.list(count(), entriesOf(file, where), "});"), ...equal("linked", "1")] : []),
  ];
}

export interface Suite {
  /** What the two hooks do. */
  before: string[];
  after: string[];
  /** What comes before the `try`, what is in it, and its `finally`. */
  begin: string[];
  body: string[];
  end: string;
}

export function suiteLines({ entity, repository, runner }: TestRequest, file: NewFile, suite: Suite): string[] {
  const [describe, it, before, after] = ["describe", "it", runner.before, runner.after].map((name) =>
    fromRunner(file, runner.module, name),
  );
  const hook = (name: string, lines: string[]): string[] => [
    `\t${name}(async () => {`,
    ...lines.map((line) => `\t\t${line}`),
    "\t});",
    "",
  ];
  return [
    `${describe}(${file.text(repository.name)}, () => {`,
    ...hook(before!, suite.before),
    ...hook(after!, suite.after),
    `\t${it}(${file.text(entity.kind === "view" ? "reads the view" : "reads back what it saved")}, async () => {`,
    "\t\t// Rolled back at the end, so that no row stays.",
    ...suite.begin.map((line) => `\t\t${line}`),
    "\t\ttry {",
    ...suite.body,
    "\t\t} finally {",
    inTest + suite.end,
    "\t\t}",
    "\t});",
    "});",
  ];
}

/** `others` are about the database that the test uses. */
export function notesOn(rows: Row[], others: string[]): string[] {
  const missing = rows.flatMap((row) => row.missing.map((path) => `${row.entity.name}.${path}`));
  const checked = rows.filter((row) => row.entity.constraints.some(({ kind }) => kind === "check"));
  const names = (list: string[]): string => [...new Set(list)].join(", ");
  return [
    ...(missing.length > 0 ? [`The test needs a value from you for ${names(missing)}.`] : []),
    ...others,
    ...(checked.length > 0
      ? [`The test's values may not pass the checks of ${names(checked.map((row) => row.entity.name))}.`]
      : []),
  ];
}

/** An ORM refuses an entity without all those that its relations lead to. */
export function reachableFrom(
  entity: Entity,
  { unit }: Scaffolding,
  resolve: (written: RelationProperty["target"]) => Maybe<Entity>,
): Entity[] {
  const found = new Map([[refKey(entity.ref), entity]]);
  for (const each of found.values()) {
    const root = unit.rootOf(each);
    const targets = [
      ...relationsOf(each).map(({ target }) => target),
      ...each.constraints.flatMap(({ references }) => references?.target ?? []),
    ];
    const others = targets.flatMap((target) => ifKnown(resolve(target)) ?? []);
    for (const other of [root, ...unit.childrenOf(root), ...others]) found.set(refKey(other.ref), other);
  }
  return [...found.values()];
}
