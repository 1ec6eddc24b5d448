import { existsSync, readFileSync } from "node:fs";
import { relative } from "node:path";
import { onTestFinished } from "vitest";
import { createWorkspace } from "../../server/src/workspace/workspace";
import { applyEdits } from "./edits";
import { databaseWith } from "./live";
import { tempProject, writeFiles } from "./project";
import { runSql } from "./sqlite";

/** A project beside a database, into which entities are generated as the command line does it. */
export async function projectBeside(kind, sql, files = {}) {
  const dir = tempProject(files);
  const file = `${dir}/app.db`;
  const database =
    kind === "sqlite"
      ? { url: `sqlite:${file}`, typeormOptions: { database: file }, run: async (sql) => runSql(file, sql) }
      : await databaseWith(kind);
  await database.run(sql);
  const workspace = createWorkspace({ folders: [], trusted: true, overrides: { url: database.url } });
  onTestFinished(() => workspace.close());
  const read = (name) => (existsSync(`${dir}/${name}`) ? readFileSync(`${dir}/${name}`, "utf8") : undefined);

  async function generate({ out = "src/entities", ...request } = {}) {
    await workspace.refresh();
    const result = await workspace.generate({ outDir: `${dir}/${out}`, ...request });
    const texts = [
      ...result.files.map(({ path, text }) => [path, text]),
      ...Object.entries(applyEdits(result.edits, (path) => result.originals.get(path))),
    ].map(([path, text]) => [relative(dir, path).replaceAll("\\", "/"), text]);
    writeFiles(dir, Object.fromEntries(texts));
    return { ...result, written: texts.map(([name]) => name).sort() };
  }
  return { dir, database, workspace, read, generate, write: (files) => writeFiles(dir, files) };
}
