// Runs inside VS Code, on the project of harness/kennel.mjs.
/* eslint-disable @typescript-eslint/no-require-imports -- VS Code loads a suite as CommonJS. */
const assert = require("node:assert/strict");
const { renameSync, writeFileSync } = require("node:fs");
const { setTimeout: sleep } = require("node:timers/promises");
const { commands, extensions, languages, Range, Uri, window, workspace, WorkspaceEdit } = require("vscode");

const extension = extensions.getExtension("entity-lens.entity-lens");
const uriOf = (name) => Uri.joinPath(workspace.workspaceFolders[0].uri, name);
const dog = uriOf("src/entities/dog.ts");
const toy = uriOf("src/entities/toy.ts");

const findings = (uri) => languages.getDiagnostics(uri).filter(({ source }) => source === "entity-lens");
const rules = (uri) => findings(uri).map(({ code }) => code.value ?? code);

async function eventually(check) {
  for (let attempt = 0; ; attempt++) {
    try {
      return await check();
    } catch (error) {
      if (attempt === 600) throw error;
      await sleep(100);
    }
  }
}

async function replace(uri, text, replacement) {
  const { document } = await window.showTextDocument(uri);
  const start = document.getText().indexOf(text);
  const edit = new WorkspaceEdit();
  edit.replace(uri, new Range(document.positionAt(start), document.positionAt(start + text.length)), replacement);
  assert.ok(await workspace.applyEdit(edit));
  return document;
}

const tests = {
  async "activates by itself, with every command that it declares"() {
    await eventually(() => assert.ok(extension.isActive));
    const registered = await commands.getCommands();
    for (const { command } of extension.packageJSON.contributes.commands) assert.ok(registered.includes(command));
  },

  async "reports a wrong table before any save, and its quick fix mends it"() {
    const document = await replace(dog, '"DOGS"', '"DOGZ"');
    await eventually(() => assert.deepEqual(rules(dog), ["db-table-missing"]));
    const [{ range }] = findings(dog);
    assert.match(document.getText(range), /^"?DOGZ"?$/);
    assert.ok(document.isDirty);

    // The editor cancels the request if diagnostics change meanwhile.
    const actions = await eventually(() =>
      commands.executeCommand("vscode.executeCodeActionProvider", dog, range, "quickfix"),
    );
    assert.ok(await workspace.applyEdit(actions.find(({ title }) => title === "Change to DOGS").edit));
    assert.ok(document.getText().includes('@Entity("DOGS")'));
    await eventually(() => assert.deepEqual(rules(dog), []));
    await document.save();
  },

  async "updates a file that depends on the edited one, and goes back to the disk when the edit is dropped"() {
    await replace(toy, "dog!: Dog", "owner!: Dog");
    await eventually(() => assert.match(findings(dog)[0]?.message ?? "", /Toy\.dog/));
    await commands.executeCommand("workbench.action.revertAndCloseActiveEditor");
    await eventually(() => assert.deepEqual(rules(dog), []));
  },

  async "follows files and folders that change outside the editor"() {
    const text =
      'import { Column, Entity } from "typeorm";\n@Entity("DOGS") export class Stray { @Column() DOG_NAME!: string; }';
    await workspace.fs.createDirectory(uriOf("src/strays"));
    writeFileSync(uriOf("src/strays/stray.ts").fsPath, text);
    await eventually(() => assert.notDeepEqual(rules(uriOf("src/strays/stray.ts")), []));
    renameSync(uriOf("src/strays").fsPath, uriOf("src/found").fsPath);
    await eventually(() => {
      assert.deepEqual(rules(uriOf("src/strays/stray.ts")), []);
      assert.notDeepEqual(rules(uriOf("src/found/stray.ts")), []);
    });
    await workspace.fs.delete(uriOf("src/found"), { recursive: true });
    await eventually(() => assert.deepEqual(rules(uriOf("src/found/stray.ts")), []));
  },

  async "keeps unsaved text over a restart of the server"() {
    await replace(dog, '"DOG_NAME"', '"DOG_NAM"');
    await commands.executeCommand("entityLens.restartServer");
    await eventually(() => assert.deepEqual(rules(dog), ["db-column-missing"]));
    await commands.executeCommand("workbench.action.revertAndCloseActiveEditor");
    await eventually(() => assert.deepEqual(rules(dog), []));
  },

  async "renames from a string or a property, with TypeScript's own uses, and keeps the column's name"() {
    const [bowl, meal] = [uriOf("src/bowl.ts"), uriOf("src/meal.ts")];
    writeFileSync(
      bowl.fsPath,
      `import { Column, Entity, Index, PrimaryColumn } from "typeorm";
@Entity() @Index(["size"]) export class Bowl { @PrimaryColumn() id!: number; @Column() size!: number; }`,
    );
    writeFileSync(meal.fsPath, 'import { Bowl } from "./bowl";\nexport const portion = (bowl: Bowl) => bowl.size;');
    const { document: user } = await window.showTextDocument(meal, { preview: false });
    const { document } = await window.showTextDocument(bowl, { preview: false });
    const at = (text) => document.positionAt(document.getText().indexOf(text) + 1);
    // Until the project has loaded, TypeScript knows one file at a time.
    for (let attempt = 0, found = []; !found.some(({ uri }) => uri.path === meal.path); attempt++) {
      assert.ok(attempt < 300, "TypeScript did not load the project.");
      await sleep(200);
      found = await commands.executeCommand("vscode.executeReferenceProvider", bowl, at("size!"));
    }

    async function rename(text, newName) {
      const accepting = setInterval(() => commands.executeCommand("workbench.action.acceptSelectedQuickOpenItem"), 200);
      const edit = commands.executeCommand("vscode.executeDocumentRenameProvider", bowl, at(text), newName);
      assert.ok(await workspace.applyEdit(await edit.finally(() => clearInterval(accepting))));
      assert.ok(document.getText().includes(`@Index(["${newName}"])`), document.getText());
      assert.ok(document.getText().includes(`@Column({ name: "size" }) ${newName}!`), document.getText());
      assert.ok(user.getText().endsWith(`bowl.${newName};`), user.getText());
    }
    await rename('size"]', "volume");
    await rename("volume!", "capacity");
    await Promise.all([document.save(), user.save()]);
    await Promise.all([bowl, meal].map((uri) => workspace.fs.delete(uri)));
  },

  async "reads entity-lens.json with comments, and holds it to its schema"() {
    const config = uriOf("entity-lens.json");
    writeFileSync(config.fsPath, '// A comment.\n{ "units": 1 }\n');
    const { document } = await window.showTextDocument(config);
    assert.equal(document.languageId, "jsonc");
    await eventually(() => {
      assert.deepEqual(rules(config), ["config-invalid"]);
      assert.ok(languages.getDiagnostics(config).some(({ message }) => message.includes('Expected "array"')));
    });
  },
};

/** Outcomes go to a file, since the workbench's log is too noisy to read them in. */
exports.run = async () => {
  const outcomes = [];
  for (const [name, test] of Object.entries(tests)) {
    outcomes.push({ name, failure: await test().catch((error) => error.stack) });
  }
  writeFileSync(uriOf("outcomes.json").fsPath, JSON.stringify(outcomes));
};
