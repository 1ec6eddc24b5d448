// What a person waits for in the editor, and what the server holds meanwhile.
import { setTimeout as sleep } from "node:timers/promises";
import { cli } from "./cold.mjs";
import { startEditor } from "./editor.mjs";
import { baseFile, entityFile, parentOf, serviceFile } from "./project.mjs";
import { duration, percentile, samplesOf, spread, timed } from "./timing.mjs";

const PAUSE_MS = 50;
const REQUESTS = 60;

function mistakesIn(size) {
  const index = Math.floor(size / 5);
  const file = entityFile(index);
  const service = serviceFile(index);
  return {
    "Edit a table name": { edits: 40, file, right: `"item_${index}"`, wrong: '"itme"', shownIn: file },
    "Edit a relation, seen in another file": {
      edits: 40,
      file,
      right: "parent!",
      wrong: "parnet!",
      shownIn: entityFile(parentOf(index)),
    },
    "Edit a query string": {
      edits: 40,
      file: service,
      right: "item.name LIKE",
      wrong: "item.nmae LIKE",
      shownIn: service,
    },
    "Edit the base class of every entity": {
      edits: 4,
      file: baseFile,
      right: '"created_at"',
      wrong: '"craeted_at"',
      shownIn: baseFile,
    },
  };
}

async function paced(count, action) {
  const times = [];
  for (let run = 0; run < count; run++) {
    await sleep(PAUSE_MS);
    times.push(await timed(() => action(run)));
  }
  return times;
}

/** Half are in an entity, and half in a query string. */
async function requestTimes(editor, method, size) {
  const index = Math.floor(size / 5);
  const inEntity = method.endsWith("hover") ? "unitPr" : '["na';
  const places = [
    [entityFile(index), inEntity],
    [serviceFile(index), "item.na"],
  ];
  const times = await paced(REQUESTS, async (run) => {
    const answer = await editor.ask(method, ...places[run % 2]);
    if (!answer || answer.length === 0) throw new Error(`${method} gave no answer.`);
  });
  return duration(percentile(times, 0.95));
}

export async function measureTyping(dir, size, manyEdits) {
  const figures = {};
  const mistakes = mistakesIn(size);
  const [first, ...others] = Object.values(mistakes);
  let editor;
  const startUp = await timed(async () => {
    editor = await startEditor(cli, dir);
    await editor.edit(first, true);
  });
  figures["Server start to the open file's database finding"] = duration(startUp);
  // The base class's finding comes with the last of the others.
  for (const mistaken of [true, false]) await editor.edit(others.at(-1), mistaken);
  await editor.edit(first, false);

  for (const [name, mistake] of Object.entries(mistakes)) {
    await sleep(size);
    figures[name] = spread(await paced(mistake.edits, (run) => editor.edit(mistake, run % 2 === 0)));
  }
  await sleep(2 * size);
  figures["Completion, 95th percentile"] = await requestTimes(editor, "textDocument/completion", size);
  figures["Hover, 95th percentile"] = await requestTimes(editor, "textDocument/hover", size);

  const memory = [editor.residentMegabytes()];
  for (let part = 0; manyEdits && part < 2; part++) {
    await samplesOf(manyEdits / 2, (run) => editor.edit({ ...first, wrong: `"itme${part}_${run}"` }, run % 2 === 0));
    memory.push(editor.residentMegabytes());
  }
  figures["Server memory"] = `${memory.map(Math.round).join(", ")} MB`;
  await editor.close();
  return figures;
}
