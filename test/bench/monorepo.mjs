// Times the server's start in a real TypeORM project. Usage: node test/bench/monorepo.mjs DIR FILE, after a build.
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { cli } from "./cold.mjs";
import { startEditor } from "./editor.mjs";
import { duration, percentile, printTable, timed } from "./timing.mjs";

const [dir, file] = process.argv.slice(2);
if (!file) {
  console.error("Usage: node test/bench/monorepo.mjs DIR FILE, where FILE is an entity's, from DIR, with no finding.");
  process.exit(2);
}
const keyless = '\nimport { Entity as Unsaved } from "typeorm";\n@Unsaved() export class Keyless {}\n';

const start = performance.now();
const since = () => duration(performance.now() - start);
const editor = await startEditor(cli, resolve(dir));
const shown = editor.progress("begin").then(since);
let finished;
void editor.progress("end").then(() => (finished = since()));
await editor.edit({ file, right: /$/, wrong: keyless, shownIn: file }, true);
const first = since();

const waits = [];
while (!finished) {
  waits.push(await timed(() => editor.ask("textDocument/hover", file, "export class ")));
  await sleep(100);
}
printTable([
  ["From the server's start", "Time"],
  ["Progress is shown", await shown],
  ["The open file's findings", first],
  ["All findings", finished],
  [
    "A hover between those two: median, longest",
    [0.5, 1].map((share) => duration(percentile(waits, share))).join(", "),
  ],
  ["Server memory", `${Math.round(editor.residentMegabytes())} MB`],
]);
await editor.close();
