import { describe, expect, test } from "vitest";
import { textEditsFor } from "../../server/src/source/edits";
import { applyEdits } from "../support/edits";

const file = "/app/src/toy.ts";
const dog = { file: "/app/src/pets/dog.ts", name: "Dog" };
const typeorm = (name, ...args) => ({ module: "typeorm", name, args });
const object = (entries) => ({ kind: "object", entries });

/** Applies changes to the span between « and ». */
function edit(marked: string, changes, others = {}) {
  const at = { file, start: marked.indexOf("«"), end: marked.indexOf("»") - 1 };
  const files = { [file]: marked.replace(/[«»]/g, ""), [dog.file]: "export class Dog {}", ...others };
  const textOf = (name) => files[name];
  return applyEdits(textEditsFor([changes(at)].flat(), textOf), textOf)[file];
}

describe("arguments", () => {
  const set = (decorator: string, value, path = [0]) =>
    edit(`class A { «${decorator}» a; }`, (at) => ({ kind: "set-argument", decorator: at, path, value }))?.slice(
      10,
      -5,
    );

  test.each([
    ["@C()", '@C({ type: "text", nullable: true })'],
    ["@C({})", '@C({ type: "text", nullable: true })'],
    ["@C({ name: 'n' })", "@C({ name: 'n', type: 'text', nullable: true })"],
    ["@C({ 'type': X /* why */, nullable } as O)", "@C({ 'type': 'text' /* why */, nullable: true } as O)"],
    ["@C(SHARED)", '@C({ ...SHARED, type: "text", nullable: true })'],
    ["@C({ type: X, ...SHARED })", '@C({ ...SHARED, type: "text", nullable: true })'],
    ["@C({\r\n\ta: 1, // why\r\n})", '@C({\r\n\ta: 1, // why\r\n\ttype: "text",\r\n\tnullable: true,\r\n})'],
    ["@C({\n  a: 1 // why\n})", '@C({\n  a: 1, // why\n  type: "text",\n  nullable: true\n})'],
  ])("merges options into %j", (before, after) => {
    expect(set(before, object({ type: "text", nullable: true }))).toBe(after);
  });

  test("escapes names for the file's quotes", () => {
    expect(set("@C('x')", `it's "a\\b"\n`)).toBe(String.raw`@C('it\'s "a\\b"\n')`);
  });

  test("reaches into lists, but not through a spread or a constant", () => {
    expect(set("@C([{ a: 1 }, { a: 2 }])", object({ a: 3 }), [0, 1])).toBe("@C([{ a: 1 }, { a: 3 }])");
    expect(set("@C([...X, { a: 2 }])", object({ a: 3 }), [0, 1])).toBeUndefined();
    expect(set("@C(LIST)", object({ a: 3 }), [0, 1])).toBeUndefined();
  });

  test("avoids a keyword as a parameter", () => {
    expect(set("@C()", { kind: "selector", parameter: "class", path: ["a", "b c"] })).toBe(
      '@C((entity) => entity.a["b c"])',
    );
  });
});

