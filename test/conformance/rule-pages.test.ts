import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { ruleDocs } from "../../scripts/rule-docs.mjs";
import { rules } from "../../server/src/rules/rules";
import * as explanations from "../../server/src/workspace/explanations";
import { findingsOf, openWorkspace, tempProject } from "../support/project";
import { anyDatabase, isMissing } from "../support/sql-databases";

test("docs/rules.md and the schema's rule ids are what `npm run docs` writes", async () => {
  for (const [file, text] of Object.entries(await ruleDocs(explanations))) {
    expect(readFileSync(file, "utf8"), `${file} is stale. Run: npm run docs`).toBe(text);
  }
});

test("the build has a page for each rule, and for it alone", () => {
  for (const { id, summary } of rules) {
    const page = readFileSync(`dist/rules/${id}.entity-lens.md`, "utf8");
    expect(page.match(/^#+ .*/gm)).toEqual([`# ${id}`]);
    expect(page).toContain(summary);
    expect(page).toMatch(/Wrong:[^]*Right:/);
  }
});

function expectSafeFixing(workspace) {
  const ddl = () => workspace.units().map(({ id }) => workspace.ddl(id).text.replace(/^--.*/gm, "").trim());
  const before = ddl();
  for (const [file, text] of workspace.fixAll().texts) workspace.setDocument(file, text);
  expect(findingsOf(workspace).map(({ message }) => message)).toEqual([]);
  expect(ddl()).toEqual(before);
}

describe("the examples", () => {
  for (const { id, page, orm = "typeorm" } of rules) {
    const [packageName, newest] = { typeorm: ["typeorm", "1.1.4"], "mikro-orm": ["@mikro-orm/core", "7.2.5"] }[orm];
    const { dialect = "sqlite", ormVersion = newest, sql, compilerOptions } = page.given ?? {};
    const kind = dialect === "mysql" ? "mariadb" : dialect;
    test.skipIf(sql && isMissing(kind))(`of ${id} for ${orm}`, async () => {
      const defaults = { strict: true, target: "ES2021", experimentalDecorators: true, emitDecoratorMetadata: true };
      async function findingsIn(example, migration = "") {
        const url = sql && (await anyDatabase(kind, sql + migration)).url;
        const dir = tempProject({
          "package.json": JSON.stringify({ name: "example", dependencies: { [packageName]: ormVersion } }),
          "tsconfig.json": JSON.stringify({ compilerOptions: { ...defaults, ...compilerOptions } }),
          "src/example.ts": example,
        });
        const workspace = await openWorkspace(dir, { overrides: { dialect, url } });
        const { entities, problems } = workspace.check();
        expect(problems.filter(({ code }) => url || code !== "db-unavailable")).toEqual([]);
        expect(entities).toBeGreaterThan(0);
        const findings = findingsOf(workspace);
        if (findings.some(({ fixes }) => fixes.some(({ safe }) => safe))) expectSafeFixing(workspace);
        return findings;
      }
      expect([...new Set((await findingsIn(page.wrong)).map(({ rule }) => rule))]).toEqual([id]);
      expect((await findingsIn(page.right, page.migration)).map(({ rule, message }) => `${rule}: ${message}`)).toEqual(
        [],
      );
    });
  }
});
