import { expect, test } from "vitest";
import { applyEdits } from "../support/edits";
import { findingsOf, openWorkspace, tempProject } from "../support/project";

const RULE = "column-type-reflects-object";
const NEXT = `// entity-lens-disable-next-line ${RULE}`;
const imports = 'import { Column, Entity, Index, PrimaryGeneratedColumn } from "typeorm";\n';
const dog = (body, above = "") =>
  `${imports}${above}\n@Entity()\nexport class Dog {\n  @PrimaryGeneratedColumn() id!: number;\n${body}\n}\n`;
const a = "  @Index()\n  @Column()\n  a!: object;";
const b = "\n  @Column() b!: any;";

async function open(text, files = {}) {
  const dir = tempProject({ "dog.ts": text, ...files });
  const workspace = await openWorkspace(dir);
  const marked = () => findingsOf(workspace).flatMap(({ rule, text }) => (rule === RULE ? [text] : []));
  return { workspace, marked, file: `${dir}/dog.ts` };
}

test.each([
  ["above the decorators", dog(`${NEXT}\n${a}${b}`), ["any"]],
  ["between them", dog(a.replace("@Column", `${NEXT}\n@Column`) + b), ["any"]],
  ["above other comments", dog(`${NEXT}\n\n// more\n/** Docs. */\n${a}${b}`), ["any"]],
  ["after the property", dog(`${a} // entity-lens-disable-line ${RULE}${b}`), ["any"]],
  ["as a block, with a list", dog(`/* entity-lens-disable-next-line db-empty, ${RULE} */\n${a}${b}`), ["any"]],
  ["with no rule but a remark", dog(`// entity-lens-disable-next-line -- on purpose\n${a}${b}`), ["any"]],
  ["for the file, at its end", `${dog(a + b)}// entity-lens-disable-file ${RULE}`, []],
  ["above the class", dog(a + b, NEXT), ["object", "any"]],
  ["for another rule", dog(`// entity-lens-disable-next-line db-empty -- not ${RULE}\n${a}`), ["object"]],
  ["in a string", dog(a, 'const s = "// entity-lens-disable-file";'), ["object"]],
  ["in a template", dog(a, "const s = `${1}\n// entity-lens-disable-file\n`;"), ["object"]],
  ["in a regular expression", dog(a, "const s = /[/* entity-lens-disable-file */]/;"), ["object"]],
  ["after other words", dog(a, "// never write entity-lens-disable-file"), ["object"]],
  ["of an unknown kind", dog(a, "// entity-lens-disable-files"), ["object"]],
])("a comment %s", async (_, text, left) => {
  expect((await open(text)).marked()).toEqual(left);
});

test("a comment in a base class counts for its heirs, and only while it is there", async () => {
  const base = `${imports}export abstract class Base {\n${NEXT}\n${a}\n}`;
  const heir = `import { Base } from "./base";\n${dog("").replace("Dog", "Dog extends Base")}`;
  const { workspace, marked, file } = await open(heir, { "base.ts": base });
  expect(marked()).toEqual([]);
  workspace.setDocument(file.replace("dog.ts", "base.ts"), base.replace("disable", "dissolve"));
  expect(marked()).toEqual(["object"]);
});

const crlf = (text) => text.replaceAll("\n", "\r\n");
const eslint = "  // eslint-disable-next-line no-explicit-any\n";
const keyless = `${imports}@Entity()\nexport class Cat {}\n`;

test.each([
  ["above the first decorator", "line", RULE, crlf(dog(a)), crlf(dog(`  ${NEXT}\n${a}`))],
  ["above another tool's", "line", RULE, dog(eslint + a), dog(`  ${NEXT}\n${eslint}${a}`)],
  [
    "above a class's decorators",
    "line",
    "missing-primary-key",
    keyless,
    keyless.replace("@E", "// entity-lens-disable-next-line missing-primary-key\n@E"),
  ],
  [
    "below a shebang",
    "file",
    RULE,
    `#!/bin/env node\n${dog(a)}`,
    `#!/bin/env node\n// entity-lens-disable-file ${RULE}\n${dog(a)}`,
  ],
])("the fix writes it %s", async (_, scope, id, before, after) => {
  const { workspace, file } = await open(before);
  const finding = () => findingsOf(workspace).find(({ rule }) => rule === id);
  expect(applyEdits([workspace.suppressionFor(finding(), scope)], workspace.textOf)[file]).toBe(after);
  workspace.setDocument(file, after);
  expect(finding()).toBeUndefined();
});

test("the fix writes nothing into a string", async () => {
  const { workspace } = await open(dog("  s = `\n`; @Column() b!: any;"));
  const finding = findingsOf(workspace).find(({ rule }) => rule === RULE);
  expect(workspace.suppressionFor(finding, "line")).toBeUndefined();
});
