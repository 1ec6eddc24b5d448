import { expect, it } from "vitest";
import ts from "typescript";
import { analyse } from "../support/implied";
import { tempProject } from "../support/project";

const declarations = `
  enum Text { A = "a" } enum Count { A, B } enum Mixed { A = "a", B = 1 }
  interface Shape { id: number } class Other { id!: string }
  type Name = string; type Perhaps = string | null; type Id = Other["id"]; type When = Date; type List = Name[];
  type Brand = string & { brand: "b" }; type Nullable<T> = T | null; type Literals = "a" | "b";
  const sizes = ["s", "m"] as const; type Size = (typeof sizes)[number];`;

const types =
  `string; number; boolean; bigint; Date; any; unknown; object; string | null; number | undefined; Date | null;
  string | number; "a" | "b"; 1 | 2; true; string[]; Array<number>; readonly string[]; [string, number]; Text; Text.A;
  Count; Mixed; Text | null; Text | string; Shape; { a: 1 }; Record<string, string>; Other; Other | null; Other["id"];
  Name; Perhaps; Id; When; List; Brand; Literals; Size; Promise<Other>; (string); \`a\${string}\`; () => void; string[] | null`
    .split(";")
    .map((type) => type.trim());

function emittedByCompiler(file, strict) {
  const options = { strict, target: ts.ScriptTarget.ES2021, experimentalDecorators: true, emitDecoratorMetadata: true };
  let output = "";
  ts.createProgram([file], { ...options, types: [], lib: ["lib.es2021.d.ts"] }).emit(
    undefined,
    (_, text) => (output = text),
  );
  return [...output.matchAll(/"design:type", (\w+)/g)].map(([, name]) => name);
}

it.each([true, false])("knows the type that the compiler emits, with strict %s", (strict) => {
  const members = types.map((type, index) => `@Column() p${index}!: ${type};`).join("\n");
  const dir = tempProject({
    "tsconfig.json": JSON.stringify({ compilerOptions: { strict, emitDecoratorMetadata: true } }),
    "a.ts": `import { Column } from "typeorm"; ${declarations} export class A { ${members} }`,
  });
  const fact = analyse(dir).project.source.classFact({ file: `${dir}/a.ts`, name: "A" });
  const byType = (names) => Object.fromEntries(types.map((type, index) => [type, names[index]]));
  expect(byType(fact.members.map(({ reflected }) => reflected))).toEqual(
    byType(emittedByCompiler(`${dir}/a.ts`, strict)),
  );
});

it("does not guess at a nullable type when the config that decides it is missing", () => {
  const dir = tempProject({
    "tsconfig.json": '{ "extends": "@acme/tsconfig/base.json" }',
    "a.ts": "export class A { name!: string | null }",
  });
  const fact = analyse(dir).project.source.classFact({ file: `${dir}/a.ts`, name: "A" });
  expect(fact.members[0].reflected).toMatchObject({ kind: "unknown" });
});
