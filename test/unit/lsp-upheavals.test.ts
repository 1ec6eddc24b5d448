import { renameSync, rmSync } from "node:fs";
import { test } from "vitest";
import { startEditor } from "../support/lsp-client";
import { tempProject, writeFiles } from "../support/project";
import { withImports } from "../support/entities";
import { soon } from "../support/soon";

const watching = { capabilities: { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } } };
const pet = (name, key) => withImports(`@Entity() export class ${name} { @${key}() id!: number; }`);

function report(editor, names) {
  const changes = names.map((name) => ({ uri: editor.uri(name), type: 2 }));
  return editor.notify("workspace/didChangeWatchedFiles", { changes });
}

/** The files that the editor now shows anything for. */
function marked(editor) {
  const latest = new Map(editor.sent("textDocument/publishDiagnostics").map((each) => [each.uri, each.diagnostics]));
  return [...latest].flatMap(([uri, shown]) => (shown.length > 0 ? [uri.slice(editor.uri("").length)] : [])).sort();
}

test("a switch of branch that changes a thousand files, and another before its check has ended", async () => {
  function branch(first, flawed) {
    const numbers = Array.from({ length: 1000 }, (_, index) => first + index);
    const name = (number) => `src/pet${number}.ts`;
    const text = (number) => pet(`Pet${number}On${first}`, number % 7 === flawed ? "Column" : "PrimaryColumn");
    return {
      files: Object.fromEntries(numbers.map((number) => [name(number), text(number)])),
      flawed: numbers.flatMap((number) => (number % 7 === flawed ? [name(number)] : [])).sort(),
    };
  }
  const [main, feature, release] = [branch(0, 0), branch(200, 1), branch(100, 2)];
  const dir = tempProject(main.files);
  const editor = await startEditor(dir, watching);
  function switchBranch(from, to) {
    for (const name in from.files) if (!(name in to.files)) rmSync(`${dir}/${name}`);
    writeFiles(dir, to.files);
    return report(editor, Object.keys({ ...from.files, ...to.files }));
  }
  await soon(() => marked(editor)).toEqual(main.flawed);

  // An open file is checked first, so its finding shows that the check of the rest is under way.
  await editor.open("src/pet500.ts", pet("Unsaved", "PrimaryColumn"));
  await switchBranch(main, feature);
  await editor.edit("src/pet500.ts", { text: pet("Unsaved", "Column") });
  await soon(() => editor.rules("src/pet500.ts")).toEqual(["missing-primary-key"]);
  await switchBranch(feature, release);
  await soon(() => marked(editor)).toEqual([...release.flawed, "src/pet500.ts"].sort());
});

test("files that are renamed or deleted while they are open leave no finding behind", async () => {
  const keyless = pet("Dog", "Column");
  const dir = tempProject({ "src/dog.ts": keyless });
  const editor = await startEditor(dir, watching);
  await editor.open("src/dog.ts");
  await soon(() => marked(editor)).toEqual(["src/dog.ts"]);

  // By the editor, which moves the buffer before the watcher says anything.
  renameSync(`${dir}/src/dog.ts`, `${dir}/src/hound.ts`);
  await editor.close("src/dog.ts");
  await editor.open("src/hound.ts");
  await soon(() => marked(editor)).toEqual(["src/hound.ts"]);

  // By another program, so that the buffer stays where it was.
  renameSync(`${dir}/src`, `${dir}/lib`);
  await report(editor, ["src", "lib"]);
  await soon(() => marked(editor)).toEqual(["lib/hound.ts"]);

  await editor.open("lib/hound.ts");
  rmSync(`${dir}/lib/hound.ts`);
  await report(editor, ["lib/hound.ts"]);
  await soon(() => marked(editor)).toEqual([]);

  writeFiles(dir, { "lib/hound.ts": keyless });
  await editor.notify("textDocument/didSave", { textDocument: { uri: editor.uri("lib/hound.ts") } });
  await soon(() => marked(editor)).toEqual(["lib/hound.ts"]);
});
