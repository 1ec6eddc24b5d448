import { ts } from "ts-morph";
import { expect } from "vitest";
import { saveEdits } from "../../support/edits";
import { findingsOf, openWorkspace, tempProject } from "../../support/project";
import { loadFailures, pendingStatements, realTypeorm, type TypeormVersion } from "../../support/real-typeorm";

/** A project whose entities are in `model.ts`. `mark` finds a place by the text around a `|`, or between two. */
export async function openEditing(dir: string, files: Record<string, string>) {
  const workspace = await openWorkspace(dir, { overrides: { dialect: "sqlite" } });
  const file = `${dir}/model.ts`;
  const text = (name = "model.ts") => workspace.textOf(`${dir}/${name}`)!;

  function mark(marked: string) {
    const [before, within, after] = marked.split("|");
    const found = text().indexOf(marked.replaceAll("|", ""));
    expect(found, marked).toBeGreaterThan(-1);
    const start = found + before.length;
    return { file, start, end: after === undefined ? start : start + within.length };
  }

  function apply(edits) {
    saveEdits(
      workspace,
      edits.toSorted((a, b) => b.at.end - a.at.end),
    );
  }

  /** What an editor gets from TypeScript. The ORM's types are not at hand, so no callback is followed. */
  function compilerRename({ file, start }, text: string) {
    const service = ts.createLanguageService({
      getCompilationSettings: () => ({ noLib: true, types: [], experimentalDecorators: true }),
      getScriptFileNames: () => Object.keys(files).map((name) => `${dir}/${name}`),
      getScriptVersion: () => "1",
      getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(workspace.textOf(path) ?? ""),
      getCurrentDirectory: () => dir,
      getDefaultLibFileName: () => "lib.d.ts",
      readFile: workspace.textOf,
      fileExists: (path) => workspace.textOf(path) !== undefined,
    });
    return service.findRenameLocations(file, start, false, false, {})!.map(({ fileName, textSpan }) => ({
      at: { file: fileName, start: textSpan.start, end: textSpan.start + textSpan.length },
      text,
    }));
  }

  return { dir, workspace, navigation: workspace.navigation, text, mark, apply, compilerRename };
}

export async function openModel(files: Record<string, string>, version: TypeormVersion = "1.1.4") {
  const dir = tempProject({
    "package.json": JSON.stringify({ name: "fixture", dependencies: { typeorm: version } }),
    ...files,
  });
  const editing = await openEditing(dir, files);
  const { workspace } = editing;
  const database = `${dir}/app.db`;
  async function createSchema() {
    const { error, dataSource } = await realTypeorm(dir, version, { database, synchronize: true });
    expect(error).toBeUndefined();
    expect(await pendingStatements(dataSource!)).toEqual([]);
    await dataSource!.destroy();
  }

  /** Against the schema that `createSchema` made. */
  async function expectSameSchema() {
    const { error, typeErrors, dataSource } = await realTypeorm(dir, version, { database }, { typeCheck: true });
    expect([error, ...typeErrors]).toEqual([undefined]);
    expect(await pendingStatements(dataSource!)).toEqual([]);
    expect(await loadFailures(dataSource!)).toEqual([]);
    expect(findingsOf(workspace).filter(({ severity }) => severity === "error")).toEqual([]);
  }

  return { ...editing, createSchema, expectSameSchema };
}
