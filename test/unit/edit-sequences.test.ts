import { existsSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { dialectById } from "../../server/src/db/dialects";
import { readOnce } from "../../server/src/workspace/connections/reads";
import { createWorkspace } from "../../server/src/workspace/workspace";
import { chance, mangled, moreCases } from "../support/chance";
import { editedProject, editedSchemas, meaningfulEdits } from "../support/edited-project";
import { openWorkspace, tempProject, writeFiles } from "../support/project";
import { runSql } from "../support/sqlite";
import { tempDatabasePath } from "../support/temp-database";

let schemas;

/** Real schemas, read once: a thread for each cold start would take longer than its check. */
async function standInDatabase() {
  schemas ??= await Promise.all(
    editedSchemas.map((sql) => {
      const file = tempDatabasePath();
      runSql(file, sql);
      return readOnce(`sqlite:${file}`);
    }),
  );
  let current = 0;
  const database = { readSchema: async () => schemas[current], close: async () => {} };
  const open = vi.spyOn(dialectById("sqlite"), "open").mockReturnValue(database);
  onTestFinished(() => open.mockRestore());
  return { migrate: () => (current = 1 - current) };
}

/** What a person does in an editor and beside it. Each act says what it did. */
function actsOn(dir, workspace, buffers, database, random) {
  const { below, pick } = random;
  const path = (name) => `${dir}/${name}`;
  const onDisk = () => readdirSync(dir, { recursive: true, encoding: "utf8" }).sort();
  const files = () => onDisk().filter((name) => statSync(path(name)).isFile());
  // The heirs are many and alike.
  const some = (names) => [pick(names), pick(names)].sort((a, b) => a.includes("tag") - b.includes("tag"))[0];
  const textOf = (name) => buffers.get(name) ?? readFileSync(path(name), "utf8");
  const changed = (...names) => workspace.filesChanged(names.map(path));
  function type(name, text) {
    if (text === undefined) buffers.delete(name);
    else buffers.set(name, text);
    workspace.setDocument(path(name), text);
  }
  function write(name, text) {
    if (buffers.has(name)) type(name, text);
    writeFiles(dir, { [name]: text });
    changed(name);
  }
  const edit = (name, text) => pick([type, write])(name, text);

  function reword() {
    const pair = pick(meaningfulEdits);
    const name = some(files().filter((each) => pair.some((text) => textOf(each).includes(text))));
    if (!name) return;
    const [from, to] = textOf(name).includes(pair[0]) ? pair : pair.toReversed();
    edit(name, textOf(name).replace(from, to));
    return `write ${to} in ${name}`;
  }
  function restore() {
    const isChanged = (name) => !existsSync(path(name)) || textOf(name) !== editedProject[name];
    const names = Object.keys(editedProject).filter((name) => isChanged(name) && below(3) > 0);
    for (const name of names) write(name, editedProject[name]);
    return `restore ${names}`;
  }
  function mangle() {
    const name = some(files());
    edit(name, mangled(textOf(name), random).text);
    return `mangle ${name}`;
  }
  function remove() {
    const name = some(onDisk().filter((each) => each !== "src"));
    rmSync(path(name), { recursive: true });
    changed(name);
    return `delete ${name}`;
  }
  function rename() {
    const from = some(onDisk().filter((each) => each.startsWith("src/")));
    const to = from.includes("_") ? from.replace(/_(?=[^/]*$)/, "") : from.replace(/[^/]+$/, "_$&");
    if (existsSync(path(to))) return;
    renameSync(path(from), path(to));
    changed(from, to);
    return `rename ${from} to ${to}`;
  }
  function copy() {
    const from = some(files());
    const to = `${pick(["src/entities", "src/tags", "src/new"])}/${from.split("/").at(-1)}`;
    edit(to, textOf(from));
    return `copy ${from} to ${to}`;
  }
  function close() {
    const name = pick([...buffers.keys()]);
    if (name) type(name, undefined);
    return `close ${name}`;
  }
  async function migrate() {
    database.migrate();
    await workspace.refresh();
    return "migrate";
  }
  function typeAtLength() {
    for (let count = 0; count < 1100; count++) type(".env", `${editedProject[".env"]}# ${count}`);
    return "type until unread values are forgotten";
  }
  const changes = [...Array(8).fill(reword), restore, restore, mangle, mangle, remove, rename, copy, close, migrate];

  function pause() {
    let steps = below(pick([3, 30, 200]));
    const work = pick([() => workspace.check(), () => workspace.checkFirst([path(some(files()))])]);
    return `pause in ${workspace.within(() => steps-- <= 0, work)}`;
  }
  function complete() {
    const name = some(files());
    workspace.information.completions(path(name), textOf(name).lastIndexOf('"'));
    return `complete in ${name}`;
  }
  const planFixes = () => `plan ${workspace.fixAll().fixes} fixes`;
  const check = () => `check ${workspace.check().entities} entities`;
  const reads = [pause, pause, pause, pause, complete, planFixes, check, typeAtLength, () => {}];
  return { change: () => pick(changes)(), read: () => pick(reads)() };
}

const stateOf = (workspace) => ({ ...workspace.check(), units: workspace.units() });

async function coldState(dir, buffers) {
  const workspace = createWorkspace({ folders: [dir], trusted: true });
  for (const [name, text] of buffers) workspace.setDocument(`${dir}/${name}`, text);
  await workspace.connect();
  const state = stateOf(workspace);
  await workspace.close();
  return state;
}

const seeds = Array.from({ length: 2 * moreCases }, (_, index) => index + 1);

test.for(seeds)("after any edits, the findings are those of a cold start (seed %i)", async (seed) => {
  const database = await standInDatabase();
  const dir = tempProject(editedProject);
  const workspace = await openWorkspace(dir);
  const entities = workspace.units().flatMap((unit) => unit.entities.map(({ name }) => name));
  expect(entities).toEqual(expect.arrayContaining(["Dog", "Tag17", "Cat", "Bowl", "Basket"]));

  const random = chance(seed);
  const buffers = new Map();
  const acts = actsOn(dir, workspace, buffers, database, random);
  const story = [];
  for (let round = 0; round < 8; round++) {
    do story.push(await acts.change(), acts.read());
    while (random.below(3) > 0);
    const inSlices = random.below(2) === 0;
    while (inSlices && workspace.within(() => random.below(10) === 0, workspace.check));
    await workspace.connect();
    const state = stateOf(workspace);
    expect(state, story.join("\n")).toEqual(await coldState(dir, buffers));
    expect(state.problems.filter(({ code }) => code === "rule-failed")).toEqual([]);
  }
});
