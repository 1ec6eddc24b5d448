import { expect, test } from "vitest";
import { unifiedDiff } from "../../server/src/cli/unified-diff";

const text = [..."abcdefghijklmn"].join("\n");
const edit = (at, length, text) => ({ at: { file: "f", start: at, end: at + length }, text });

test("edits that are near each other share a hunk, and later hunks count what was added", () => {
  const edits = [edit(1, 0, "\nnew"), edit(4, 1, "C"), edit(text.length, 0, "\n")];
  expect(unifiedDiff("f", text, edits).split("\n")).toEqual([
    ...["--- f", "+++ f", "@@ -1,6 +1,7 @@", " a", "+new", " b", "-c", "+C", " d", " e", " f"],
    ...["@@ -11,4 +12,4 @@", " k", " l", " m", "-n", "\\ No newline at end of file", "+n", ""],
  ]);
});

test("a new file comes from nowhere", () => {
  expect(unifiedDiff("f", undefined, [edit(0, 0, "a\n")])).toBe("--- /dev/null\n+++ f\n@@ -0,0 +1,1 @@\n+a\n");
});
