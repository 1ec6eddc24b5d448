import fc from "fast-check";
import { expect, test } from "vitest";
import { textEditsFor } from "../../server/src/source/edits";
import { revisionOf } from "../../server/src/source/edits/compose";
import { applyEdits } from "../support/edits";

const file = "/a.ts";

function changed(text, marker, change) {
  const start = text.indexOf(marker);
  const edits = textEditsFor([change({ file, start, end: start + marker.length })], () => text);
  return applyEdits(edits, () => text)[file] ?? text;
}

test.each([
  ["{ a: 1 }", ""],
  ["{ a: 1, b: 2 }", ""],
  ["{ a: 1, c: 3 }", "{ c: 3 }"],
  ["{ c: 3, a: 1, b: 2 }", "{ c: 3 }"],
  ["{ a: 1 /* why */ }", "{ /* why */ }"],
  ["{\n  c: 3,\n  a: 1,\n}", "{\n  c: 3,\n}"],
  ["{\n  c: 3, // three\n  a: 1\n}", "{\n  c: 3 // three\n}"],
  ["{\n  // one\n  a: 1,\n  c: 3\n}", "{\n  // one\n  c: 3\n}"],
  ["{ c: 3, // three\n a: 1 }", "{ c: 3 // three\n }"],
  ["{ ...base, a: 1 }", "{ ...base, a: undefined, b: undefined }"],
  ["base", "{ ...base, a: undefined, b: undefined }"],
])("takes options out of %j", (before, after) => {
  const without = { a: { kind: "undefined" }, b: { kind: "undefined" } };
  const slots = [{ from: 0, value: { kind: "object", entries: {} }, without }];
  const code = (options) => `class A { @Col(${options}) x; }`;
  expect(changed(code(before), "@Col", (decorator) => ({ kind: "arrange-arguments", decorator, slots }))).toBe(
    code(after),
  );
});

test.each([
  ["x: string", { nullable: true }, "x: string | null"],
  ["x: null | string", { nullable: false }, "x: string"],
  ["x: string | null = null", { nullable: false }, "x: string | null = null"],
  ["x?: A | B | null | undefined", { to: ["number"] }, "x?: number | null | undefined"],
  ["x: Promise<Dog>", { nullable: true }, "x: Promise<Dog | null>"],
  ["x: Opt<string | null>", { nullable: false }, "x: Opt<string>"],
  ["x: Opt<Ref<null | Dog>> | null", { nullable: false }, "x: Opt<Ref<Dog>>"],
  ["x: Promise<Relation<Dog | null>>", { nullable: false }, "x: Promise<Relation<Dog>>"],
  ["x: Array<string | null> | null", { nullable: false }, "x: Array<string | null>"],
  ["x: Opt<string | null> = null", { nullable: false }, "x: Opt<string | null> = null"],
  ["x: Opt<string | null>", { to: ["Opt<number>"], nullable: false }, "x: Opt<number>"],
  ["x: Rel<Dog | null>", { to: ["Rel<Cat>"] }, "x: Rel<Cat> | null"],
  ["x: Size | null", { plus: [{ literal: "l" }] }, 'x: Size | "l" | null'],
  ["x = 1", { to: ["number"], nullable: true }, "x: number | null = 1"],
])("retypes %s", (before, retyping, after) => {
  expect(changed(`class A { ${before}; }`, "x", (on) => ({ kind: "retype", on, ...retyping }))).toBe(
    `class A { ${after}; }`,
  );
});

test("an import goes with the last option and type that use it", () => {
  const text = `import { Col, Size, Tone } from "x";\nclass A { @Col({ enum: Size, tone: Tone }) a: Size; }`;
  const at = (marker) => ({ file, start: text.indexOf(marker), end: text.indexOf(marker) + 1 });
  const slots = [{ from: 0, value: { kind: "object", entries: {} }, without: { enum: false } }];
  const changes = [
    { kind: "arrange-arguments", decorator: at("@"), slots },
    { kind: "retype", on: at("a: "), to: ["string"] },
  ];
  const edits = textEditsFor(changes, () => text);
  expect(applyEdits(edits, () => text)[file]).toBe(
    `import { Col, Tone } from "x";\nclass A { @Col({ tone: Tone }) a: string; }`,
  );
});

test("edits of edited text come to edits of the original that do not touch", () => {
  const step = fc.tuple(fc.nat(20), fc.nat(4), fc.string({ maxLength: 3 }));
  fc.assert(
    fc.property(fc.string(), fc.array(step), (original, steps) => {
      let [revision, expected] = [revisionOf(file, original), original];
      for (const [place, length, text] of steps) {
        const start = Math.min(place, expected.length);
        const end = Math.min(start + length, expected.length);
        revision = revision.after([{ at: { file, start, end }, text }]);
        expected = expected.slice(0, start) + text + expected.slice(end);
      }
      const edits = revision.edits();
      expect([revision.text, applyEdits(edits, () => original)[file] ?? original]).toEqual([expected, expected]);
      edits.slice(1).forEach(({ at }, index) => expect(at.start).toBeGreaterThan(edits[index].at.end));
    }),
    { seed: 1 },
  );
});
