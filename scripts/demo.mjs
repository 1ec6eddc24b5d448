// What `npm start` shows: the check and the generator, run on example/.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createExampleDatabase, exampleDir } from "./example.mjs";

const root = join(exampleDir, "..");

function heading(text) {
  console.log(`\n${process.stdout.isTTY && !process.env.NO_COLOR ? `\x1b[1m${text}\x1b[22m` : text}\n`);
}

function entityLens(...args) {
  console.log(`$ entity-lens ${args.join(" ")}\n`);
  const { status } = spawnSync(process.execPath, ["dist/cli.js", ...args], { cwd: root, stdio: "inherit" });
  // 1 means that mistakes were found, which is what the example is for.
  if (status !== 0 && status !== 1) throw new Error(`entity-lens ${args[0]} could not do its job`);
}

const outDir = mkdtempSync(join(tmpdir(), "kennel-entities-"));
try {
  await createExampleDatabase();

  heading("1. Check the entities in example/, which has a few planted mistakes, against its SQLite database");
  entityLens("check", "example");

  heading("2. Generate entities from two of its tables, into a temporary folder");
  entityLens("generate", "--db", "sqlite:example/kennel.sqlite", "--out", outDir, "--tables", "owners,DOGS");
  for (const name of readdirSync(outDir).sort()) {
    console.log(`\n// ${name}\n${readFileSync(join(outDir, name), "utf8").trimEnd()}`);
  }

  heading("3. See the same in the editor, with quick fixes");
  console.log("npm run editor     opens example/ in VS Code with the extension; start at src/entities/dog.ts");
  console.log("node dist/cli.js   is the entity-lens command, to try on a project of your own\n");
} catch (error) {
  console.error(`The demonstration stopped: ${error.message}.`);
  process.exitCode = 1;
} finally {
  rmSync(outDir, { recursive: true, force: true });
}
