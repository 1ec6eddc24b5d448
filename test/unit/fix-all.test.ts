import * as fs from "node:fs";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { rules } from "../../server/src/rules/rules";
import { applyEdits } from "../support/edits";
import { mended, slipped } from "../support/kennel-slips";
import { rangeOf, startEditor } from "../support/lsp-client";
import { openWorkspace, tempProject } from "../support/project";

describe("fixing all", () => {
  test("makes the safe fixes as edits of the original, and leaves the workspace as it was", async () => {
    const dir = tempProject({ "dog.ts": slipped });
    const workspace = await openWorkspace(dir);
    const { fixes, edits, texts } = workspace.fixAll();
    expect(fixes).toBe(2);
    expect(Object.fromEntries(texts)).toEqual({ [`${dir}/dog.ts`]: mended });
    expect(applyEdits(edits, workspace.textOf)).toEqual({ [`${dir}/dog.ts`]: mended });
    expect(workspace.fixAll(`${dir}/other.ts`).edits).toEqual([]);
  });

  test.each([
    ["a suppressed finding", `// entity-lens-disable-file inverse-side-not-a-relation\n${slipped}`],
    ["a file that does not parse", `${slipped}\nconst = ;`],
  ])("leaves alone %s", async (_, text) => {
    expect((await openWorkspace(tempProject({ "dog.ts": text }))).fixAll().edits).toEqual([]);
  });

  test.each([
    ["never settles", (name) => `${name}x`, () => "same", "Dog"],
    ["breaks the syntax", () => "Cat {", (name) => name === "Dog" && name, "Dog"],
    ["undoes the one before", (name) => (name === "Dog" ? "Cat" : "Dog"), (name) => name, "Cat"],
    ["calls for one more", (name) => `${name}x`, (name) => name.length < 5 && name, "Dogxx"],
  ])("ends soundly with a fix that %s", async (_, next, messageFor, finalName) => {
    const spy = vi.spyOn(rules[0], "check").mockImplementation(({ name, nameAt: at }) => {
      const fixes = [{ title: "Rename", safe: true, changes: [{ kind: "replace", at, code: next(name) }] }];
      return messageFor(name) ? [{ severity: "hint", message: messageFor(name), at, fixes }] : [];
    });
    onTestFinished(() => spy.mockRestore());
    const text = 'import { Entity } from "typeorm";\n@Entity() export class Dog {}';
    const [result = text] = (await openWorkspace(tempProject({ "dog.ts": text }))).fixAll().texts.values();
    expect(result).toBe(text.replace("Dog", finalName));
  });
});

test("an editor gets source.fixAll, suppressions and explanations", async () => {
  const capabilities = { window: { showDocument: { support: true } } };
  const editor = await startEditor(tempProject({ "dog.ts": slipped }), { capabilities });
  const uri = editor.uri("dog.ts");
  const actions = (only) =>
    editor.request("textDocument/codeAction", {
      textDocument: { uri },
      range: rangeOf(slipped, "dgo"),
      context: { diagnostics: [], only },
    });

  const [all, ...others] = await actions(["source.fixAll"]);
  expect(others).toEqual([]);
  expect(all.edit.changes[uri].map(({ newText }) => newText)).toEqual(["toy.dog", "bone.dog"]);

  const rule = "inverse-side-not-a-relation";
  const [line, file, explain] = (await actions(["quickfix"])).slice(-3);
  expect(line.edit.changes[uri][0].newText).toBe(`  // entity-lens-disable-next-line ${rule}\n`);
  expect(file.edit.changes[uri][0].newText).toBe(`// entity-lens-disable-file ${rule}\n`);

  const { href } = line.diagnostics[0].codeDescription;
  expect(fs.readFileSync(new URL(href), "utf8")).toMatch(`# ${rule}\n`);
  await editor.request("workspace/executeCommand", explain.command);
  expect(editor.sent("window/showDocument")).toEqual([{ uri: href, takeFocus: true }]);
});
