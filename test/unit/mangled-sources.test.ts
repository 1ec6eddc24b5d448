import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { rules } from "../../server/src/rules/rules";
import { chance, mangled, moreCases } from "../support/chance";
import { editedProject } from "../support/edited-project";
import { openWorkspace, tempProject } from "../support/project";
import { runSql } from "../support/sqlite";

const manifests = { typeorm: { typeorm: "1.1.4" }, "mikro-orm": { "@mikro-orm/core": "7.2.5" } };
const defaults = { strict: true, target: "ES2021", experimentalDecorators: true, emitDecoratorMetadata: true };

const models = "test/fixtures/models";
const fixtures = readdirSync(models, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".ts"))
  .sort()
  .map((name) => ({
    name,
    texts: [readFileSync(`${models}/${name}`, "utf8")],
    dialect: /^(postgres|mysql)/.exec(name)?.[0],
  }));
const examples = rules.map(({ id, orm, page }) => ({
  name: `${id} for ${orm ?? "any ORM"}`,
  texts: [page.wrong, page.right],
  orm,
  ...page.given,
}));

async function workspaceFor({ orm = "typeorm", ormVersion, compilerOptions, dialect = "sqlite", sql }) {
  const [[name, newest]] = Object.entries(manifests[orm]);
  const dir = tempProject({
    "package.json": JSON.stringify({ name: "example", dependencies: { [name]: ormVersion ?? newest } }),
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...defaults, ...compilerOptions } }),
    "example.ts": "",
  });
  const url = sql && dialect === "sqlite" ? `sqlite:${dir}/example.db` : undefined;
  if (url) runSql(`${dir}/example.db`, sql);
  return { file: `${dir}/example.ts`, workspace: await openWorkspace(dir, { overrides: { dialect, url } }) };
}

/** Asks what an editor asks after a keystroke, and gives what failed. */
function failuresOf(workspace, file, offsets) {
  const { information, navigation } = workspace;
  const { findings, problems } = workspace.check();
  const { length } = workspace.textOf(file);
  const edits = (findings.get(file) ?? []).flatMap(({ fixes }) => fixes.flatMap(workspace.editsFor));
  const places = [...(findings.get(file) ?? []), ...edits, ...workspace.fixAll(file).edits].map(({ at }) => at);
  for (const offset of offsets) {
    const cursor = { file, start: offset, end: offset };
    information.hover(file, offset);
    information.completions(file, offset);
    navigation.definitions(cursor);
  }
  information.lenses(file);
  information.nameHints(file);
  workspace.units();
  return [
    ...problems.filter(({ code }) => code === "rule-failed").map(({ message }) => message),
    ...places
      .filter((at) => at.file === file && !(at.start >= 0 && at.start <= at.end && at.end <= length))
      .map(({ start, end }) => `${start} to ${end} is no place in the file`),
  ];
}

test.for([...fixtures, ...examples])("$name can be cut short and mangled", { timeout: 600_000 }, async (source) => {
  const { workspace, file } = await workspaceFor(source);
  const random = chance(source.texts[0].length);
  for (let count = 0; count < 3 * moreCases; count++) {
    let slip = mangled(source.texts[count % source.texts.length], random);
    while (random.below(3) === 0) slip = mangled(slip.text, random);
    workspace.setDocument(file, slip.text);
    const offsets = [slip.at, random.below(slip.text.length)];
    let failures;
    try {
      failures = failuresOf(workspace, file, offsets);
    } catch (error) {
      failures = [error.stack];
    }
    expect(failures, `At ${offsets.join(" and ")} of:\n${slip.text}\n`).toEqual([]);
  }
});

const shared = Object.keys(editedProject).filter((name) => !/tags|entities/.test(name));

test.for(shared)("a project's %s can be cut short and mangled", { timeout: 600_000 }, async (name) => {
  const fewer = Object.entries(editedProject).filter(([each]) => !/tag[1-9]/.test(each));
  const dir = tempProject(Object.fromEntries(fewer));
  const workspace = await openWorkspace(dir, { trusted: false });
  const random = chance(name.length);
  for (let count = 0; count < 2 * moreCases; count++) {
    const slip = mangled(editedProject[name], random);
    workspace.setDocument(`${dir}/${name}`, slip.text);
    expect(failuresOf(workspace, `${dir}/${name}`, [slip.at]), slip.text).toEqual([]);
  }
});
