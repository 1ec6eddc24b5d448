/** Checks many snippets of code in one project, without running them. */
import { expect } from "vitest";
import { applyEdits } from "./edits";
import { petShop } from "./pet-shop";
import { findingsOf, openWorkspace, tempProject } from "./project";
import { withImports } from "./entities";

/** The body of a function. `«…»` marks each finding. In a pair, the second is code that the first fix must leave. */
type Snippet = string | [code: string, fixed: string];

interface Setting {
  version?: string;
  /** More entities. */
  model?: string;
  /** More options for the data source, as code. */
  options?: string;
  files?: Record<string, string>;
  /** That of every finding. */
  severity?: string;
}

const head = (names) => `import { DataSource, EntityManager, Repository } from "typeorm";
import { ${names.join(", ")} } from "./model";
interface Filter { id?: number; name?: string; chip: string | null; owner?: { id: number } }
declare function other(...values: unknown[]): any;
export async function run(db: DataSource, manager: EntityManager, dogs: Repository<Dog>, owners: Repository<Owner>,
  filter: Filter, flag: boolean, id: number, maybe?: number) {
`;

export async function expectMarks(rule: string, snippets: Snippet[], setting: Setting = {}) {
  const { version = "1.1.4", options = "", severity } = setting;
  const model = petShop + (setting.model ?? "");
  const start = head([...model.matchAll(/export (?:class|interface) (\w+)/g)].map(([, name]) => name));
  const cases = snippets.map((snippet) => (typeof snippet === "string" ? [snippet] : snippet));
  const dir = tempProject({
    "package.json": JSON.stringify({ name: "fixture", dependencies: { typeorm: version } }),
    "model.ts": withImports(model),
    "data-source.ts": `import { DataSource } from "typeorm";
      export default new DataSource({ type: "better-sqlite3", database: ":memory:", entities: [__dirname + "/model.ts"], ${options} });`,
    ...Object.fromEntries(cases.map(([code], index) => [`${index}.ts`, `${start}${code.replace(/[«»]/g, "")}\n}\n`])),
    ...setting.files,
  });
  const workspace = await openWorkspace(dir);
  expect(workspace.check().problems).toEqual([]);
  const findings = findingsOf(workspace).filter((finding) => finding.rule === rule && /\d\.ts$/.test(finding.at.file));
  const textOf = (file) => workspace.textOf(file);

  const actual = cases.map(([, fixed], index) => {
    const file = `${dir}/${index}.ts`;
    const own = findings.filter(({ at }) => at.file === file);
    const marked = own.reduceRight(
      (text, { at }) => `${text.slice(0, at.start)}«${text.slice(at.start, at.end)}»${text.slice(at.end)}`,
      textOf(file),
    );
    const code = marked.slice(start.length, -3);
    if (fixed === undefined) return [code];
    const fix = own[0]?.fixes[0];
    const result = fix ? Object.values(applyEdits(workspace.editsFor(fix), textOf)).join("\n") : "no fix";
    return [code, result.includes(fixed) ? fixed : result.slice(-code.length - 150)];
  });
  expect(actual).toEqual(cases);
  if (severity) expect([...new Set(findings.map((finding) => finding.severity))]).toEqual([severity]);
}
