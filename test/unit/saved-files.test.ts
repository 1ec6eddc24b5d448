import { mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { createLocator } from "../../server/src/cli/locations";
import { rewriteTogether } from "../../server/src/cli/rewrite-files";
import { fileOf, uriOf } from "../../server/src/lsp/uris";
import { normalizeSlashes } from "../../server/src/model/paths";
import { foldersUpFrom } from "../../server/src/source/packages";
import { decode, encodeLike } from "../../server/src/workspace/files/decode";
import { matcher } from "../../server/src/workspace/units/entity-patterns";
import { onNetworkShare } from "../../server/src/workspace/files/problems";
import { findingsOf, openWorkspace, tempProject, writeFiles } from "../support/project";
import { runSql } from "../support/sqlite";

const json = (value) => `${JSON.stringify(value, undefined, 2)}\n`;

/** Each file decides something that `outcome` shows. */
const kennel = {
  "package.json": json({ name: "café", dependencies: { typeorm: "0.3.20" } }),
  "tsconfig.json": json({ extends: "./config/base.json", compilerOptions: { paths: { "@/*": ["./src/*"] } } }),
  "config/base.json": json({
    compilerOptions: { strict: true, target: "ES2021", experimentalDecorators: true, emitDecoratorMetadata: true },
  }),
  "entity-lens.json": json({ rules: { "column-type-reflects-object": "hint" } }),
  ".env": "DB_FILE=café.sqlite\n# Café\nOTHER=1\n",
  ".gitignore": "old/\nlogs/\n",
  "old/cat.ts": 'import { Entity } from "typeorm";\n@Entity() export class Cat {}\n',
  "src/data-source.ts": `import "dotenv/config";
import { DataSource } from "typeorm";
export default new DataSource({
  type: "better-sqlite3",
  database: process.env.DB_FILE,
  entities: [__dirname + "/entities/*{.ts,.js}"],
});
`,
  "src/base.ts": `import { PrimaryGeneratedColumn } from "typeorm";
export class Base {
  @PrimaryGeneratedColumn() id!: number;
}
`,
  "src/entities/dog.ts": `import { Column, Entity, OneToMany } from "typeorm";
import { Base } from "../base";
import { Toy } from "@/entities/toy";

/* Café */ @Entity("dogz")
export class Dog extends Base {
  @Column() tags!: object;
  @OneToMany(() => Toy, (toy) => toy.dgo) toys!: Toy[];
}
`,
  "src/entities/toy.ts": `import { Entity, ManyToOne } from "typeorm";
import { Base } from "../base";
import { Dog } from "./dog";

@Entity()
export class Toy extends Base {
  @ManyToOne(() => Dog, (dog) => dog.toys) dog!: Dog | null;
}
`,
};

function saveKennel(dir, files = kennel) {
  writeFiles(dir, files);
  runSql(`${dir}/café.sqlite`, "CREATE TABLE dogs (id integer PRIMARY KEY)");
  return dir;
}

const emptyFolder = () => tempProject({ "package.json": undefined, "tsconfig.json": undefined });
const mapFiles = (change) =>
  Object.fromEntries(Object.entries(kennel).map(([name, text]) => [name, change(text, name)]));

function outcome(workspace) {
  const locate = createLocator(workspace.textOf);
  const findings = findingsOf(workspace).map(
    ({ rule, severity, at, text }) => `${at.file.split("/").at(-1)}:${locate(at).line} ${severity} ${rule} ${text}`,
  );
  const units = workspace.units().map(({ entities }) => entities.map(({ name }) => name).sort());
  const { problems } = workspace.check();
  return { findings: findings.sort(), units, problems };
}

const expected = {
  findings: [
    'dog.ts:5 error db-table-missing "dogz"',
    "dog.ts:7 hint column-type-reflects-object object",
    "dog.ts:8 error inverse-side-not-a-relation toy.dgo",
    "toy.ts:6 error db-table-missing Toy",
  ],
  units: [["Dog", "Toy"]],
  problems: [],
};

function fix(workspace) {
  const { texts } = workspace.fixAll();
  rewriteTogether([...texts].map(([file, after]) => ({ file, before: workspace.textOf(file), after })));
}

const mended = kennel["src/entities/dog.ts"].replace("dgo", "dog");
const inJson = (change) => (text, name) => (name.endsWith(".json") ? change(text) : text);

describe("every file of a project", () => {
  test.each([
    ["as it is", (text) => text],
    ["with a byte-order mark and CRLF", (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`],
    ["in UTF-16LE", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["in UTF-16BE without a mark", (text) => Buffer.from(text, "utf16le").swap16()],
    ["in Windows-1252", (text) => Buffer.from(text, "latin1")],
    ["with tabs and no last line end", (text) => text.replaceAll("  ", "\t").trimEnd()],
    ["with comments", inJson((text) => `// Ours\n${text.replace("{", "{ /* all */")}`)],
    ["with trailing commas", inJson((text) => text.replace(/(?=\n *[}\]])/g, ","))],
  ])("%s gives the same findings, and keeps its form when fixed", async (_, save) => {
    const dir = saveKennel(emptyFolder(), mapFiles(save));
    const workspace = await openWorkspace(dir);
    expect(outcome(workspace)).toEqual(expected);
    expect(workspace.units()[0]).toMatchObject({ name: "café", ormVersion: [0, 3, 20] });
    fix(workspace);
    expect(readFileSync(`${dir}/src/entities/dog.ts`)).toEqual(Buffer.from(save(mended, "dog.ts")));
  });
});

describe("an encoding", () => {
  const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
  const entity = (name) => bytes('import { Entity } from "typeorm";\n@Entity("', name, '") export class A {}\n');

  test("of Windows has its own signs on every Node, and keeps every byte", () => {
    expect(decode(bytes("a ", [0x80, 0x92, 0x9f]))).toBe("a €’Ÿ");
    const all = bytes("a ", [...Array(256).keys()]);
    expect(encodeLike(all, decode(all))).toEqual(all);
  });

  test("stays UTF-8 in spite of a stray byte", () => {
    expect(decode(bytes("größe // ", [0xe9]))).toBe("größe // \uFFFD");
    expect(decode(bytes("\uFEFFa // ", [0xe9, 32, 0xe9]))).toBe("a // \uFFFD \uFFFD");
  });

  test("that is a guess or cannot be read is named", async () => {
    const utf32 = Buffer.from(Uint32Array.from("\uFEFF{}", (each) => each.codePointAt(0)).buffer);
    const dir = tempProject({ "a.ts": entity([0xef, 0xb8, 0xf1]), "b.ts": utf32, "entity-lens.json": utf32 });
    expect((await openWorkspace(dir)).check().problems).toMatchObject([
      { code: "config-invalid", message: expect.stringContaining("UTF-32"), blocking: true },
      { code: "file-encoding", at: { file: `${dir}/a.ts`, start: 43 }, blocking: false },
      { code: "file-unreadable", message: expect.stringContaining("UTF-32") },
    ]);
  });
});

test("a broken settings file is named, with its encoding where that may be the cause", async () => {
  const dir = tempProject({
    "cat.ts": kennel["old/cat.ts"],
    "entity-lens.json": Buffer.from('{ "units": [{ "name": "\x95\\" }] }', "latin1"),
    "tsconfig.json": "{ strict }",
    "template/package.json": "{ <%= name %> }",
  });
  expect((await openWorkspace(dir)).check().problems).toMatchObject([
    { code: "config-invalid", message: expect.stringContaining("not UTF-8") },
    { code: "syntax-error", at: { file: `${dir}/tsconfig.json`, start: 2 }, blocking: false },
  ]);
});

describe("a path", () => {
  test.each(["Mes projets é 犬", "[a-c] (old) {x,y}", "100% %20 #1 !+@ $&"])("may hold %s", async (name) => {
    const dir = saveKennel(`${emptyFolder()}/${name}`);
    expect(outcome(await openWorkspace(dir))).toEqual(expected);
    expect(fileOf(uriOf(dir))).toBe(dir);
  });

  test("on Windows has one spelling, whoever gives it", () => {
    const spellings = ["c:\\a b\\dog.ts", "C:/a b/dog.ts", "\\\\?\\c:\\a b\\dog.ts"].map(normalizeSlashes);
    const fromUris = ["file:///c%3A/a%20b/dog.ts", "file:///C:/a%20b/dog.ts"].map(fileOf);
    expect(new Set([...spellings, ...fromUris])).toEqual(new Set(["C:/a b/dog.ts"]));
    expect(foldersUpFrom("C:/a b")).toEqual(["C:/a b", "C:"]);
    expect(matcher(["C:/a b/**/*.js"])({ file: "C:/a b/dog.ts", name: "Dog" })).toBe(true);
    expect(onNetworkShare(normalizeSlashes("\\\\server\\share")).message).toContain("drive letter");
  });
});

describe("a symbolic link", () => {
  /** The kennel in app/, with some of its paths moved to a place beside it or in it, and links left behind. */
  function linked(moves, links = moves) {
    const top = emptyFolder();
    const placed = Object.entries(kennel).map(([name, text]) => {
      const from = Object.keys(moves).find((each) => name.startsWith(each));
      return [from ? name.replace(from, moves[from]) : name, text];
    });
    const dir = saveKennel(`${top}/app`, Object.fromEntries(placed));
    for (const [path, target] of Object.entries(links)) link(`${dir}/${path}`, `${dir}/${target}`);
    return dir;
  }

  function link(path, target) {
    mkdirSync(dirname(path), { recursive: true });
    symlinkSync(target, path);
  }

  test.each([
    ["to the sources", { src: "../shared/src" }],
    ["to a folder outside", { "src/entities": "../shared" }],
    ["to a folder inside", { "src/entities": "lib/entities", "src/base.ts": "lib/base.ts" }],
    ["to a hidden folder", { "src/entities": ".shared" }],
    ["to a file outside", { "src/entities/dog.ts": "../shared/dog.ts" }],
    ["to the settings", { "entity-lens.json": "../lens.json", ".env": "../env", "package.json": "../manifest" }],
    ["that is a second name", {}, { models: "src/entities", "src/hound.ts": "src/entities/dog.ts" }],
    ["in a loop", {}, { "src/up": ".", "src/top": "..", "src/a": "src/b", "src/b": "src/a", "src/gone.ts": "none" }],
  ])("%s changes no finding, and a fix goes through it", async (_, moves, links) => {
    const dir = linked(moves, links);
    const workspace = await openWorkspace(dir);
    expect(outcome(workspace)).toEqual(expected);
    fix(workspace);
    expect(readFileSync(`${dir}/src/entities/dog.ts`, "utf8")).toBe(mended);
  });

  test("leaves imports to be found from the real folder", async () => {
    const moves = { "src/entities": "../shared/entities", "src/base.ts": "../shared/base.ts" };
    const workspace = await openWorkspace(linked(moves, { "src/entities": "../shared/entities" }));
    expect(outcome(workspace)).toEqual(expected);
    expect(workspace.check().unknowns).toEqual([]);
  });

  test("to the root keeps the editor's names, also for a package of the workspace", async () => {
    const dir = linked({}, { "../door": ".", "node_modules/café": "." });
    writeFiles(dir, { "src/entities/toy.ts": kennel["src/entities/toy.ts"].replace("./dog", "café/entities/dog") });
    const door = `${dirname(dir)}/door`;
    const workspace = await openWorkspace(door);
    expect(outcome(workspace)).toEqual(expected);
    expect([...workspace.check().findings.keys()].sort()).toEqual(
      ["dog", "toy"].map((name) => `${door}/src/entities/${name}.ts`),
    );
  });

  test("into another workspace folder doubles nothing", async () => {
    const dir = linked({}, { "../other/models": "src/entities" });
    expect(outcome(await openWorkspace(dir, { folders: [`${dirname(dir)}/other`, dir] }))).toEqual(expected);
  });

  test("to a package lets its tsconfig.json extend what is beside it", async () => {
    const dir = linked({}, { "node_modules/settings": "config/node" });
    writeFiles(dir, {
      "config/node/tsconfig.json": json({ extends: "../base.json" }),
      "tsconfig.json": kennel["tsconfig.json"].replace("./config/base.json", "settings/tsconfig.json"),
    });
    expect(outcome(await openWorkspace(dir))).toEqual(expected);
  });

  test("is watched where it leads, and may be pointed elsewhere", async () => {
    const dir = linked({ "src/entities/dog.ts": "../shared/dog.ts" });
    const [shared, dog] = [`${dirname(dir)}/shared`, `${dir}/src/entities/dog.ts`];
    const workspace = await openWorkspace(dir);
    expect(outcome(workspace)).toEqual(expected);
    expect(workspace.foldersToWatch()).toContain(shared);
    writeFileSync(`${shared}/dog.ts`, mended);
    workspace.filesChanged([`${shared}/dog.ts`]);
    expect(outcome(workspace).findings).toEqual(expected.findings.filter((line) => !line.endsWith("dgo")));

    writeFiles(dir, { "src/dog.ts": kennel["src/entities/dog.ts"].replace("../base", "./base") });
    rmSync(dog);
    link(dog, `${dir}/src/dog.ts`);
    workspace.filesChanged([dog, `${dir}/src/dog.ts`]);
    expect(outcome(workspace)).toEqual(expected);
  });
});
