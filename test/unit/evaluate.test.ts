import { describe, expect, it } from "vitest";
import { dataOf } from "../../server/src/model/values";
import { analyse } from "../support/implied";
import { tempProject } from "../support/project";

function valueOf(code, files = {}) {
  const dir = tempProject({ ...files, "main.ts": code });
  return analyse(dir).project.source.valueOf({ file: `${dir}/main.ts`, name: "result" });
}

/** Plain data, with "?" for what is unknown. */
function show(value) {
  if (value.kind === "object") {
    const entries = [...value.entries].map(([key, entry]) => [key, show(entry)]);
    return Object.fromEntries(value.rest ? [...entries, ["...", "?"]] : entries);
  }
  if (value.kind === "array") return [...value.items.map(show), ...(value.rest ? ["..."] : [])];
  return value.kind === "literal" ? value.value : "?";
}

describe("what has one value agrees with JavaScript", () => {
  it.each([
    "const a = 2; const result = `t${a * 3}_` + 'x';",
    "const base = { a: 1, b: 2 }; const result = { ...base, b: 3, ['c' + 1]: [1, ...[2, 3]] };",
    "const { a, b = 5, ...rest } = { a: 1, c: 3 }; const [x, , y] = [7, 8, 9]; const result = [a, b, rest, x, y];",
    "const f = (n, o = {}) => ({ length: n ?? 255, ...o }); const result = [f(), f(3, { x: null })];",
    "function f(k) { switch (k) { case 1: case 2: return 'low'; case 3: break; default: return 'high'; } return 'three'; } const result = [1, 2, 3, 4].map(f);",
    "function f() { const o = {}; for (const k of ['a', 'b', 'c']) { if (k === 'b') continue; o[k] = k.toUpperCase(); } return o; } const result = f();",
    "function f() { let s = 0; for (let i = 0; i < 5; i++) { if (i > 3) break; s += i; } return s; } const result = f();",
    "const result = 'DogToy'.replace(/[A-Z]/g, (c) => '_' + c.toLowerCase()).slice(1).split('_').join('-');",
    "const result = Object.entries({ b: 1, 2: 0, a: 2 }).filter(([, v]) => v > 0).map(([k]) => k).sort();",
    "class A { p = 1; m() { return this.p; } static S = 's'; } class B extends A { p = 2; m() { return super.m() + 1; } } const result = [new B().m(), B.S, B.name];",
    "function f(o) { o.n ??= 4; delete o.x; return Object.assign({}, o, { z: typeof o.n }); } const result = f({ x: 1 });",
    "const o = undefined; const result = [o?.a.b, o?.(), !o, 'a' in { a: 1 }, o == null, 0 || 'd', -1];",
  ])("%s", (code) => {
    expect(dataOf(valueOf(code))).toEqual({ data: new Function(`${code}; return result;`)() });
  });
});

describe("a choice made at run time is unknown for that value alone", () => {
  const flag = "declare const pg: boolean;";
  it.each([
    ["const result = { type: pg ? 'jsonb' : 'text', nullable: true };", { type: "?", nullable: true }],
    ["const result = pg ? { type: 'a', length: 3 } : { type: 'b', length: 3 };", { type: "?", length: 3 }],
    ["const result = { a: 1, b: 1, ...(pg && { b: 2 }) };", { a: 1, b: "?" }],
    ["const result = { a: 1, ...pg, b: 2 };", { b: 2, "...": "?" }],
    ["function f() { const o = { a: 1, b: 1 }; if (pg) o.a = 2; return o; } const result = f();", { a: "?", b: 1 }],
    ["function f() { let t; if (pg) t = 'x'; else t = 'x'; return t; } const result = f();", "x"],
    ["function f() { if (pg) return { a: 1, b: 1 }; return { a: 1, b: 2 }; } const result = f();", { a: 1, b: "?" }],
    ["function f() { if (pg) throw new Error(); return 1; } const result = f();", 1],
    ["function f() { const l = [1]; if (pg) l.push(2); return l; } const result = f();", [1, "..."]],
    ["const result = typeof (pg ? 'a' : 'b');", "string"],
    ["const result = process.env.NAME ?? 'dogs';", "?"],
    ["let name = 'a'; export function set() { name = 'b'; } const result = name;", "?"],
    ["const result = { a: 1, b: 2 }; if (pg) result.b = 3;", { a: 1, b: "?" }],
    [
      "import { merge } from 'lodash'; function f() { const o = { a: 1 }; merge(o, pg); return o; } const result = f();",
      { "...": "?" },
    ],
  ])("%s", (code, expected) => {
    expect(show(valueOf(flag + code))).toEqual(expected);
  });
});

it("reads enums and namespaces", () => {
  const code = `enum N { A, B = 5, C } enum S { X = "x" } namespace T { export const dogs = S.X + "s"; }
    const result = [N.C, N[5], S.X, T.dogs, Object.values(S)];`;
  expect(show(valueOf(code))).toEqual([6, "B", "x", "xs", ["x"]]);
});

it("follows barrels, aliases, namespaces, paths, .js specifiers and workspace packages", () => {
  const value = valueOf(
    `import { renamed } from "./barrel/index.js"; import * as all from "./barrel"; import one from "~/one";
     import { shared } from "@acme/shared"; const result = [renamed, all.nested.a, one, shared];`,
    {
      "tsconfig.json": '{ "extends": "./base.json" }',
      "base.json": '{ "compilerOptions": { "paths": { "~/*": ["./lib/*"] } } } // comment',
      "barrel/index.ts": 'export * from "./inner"; export * as nested from "./a";',
      "barrel/inner.ts": 'export * from "./index"; export { a as renamed } from "./a";',
      "barrel/a.ts": "export const a = 'a';",
      "lib/one.ts": "export default 1;",
      "packages/shared/package.json": '{ "name": "@acme/shared", "main": "dist/main.js" }',
      "packages/shared/src/main.ts": "export const shared = true;",
    },
  );
  expect(show(value)).toEqual(["a", "a", 1, true]);
});

it.each([
  "const a = b; const b = a; const result = a;",
  "const f = () => f(); const result = f();",
  "function f() { while (true) {} } const result = f();",
  "function f() { let s = 'x'; for (;;) s += s; } const result = f();",
  "class A extends B {} class B extends A {} const result = A.x;",
  "const result = 'aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!'.replace(/(a+)+$/, '');",
  "import { readFileSync } from 'node:fs'; const result = `${readFileSync('package.json')}`;",
  "const result = ''.constructor.constructor('return 1')();",
])("ends, and runs nothing, on %s", (code) => {
  expect(valueOf(code).kind).toBe("unknown");
});
