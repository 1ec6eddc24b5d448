import { expect, test } from "vitest";
import { createLocator } from "../../server/src/cli/locations";
import { paintFor } from "../../server/src/cli/terminal";
import { codeFrame } from "../../server/src/cli/writers/code-frame";

/** The frame for the range between « and ». */
function frame(marked) {
  const span = { file: "/a.ts", start: marked.indexOf("«"), end: marked.indexOf("»") - 1 };
  const locate = createLocator(() => marked.replace(/[«»]/g, ""));
  return codeFrame(locate(span), "red", paintFor({}));
}

test.each([
  ["tabs", "\t«id»: number", ["1 |     id: number", "  |     ^^"]],
  ["wide characters", '"犬", «"猫"»', ['1 | "犬", "猫"', "  |       ^^^^"]],
  ["a range of several lines", "a\r\n«f({\r\n})»", ["2 | f({", "  | ^^^"]],
  ["an empty range at the end", "class {«»", ["1 | class {", "  |        ^"]],
  ["escape sequences", "\x1b[2J «x»", ["1 | \ufffd[2J x", "  |      ^"]],
  ["a very long line", `${"a".repeat(500)}«x»`, [`1 | …${"a".repeat(100)}x`, `  | ${" ".repeat(101)}^`]],
])("a code frame with %s", (_name, marked, expected) => {
  expect(frame(marked)).toEqual(expected);
});

test("colour is for a terminal that has not refused it", () => {
  expect(paintFor({ isTTY: true }, {})("red", "x")).toBe("\x1b[31mx\x1b[39m");
  expect(paintFor({ isTTY: true }, { NO_COLOR: "1" })("red", "x")).toBe("x");
  expect(paintFor({ isTTY: false }, {})("red", "x")).toBe("x");
});