describe("imports", () => {
  const decorate = (head: string, decorator = typeorm("JoinTable"), others = {}) =>
    edit(`${head}\nclass A { @M() «a»; }`, (on) => ({ kind: "add-decorator", on, decorator }), others)?.replace(
      /\nclass A \{ @M\(\) (.*) a; \}/,
      " $1",
    );
  const useDog = (head: string, others = {}) =>
    decorate(`import { R } from "typeorm";${head}`, typeorm("R", { kind: "thunk", returns: dog }), others)
      ?.slice(28)
      .trim();

  test.each([
    ["import { M } from 'typeorm'", "import { M, JoinTable } from 'typeorm' @JoinTable()"],
    ["import { JoinTable as J } from 'typeorm'", "import { JoinTable as J } from 'typeorm' @J()"],
    ["import * as orm from 'typeorm'", "import * as orm from 'typeorm' @orm.JoinTable()"],
    ["import { type JoinTable } from 'typeorm'", "import { JoinTable } from 'typeorm' @JoinTable()"],
    ["import type { X, JoinTable } from 'typeorm'", "import { type X, JoinTable } from 'typeorm' @JoinTable()"],
    ["import {\n\tM,\n} from 'typeorm'", "import {\n\tM,\n\tJoinTable,\n} from 'typeorm' @JoinTable()"],
    [
      "import { JoinTable } from 'other' // why",
      "import { JoinTable } from 'other' // why\nimport { JoinTable as JoinTable2 } from 'typeorm' @JoinTable2()",
    ],
  ])("gets a decorator through %j", (before, after) => expect(decorate(before)).toBe(after));

  test("follows the habit of .js specifiers", () => {
    expect(useDog("")).toBe('import { Dog } from "./pets/dog"; @R(() => Dog)');
    expect(useDog('import "./a.js";')).toContain('"./pets/dog.js"');
    expect(useDog("", { "/app/package.json": '{ "type": "module" }' })).toContain('"./pets/dog.js"');
  });

  test("reuses a class from a barrel or an alias, but not a namesake", () => {
    expect(useDog('import { Dog as D } from "./pets";')).toBe('import { Dog as D } from "./pets"; @R(() => D)');
    expect(useDog('import { Dog } from "@app/pets/dog";')).toBe('import { Dog } from "@app/pets/dog"; @R(() => Dog)');
    expect(useDog('import { Dog } from "./dto";')).toContain(
      'import { Dog as Dog2 } from "./pets/dog"; @R(() => Dog2)',
    );
  });

  test("imports a default export, and gives up on a class that is not exported", () => {
    expect(useDog("", { [dog.file]: "export default class Dog {}" })).toContain('import Dog from "./pets/dog";');
    expect(useDog("", { [dog.file]: "class Dog {}" })).toBeUndefined();
  });

  test("drops an import with its last use", () => {
    const remove = (decorator) => ({ kind: "remove-decorator", decorator });
    const head = 'import { Index } from "typeorm";\r\n';
    expect(edit(`${head}class A {\r\n\t«@Index()»\r\n\ta;\r\n}`, remove)).toBe("class A {\r\n\ta;\r\n}");
    expect(edit(`${head}class A { «@Index()» a; @Index() b; }`, remove)).toBe(`${head}class A { a; @Index() b; }`);
  });
});

describe("declarations", () => {
  const member = { name: "id", type: ["number"], decorators: [typeorm("Key", "uuid")] };
  const add = (place) => (on) => ({ kind: "add-member", on, place, member });

  test("keeps tabs, CRLF, single quotes and the lack of semicolons", () => {
    const before = "import { Key } from 'typeorm'\r\nclass «A» {\r\n\ta: string // why\r\n\r\n\tbark() {}\r\n}\r\n";
    expect(edit(before, add("last"))).toBe(
      "import { Key } from 'typeorm'\r\nclass A {\r\n\ta: string // why\r\n\r\n\t@Key('uuid')\r\n\tid: number\r\n\r\n\tbark() {}\r\n}\r\n",
    );
  });

  test("puts a member ahead of the first one's comment", () => {
    expect(
      edit('import { Key } from "typeorm";\nclass «A» {\n    /** Doc. */\n    a!: string;\n}', add("first")),
    ).toContain('class A {\n    @Key("uuid")\n    id!: number;\n\n    /** Doc. */\n    a!: string;\n}');
  });

  test("opens an empty class in a file with no imports", () => {
    expect(edit("class «A» {}\n", add("first"))).toBe(
      'import { Key } from "typeorm";\n\nclass A {\n  @Key("uuid")\n  id!: number;\n}\n',
    );
  });

  test("gives a decorator its own line where the others have one", () => {
    const before = 'import { M, J } from "typeorm";\r\nclass A {\r\n\t@M() // why\r\n\tpublic «a»;\r\n}';
    expect(edit(before, (on) => ({ kind: "add-decorator", on, decorator: typeorm("J") }))).toContain(
      "\t@M() // why\r\n\t@J()\r\n\tpublic a;",
    );
  });

  test("makes no edit at all when one change cannot be made", () => {
    const changes = (at) => [
      { kind: "replace", at, code: "B" },
      { kind: "remove-decorator", decorator: at },
    ];
    expect(edit("class «A» {}", changes)).toBeUndefined();
  });
});
