/** A project beside a real database, on which fixes are made and then judged by the real TypeORM. */
import { expect } from "vitest";
import { applyEdits } from "../../support/edits";
import { withImports } from "../../support/entities";
import { findingsOfSketch, openWorkspace, tempProject, writeFiles } from "../../support/project";
import { loadFailures, pendingStatements, realTypeorm } from "../../support/real-typeorm";
import { anyDatabase } from "../../support/sql-databases";

/** The database is what TypeORM makes of `from`, or else of `code` if there is no `create`, and then runs `sql`. */
export async function bench(kind, { code, from = code, create = undefined, sql = "" }) {
  const database = await anyDatabase(kind);
  if (create === undefined) {
    const source = tempProject({ "model.ts": withImports(from) });
    const made = await realTypeorm(source, "1.1.4", { ...database.typeormOptions, synchronize: true });
    expect(made.error).toBeUndefined();
    await made.dataSource.destroy();
  }
  await database.run((create ?? "") + sql);
  const dir = tempProject({ "model.ts": withImports(code) });
  const file = `${dir}/model.ts`;
  const workspace = await openWorkspace(dir, { overrides: { url: database.url } });

  function write(text) {
    writeFiles(dir, { "model.ts": text });
    workspace.filesChanged([file]);
  }
  const text = () => workspace.textOf(file);
  const apply = (edits) => write(applyEdits(edits, workspace.textOf)[file] ?? text());
  function findings() {
    expect(workspace.check().problems).toEqual([]);
    return findingsOfSketch(workspace);
  }
  const plan = (name) => workspace.updateEntity({ unit: workspace.units()[0].id, file, name });

  return {
    text,
    write,
    findings,
    plan,
    messages: () => findings().map(({ message }) => message),
    titles: () => findings().flatMap(({ fixes }) => fixes.map(({ title }) => title)),

    /** Makes one fix, which must mend its finding and bring no other. */
    fix(title = /./) {
      const before = findings();
      const finding = before.find(({ fixes }) => fixes.some((fix) => fix.title.match(title)));
      expect(finding, `a fix ${title} for\n${before.map(({ message }) => message).join("\n")}`).toBeDefined();
      const fix = finding.fixes.find((each) => each.title.match(title));
      apply(workspace.editsFor(fix));
      const others = before.filter((other) => other !== finding).map(({ message }) => message);
      const added = findings().filter(({ message }) => !others.includes(message));
      expect(
        added.map(({ message }) => message),
        `after "${fix.title}":\n${text()}`,
      ).toEqual([]);
    },

    /** Updates each entity, after which there must be nothing more to do. */
    update() {
      const names = workspace.units()[0].entities.map(({ name }) => name);
      const updates = names.map((name) => {
        const before = text();
        const update = plan(name);
        expect(text()).toBe(before);
        apply(update.edits);
        return update;
      });
      for (const name of names) expect(plan(name)).toMatchObject({ edits: [], done: [] });
      return { done: updates.flatMap(({ done }) => done), left: updates.flatMap(({ left }) => left) };
    },

    /** The code must compile, start and load. Gives what TypeORM would still change, and the data source. */
    async judge(version = "1.1.4") {
      const verdict = await realTypeorm(dir, version, database.typeormOptions, { typeCheck: true });
      const { typeErrors, error, dataSource } = verdict;
      expect([...typeErrors, ...(error ? [error.message] : await loadFailures(dataSource))], text()).toEqual([]);
      return { pending: await pendingStatements(dataSource), dataSource };
    },
  };
}

export async function expectSettled(project) {
  expect(project.messages(), project.text()).toEqual([]);
  expect((await project.judge()).pending, project.text()).toEqual([]);
}
