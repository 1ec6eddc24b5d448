import * as fs from "node:fs";
import { expect, test } from "vitest";
import { rewriteTogether } from "../../server/src/cli/rewrite-files";
import { decode } from "../../server/src/workspace/files/decode";
import { tempProject } from "../support/project";

const rewrite = (file, after = "// é\r\nb") => ({ file, before: decode(fs.readFileSync(file)), after });

test.each([
  ["UTF-8", (text) => Buffer.from(text)],
  ["UTF-8 with a mark", (text) => Buffer.from(`\uFEFF${text}`)],
  ["UTF-16LE", (text) => Buffer.from(text, "utf16le")],
  ["UTF-16LE with a mark", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["UTF-16BE with a mark", (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  ["Windows-1252", (text) => Buffer.from(text, "latin1")],
])("keeps %s", (_, encode) => {
  const file = `${tempProject({ "a.ts": encode("// é\r\na") })}/a.ts`;
  rewriteTogether([rewrite(file)]);
  expect(fs.readFileSync(file)).toEqual(encode("// é\r\nb"));
});

test.skipIf(process.platform === "win32")("keeps a link and the permissions", () => {
  const dir = tempProject({ "a.ts": "a" });
  fs.chmodSync(`${dir}/a.ts`, 0o775);
  fs.symlinkSync("a.ts", `${dir}/link.ts`);
  rewriteTogether([rewrite(`${dir}/link.ts`, "b")]);
  expect(fs.readFileSync(`${dir}/a.ts`, "utf8")).toBe("b");
  expect(fs.statSync(`${dir}/a.ts`).mode & 0o777).toBe(0o775);
});

test.each([
  ["is read-only", (file) => fs.chmodSync(file, 0o444), "b"],
  ["changed", (file) => fs.appendFileSync(file, "more"), "b"],
  ["lacks a character", () => {}, "犬"],
])("writes none if one %s", (reason, spoil, after) => {
  const dir = tempProject({ "a.ts": "a", "b.ts": Buffer.from("// é ", "latin1") });
  const rewrites = [rewrite(`${dir}/a.ts`), rewrite(`${dir}/b.ts`, after)];
  spoil(`${dir}/b.ts`);
  expect(() => rewriteTogether(rewrites)).toThrow(reason);
  expect(fs.readFileSync(`${dir}/a.ts`, "utf8")).toBe("a");
  expect(fs.readdirSync(dir).sort()).toEqual(["a.ts", "b.ts", "package.json", "tsconfig.json"]);
});
