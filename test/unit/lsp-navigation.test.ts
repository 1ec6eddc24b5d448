import { expect, test } from "vitest";
import { rangeOf, startEditor } from "../support/lsp-client";
import { tempProject } from "../support/project";

const dog = `import { Column, Entity, Index, ManyToOne, PrimaryColumn } from "typeorm";
@Entity() @Index(["nick"])
export class Dog {
  @PrimaryColumn() id!: number;
  @Column() nick!: string;
  @ManyToOne(() => Dog) mother!: Dog;
}
`;
const nick = (before: number, around: string) => {
  const { line, character } = rangeOf(dog, around).start;
  return { start: { line, character: character + before }, end: { line, character: character + before + 4 } };
};
const [inString, declared] = [nick(1, '"nick"'), nick(0, "nick!")];

test("navigates and refactors in any editor, and renames only together with TypeScript", async () => {
  const editor = await startEditor(tempProject({ "dog.ts": dog }));
  const uri = editor.uri("dog.ts");
  const at = ({ start }) => ({ textDocument: { uri }, position: start });
  expect(await editor.request("textDocument/definition", at(inString))).toEqual([{ uri, range: declared }]);
  const search = { ...at(declared), context: { includeDeclaration: true } };
  expect(await editor.request("textDocument/references", search)).toEqual([{ uri, range: inString }]);

  await expect(editor.request("textDocument/rename", { ...at(declared), newName: "title" })).rejects.toThrow(
    /Unhandled/,
  );
  expect(await editor.request("entityLens/renameStart", { uri, position: inString.start })).toEqual({
    range: inString,
    declaration: { uri, range: declared },
  });
  const files = [{ uri, edits: [{ range: declared, newText: "title" }] }];
  expect(await editor.request("entityLens/planRename", { files })).toMatchObject({
    files: [{ uri, edits: [{ range: inString, newText: "title" }] }],
    keep: { names: ["dog.nick"], files: [{ uri, edits: [{ newText: '{ name: "nick" }' }] }] },
  });

  const actions = async (range, only) => {
    const params = { textDocument: { uri }, range, context: { diagnostics: [], only: [only] } };
    const found = await editor.request("textDocument/codeAction", params);
    return found.map(({ kind, title, edit }) => [kind, title, Object.keys(edit.changes)]);
  };
  expect(await actions(declared, "refactor")).toEqual([
    ["refactor.extract", "Extract nick into an embeddable", [uri]],
    ["refactor.extract", "Extract nick into a base class", [uri]],
  ]);
  expect(await actions(declared, "refactor.rewrite")).toEqual([]);
  expect(await actions(rangeOf(dog, "mother"), "refactor")).toEqual([
    ["refactor.rewrite", "Add the inverse side Dog.dogs", [uri]],
  ]);
});
