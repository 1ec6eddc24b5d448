/** A project whose database was made from other code, or by hand. */
import { expect } from "vitest";
import { findingsOfSketch, openWorkspace, tempProject } from "../../support/project";
import { realTypeorm, typeormVersions } from "../../support/real-typeorm";
import { withImports } from "../../support/entities";
import { anyDatabase } from "../../support/sql-databases";

export async function drifted(dialect, { code, before = "", sql = "", options = {}, version = typeormVersions[0] }) {
  const type = dialect === "sqlite" ? "better-sqlite3" : dialect;
  const dir = tempProject({
    "package.json": JSON.stringify({ dependencies: { typeorm: version } }),
    "model.ts": withImports(code),
    "data-source.ts": `import { DataSource } from "typeorm";
      export default new DataSource({ type: "${type}", entities: [__dirname + "/model.ts"], ...${JSON.stringify(options)} });`,
  });
  const { url, typeormOptions } = await anyDatabase(dialect, sql);

  async function startIn(folder, more) {
    const { dataSource, error } = await realTypeorm(
      folder,
      version,
      { ...typeormOptions, ...more },
      { files: ["model.ts"] },
    );
    expect(error).toBeUndefined();
    return dataSource!;
  }
  if (before) await (await startIn(tempProject({ "model.ts": withImports(before) }), { synchronize: true })).destroy();

  async function findingsNow() {
    const workspace = await openWorkspace(dir, { overrides: { url } });
    expect(workspace.connections()).toMatchObject([{ state: "connected" }]);
    expect(workspace.check().problems).toEqual([]);
    // Some cases set up these two on purpose.
    return findingsOfSketch(workspace).filter(({ rule }) => !/^(synchronize-enabled|duplicate-table-name)$/.test(rule));
  }
  return { findings: await findingsNow(), findingsNow, start: () => startIn(dir, options) };
}
