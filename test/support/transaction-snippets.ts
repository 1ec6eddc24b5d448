/** Many snippets in one project, for the analysis alone. `⟦…⟧` marks each finding that the rule must give. */
import ts from "typescript";
import { expect } from "vitest";
import { applyEdits } from "./edits";
import { findingsOf, openWorkspace, tempProject } from "./project";
import { entity, withImports } from "./entities";

/** The code, or the code and what its first fix leaves, with `""` for no fix. */
type Snippet = string | [code: string, fixed: string];

const head = `import { DataSource, EntityManager, QueryRunner, Repository } from "typeorm";
import { InjectDataSource, InjectRepository } from "@nestjs/typeorm";
import { Dog, Toy } from "./model";
`;
const model =
  entity("Dog", "@Column() name!: string;") + entity("Toy").replace("class Toy", "class Toy extends BaseEntity");

function fileOf(code: string) {
  const body = code.replaceAll("\n", "\n  ");
  return (
    head + (/^(export|import|@)/.test(code) ? code : `export async function f(db: DataSource, x: any) {\n  ${body}\n}`)
  );
}

export async function expectSnippets(rule: string, snippets: Snippet[], { type = "postgres", files = {} } = {}) {
  const cases = snippets.map((snippet, index) => {
    const [code, fixed] = typeof snippet === "string" ? [snippet] : snippet;
    return { name: `case${index}.ts`, marked: fileOf(code), fixed };
  });
  const dir = tempProject({
    "model.ts": `import { BaseEntity } from "typeorm";\n${withImports(model)}`,
    "data-source.ts": `import { DataSource } from "typeorm";
      export default new DataSource({ type: "${type}", entities: [__dirname + "/model.ts"] });`,
    ...Object.fromEntries(cases.map(({ name, marked }) => [name, marked.replace(/[⟦⟧]/g, "")])),
    ...files,
  });
  const workspace = await openWorkspace(dir);
  const found = (file: string) => findingsOf(workspace).filter((each) => each.rule === rule && each.at.file === file);
  expect(workspace.check().problems.filter(({ code }) => code !== "db-unavailable")).toEqual([]);

  for (const { name, marked, fixed } of cases) {
    const file = `${dir}/${name}`;
    const findings = found(file);
    const mark = (text: string, { at }) =>
      `${text.slice(0, at.start)}⟦${text.slice(at.start, at.end)}⟧${text.slice(at.end)}`;
    expect.soft(findings.reduceRight(mark, workspace.textOf(file)!)).toBe(marked);
    const fix = findings[0]?.fixes[0];
    if (fixed === "") expect.soft(fix, marked).toBeUndefined();
    else if (findings[0]) expect.soft(fix, marked).toBeDefined();
    if (!fix) continue;

    const texts = Object.entries(applyEdits(workspace.editsFor(fix), (each) => workspace.textOf(each)));
    if (fixed) expect.soft(texts.map(([, text]) => text.replace(/^ {2}/gm, "")).join("\n")).toContain(fixed);
    for (const [changed, text] of texts) {
      expect.soft(ts.transpileModule(text, { reportDiagnostics: true }).diagnostics?.length, text).toBe(0);
      workspace.setDocument(changed, text);
    }
    expect.soft(found(file).length, marked).toBeLessThan(findings.length);
    for (const [changed] of texts) workspace.setDocument(changed, undefined);
  }
  return workspace;
}
