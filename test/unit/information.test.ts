import { describe, expect, test } from "vitest";
import { code, prose } from "../../server/src/assist/markdown";
import { databaseWith } from "../support/live";
import { rangeOf, startEditor } from "../support/lsp-client";
import { findingsOf, openWorkspace, tempProject } from "../support/project";
import { serverMissing } from "../support/servers";
import { soon } from "../support/soon";
import { runSql } from "../support/sqlite";

const schema = `
CREATE TABLE dogs (id integer PRIMARY KEY AUTOINCREMENT NOT NULL, dog_name varchar(64) NOT NULL, homeZip text NOT NULL);
CREATE TABLE toy (id integer PRIMARY KEY AUTOINCREMENT NOT NULL, dogId integer,
  CONSTRAINT toy_dog FOREIGN KEY (dogId) REFERENCES dogs (id));
CREATE TABLE "o""dd" (id integer);
CREATE VIEW all_dogs AS SELECT * FROM dogs;`;

const dataSource = (options) => `import { DataSource } from "typeorm";
export const source = new DataSource({ ${options}, entities: ["*.ts"] });`;

const files = {
  "source.ts": dataSource(`type: "better-sqlite3", database: "k.db"`),
  "base.ts": `import { Column, PrimaryGeneratedColumn } from "typeorm";
export abstract class Base {
  @PrimaryGeneratedColumn()
  id!: number;
}
export class Address {
  @Column("text")
  zip!: string;
}
`,
  "dog.ts": `import { Column, Entity, Index, JoinTable, ManyToMany, OneToMany } from "typeorm";
import { Address, Base } from "./base";
import { Toy } from "./toy";

@Entity("dogs")
export class Dog extends Base {
  @Column({ name: "dog_name", length: 64 })
  name!: string;

  @Column(() => Address)
  home!: Address;

  @OneToMany(() => Toy, "dog")
  toys!: Toy[];
}
`,
  "toy.ts": `import { Entity, JoinColumn, ManyToOne } from "typeorm";
import { Base } from "./base";
import { Dog } from "./dog";

@Entity()
export class Toy extends Base {
  @ManyToOne(() => Dog, (dog) => dog.toys)
  @JoinColumn({ foreignKeyConstraintName: "toy_dog" })
  dog!: Dog;
}
`,
};

function kennel(more = {}, sql = "") {
  const dir = tempProject({ ...files, ...more });
  runSql(`${dir}/k.db`, schema + sql);
  return dir;
}

/** Each question may first replace some text of the file. `¦` is the cursor. */
async function openKennel(more = {}, sql = "", options = {}) {
  const dir = kennel(more, sql);
  const workspace = await openWorkspace(dir, options);
  const { information } = workspace;
  function ask(question, name, from = "", to = from) {
    const marked = files[name].replace(from.replace("¦", ""), () => to);
    for (const other of Object.keys(files)) workspace.setDocument(`${dir}/${other}`, undefined);
    workspace.setDocument(`${dir}/${name}`, marked.replace("¦", ""));
    return information[question](`${dir}/${name}`, marked.indexOf("¦"));
  }
  function accept({ edit, otherEdits = [] }) {
    const text = [edit, ...otherEdits]
      .sort((a, b) => b.at.start - a.at.start)
      .reduce((old, { at, text }) => old.slice(0, at.start) + text + old.slice(at.end), workspace.textOf(edit.at.file));
    workspace.setDocument(edit.at.file, text);
    return text;
  }
  return {
    workspace,
    accept,
    complete: (...where) => ask("completions", ...where),
    labels: (...where) => ask("completions", ...where).map(({ label }) => label),
    hover: (...where) => ask("hover", ...where)?.markdown,
    lenses: (...where) => ask("lenses", ...where).map(({ title }) => title),
    hints: (...where) => ask("nameHints", ...where).map(({ label }) => label),
  };
}

const friends = (options) => `@ManyToMany(() => Toy) @JoinTable(${options}) liked!: Toy[];\n  @OneToMany`;

describe("completion", () => {
  test("offers what each kind of string may hold", async () => {
    const { labels } = await openKennel({}, "ALTER TABLE dogs ADD born date");
    const tables = ["dogs", 'o"dd', "toy", "all_dogs"];
    const join = 'foreignKeyConstraintName: "toy_dog"';
    const cases = [
      ["dog.ts", '"dogs"', '"do¦gs"', tables],
      ["dog.ts", '"dogs"', '{ name: "¦" }', tables],
      ["dog.ts", '"dog_name"', '"¦"', ["dog_name", "born"]],
      ["dog.ts", '"dog")', '"¦")', ["dog"]],
      ["dog.ts", "@Entity", '@Index(["name", "¦"])\n@Entity', ["id", "home.zip"]],
      ["dog.ts", "@OneToMany", friends('{ name: "¦" }'), tables],
      ["dog.ts", "@OneToMany", friends('{ name: "toy", joinColumn: { name: "¦" } }'), ["dogId", "id"]],
      ["dog.ts", "@OneToMany", friends('{ inverseJoinColumn: { referencedColumnName: "¦" } }'), ["id"]],
      ["dog.ts", "() => Toy", '"¦"', ["Dog", "Toy"]],
      ["toy.ts", join, 'referencedColumnName: "¦"', ["id", "name", "zip"]],
      ["toy.ts", join, 'name: "¦"', ["dogId", "id"]],
      ["base.ts", "GeneratedColumn()", 'GeneratedColumn({ name: "¦" })', ["id"]],
      ["dog.ts", "@Entity", '@Index("¦", ["name"])\n@Entity', []],
      ["dog.ts", "length: 64", 'comment: "¦"', []],
      ["dog.ts", '"./toy"', '"./¦toy"', []],
      ["dog.ts", '"dogs"', '"dogs"¦', []],
    ];
    for (const [name, from, to, expected] of cases) expect.soft(labels(name, from, to), to).toEqual(expected);
  });

  test("works in an unclosed string, closes it, and leaves the text as it was", async () => {
    const { complete, accept, workspace } = await openKennel();
    const column = '{ name: "dog_name", length: 64 })';
    const cases = [
      ['"dogs")', '"¦', "dogs", '@Entity("dogs"\n'],
      ['"dogs")', "'do¦)", "dogs", "@Entity('dogs')\n"],
      ['"dogs"', '"¦"', 'o"dd', '@Entity("o\\"dd")\n'],
      [column, '{ name: "dog¦', "dog_name", '{ name: "dog_name"\n'],
      [column, '{ name: "¦ })', "dog_name", '{ name: "dog_name" })\n'],
      [column, '{ name: "d¦, type: "text" })', "dog_name", '{ name: "dog_name", type: "text" })\n'],
      ["@Entity", '@Index(["na¦\n@Entity', "name", '@Index(["name"\n'],
    ];
    for (const [from, to, label, expected] of cases) {
      const item = complete("dog.ts", from, to).find((each) => each.label === label);
      expect(item, to).toBeDefined();
      expect(workspace.textOf(item.edit.at.file)).toContain(to.replace("¦", ""));
      expect(accept(item)).toContain(expected);
    }
  });

  test("offers the column types of the dialect, with no database", async () => {
    const typesIn = async (type) =>
      (await openKennel({ "source.ts": dataSource(`type: "${type}"`) })).labels("base.ts", '"text"', '"¦"');
    const [postgres, mysql] = [await typesIn("postgres"), await typesIn("mysql")];
    expect(postgres).toEqual(expect.arrayContaining(["jsonb", "timestamptz", "simple-array"]));
    expect(postgres).not.toContain("datetime");
    expect(mysql).toContain("datetime");
    expect(mysql).not.toContain("jsonb");
  });

  test.skipIf(serverMissing("postgres"))("offers a server's schemas, and the tables of the one named", async () => {
    const { url } = await databaseWith("postgres", "CREATE SCHEMA zoo; CREATE TABLE zoo.cats (); CREATE TABLE dogs ()");
    const { labels } = await openKennel({ "source.ts": dataSource(`type: "postgres"`) }, "", { overrides: { url } });
    expect(labels("dog.ts", '"dogs"', '{ schema: "¦" }')).toEqual(["public", "zoo"]);
    expect(labels("dog.ts", '"dogs"', '"¦", { schema: "zoo" }')).toEqual(["cats"]);
    expect(labels("dog.ts", '"dogs"', '"¦"')).toEqual(["dogs"]);
  });

  test("sees through a wrapper decorator", async () => {
    const { labels } = await openKennel();
    const wrapped = `const Named = (name: string) => Entity({ name });\n@Named("¦")`;
    expect(labels("dog.ts", '@Entity("dogs")', wrapped)).toContain("dogs");
  });

  test("leaves out a prefix that the ORM adds", async () => {
    const source = dataSource(`type: "better-sqlite3", database: "k.db", entityPrefix: "do"`);
    expect((await openKennel({ "source.ts": source })).labels("dog.ts", '"dogs"', '"¦"')).toEqual(["gs"]);
  });

  test("turns an unmapped column into a property at the cursor, with its imports", async () => {
    const { complete, labels, accept, workspace } = await openKennel({}, "ALTER TABLE toy ADD toy_name varchar(9)");
    const items = complete("toy.ts", "  @ManyToOne", "  toyName¦\n\n  @ManyToOne");
    expect(items).toMatchObject([{ label: "toyName", detail: "toy_name varchar(9)" }]);
    const text = accept(items[0]);
    expect(text).toContain('ManyToOne, Column } from "typeorm"');
    expect(text).toMatch(/Base \{\n {2}@Column\(.*"toy_name".*\)\n {2}toyName!: string \| null;\n\n {2}@ManyToOne/);
    expect(findingsOf(workspace).filter(({ rule }) => rule.startsWith("db-"))).toEqual([]);

    expect(labels("toy.ts", "Dog;\n", "Dog;\n  ¦\n")).toEqual(["toyName"]);
    for (const elsewhere of ["/*\n  t¦\n*/", "run() {\n  t¦\n}", "@JoinColumn()\n  t¦", "}\nt¦\n{"])
      expect(labels("toy.ts", "Dog;\n", `Dog;\n${elsewhere}\n`), elsewhere).toEqual([]);
  });

  test("turns an unmapped foreign key into a relation", async () => {
    const { complete, accept } = await openKennel({}, "ALTER TABLE toy ADD maker_id integer REFERENCES dogs (id)");
    const [item] = complete("toy.ts", "Dog;\n", "Dog;\n\n  m¦\n");
    expect(accept(item)).toMatch(/@ManyToOne\(\(\) => Dog.*\n {2}@JoinColumn\(.*maker_id.*\n {2}maker!: /);
  });
});

describe("hover", () => {
  test("shows the table, the column and the live column", async () => {
    const { hover } = await openKennel();
    expect(hover("dog.ts", "class D¦og")).toBe(
      "**Table** `dogs`\n\n- 3 columns, primary key `id`\n- In sync with `k.db`",
    );
    expect(hover("dog.ts", "64 })\n  name!", "32, nullable: true })\n  na¦me!").split("\n")).toEqual([
      "**Column** `dog_name` in `dogs`",
      "",
      "- Mapped: `varchar(32)`, nullable",
      "- In `k.db`: `varchar(64)`, not null. **Differs** in length, nullability",
    ]);
    expect(hover("dog.ts", "ho¦me!")).toContain("`homeZip` in `dogs`");
    expect(hover("base.ts", "z¦ip!")).toContain("`homeZip` in `dogs`");
    expect(hover("base.ts", "i¦d!")).toMatch(/in `dogs`[^]*not null, primary key, auto-increment[^]*in `toy`/);
    expect(hover("dog.ts", 'dog_name", length: 64 })\n  name', 'gone" })\n  n¦ame')).toContain("no such column");
    expect(hover("dog.ts", "extends Ba¦se")).toBeUndefined();
  });

  test("shows the other end of a relation, and the owner", async () => {
    const { hover } = await openKennel();
    const key = "`integer`, nullable, foreign key to `dogs.id`";
    expect(hover("toy.ts", "d¦og!")).toContain("Other end: `Dog.toys`\n- This end owns the foreign key");
    expect(hover("dog.ts", "to¦ys!")).toContain("Other end: `Toy.dog`\n- `Toy.dog` owns the foreign key");
    expect(hover("dog.ts", "to¦ys!")).toContain(`\`dogId\` in \`toy\`\n\n- Mapped: ${key}\n- In \`k.db\`: ${key}`);
    expect(hover("dog.ts", "@OneToMany", friends("").replace("liked", "li¦ked"))).toMatch(
      /No other end\n- This end owns the link table[^]*`dogs_liked_toy`[^]*`dogsId`[^]*no such table/,
    );
  });

  test("says what is unknown, and why", async () => {
    const { hover, lenses } = await openKennel();
    const unknownLength = ["64 })\n  name", "Math.random() })\n  na¦me"];
    expect(hover("dog.ts", ...unknownLength)).toMatch(/The length is unknown, because .*Math\.random/);
    expect(lenses("dog.ts", ...unknownLength)).toEqual([expect.stringContaining("parts are unknown")]);
    expect(hover("dog.ts", '@Entity("dogs")', "@Ent¦ity(process.argv[2])")).toMatch(/The name is unknown, because/);
    const bare = await openKennel({ "source.ts": "" });
    expect(bare.hover("base.ts", "z¦ip!")).toContain("the project does not say which database");
  });

  test("keeps names and values out of Markdown", async () => {
    const sql = "DROP VIEW all_dogs; ALTER TABLE dogs ADD tag text DEFAULT '` ![x](y)\n\n<b>'";
    const { hover } = await openKennel({}, sql);
    expect(hover("dog.ts", "  @OneToMany", "  @Column() t¦ag!: string;\n  @OneToMany")).toContain(
      "default `` '` ![x](y) <b>' ``",
    );
    expect(code("a``b")).toBe("``` a``b ```");
    expect(prose("[a](b) `*c*` <d> `")).toBe("\\[a\\](b) `*c*` \\<d\\> \\`");
  });
});

test("a lens says whether the entity is in sync, and hints give the names that the code does not", async () => {
  const { lenses, hints } = await openKennel();
  expect(lenses("dog.ts")).toEqual(["Table dogs · in sync with k.db"]);
  expect(lenses("dog.ts", "64", "32")).toEqual(["Table dogs · 1 difference from k.db"]);
  expect(lenses("dog.ts", '"dogs"', '"cats"')).toEqual(["Table cats · not in k.db"]);
  expect(lenses("base.ts")).toEqual([]);
  expect((await openKennel({ "source.ts": "" })).lenses("toy.ts")).toEqual(["Table toy · no database connected"]);

  expect(hints("dog.ts")).toEqual([]);
  expect(hints("toy.ts")).toEqual(["table: toy", "column: dogId"]);
  expect(hints("base.ts")).toEqual(["column: homeZip"]);
  expect(hints("dog.ts", "@OneToMany", friends(""))).toEqual(["link table: dogs_liked_toy"]);
});

test("all of it goes over LSP, and is refreshed when the database or another file changes", async () => {
  const dir = kennel();
  const refreshed = { refreshSupport: true };
  const editor = await startEditor(dir, {
    capabilities: { workspace: { applyEdit: true, codeLens: refreshed, inlayHint: refreshed } },
    initializationOptions: { inlayHints: true },
  });
  const textDocument = { uri: editor.uri("toy.ts") };
  const ask = (what, params = {}) => editor.request(`textDocument/${what}`, { textDocument, ...params });
  const titles = async () => (await ask("codeLens")).map(({ command }) => command.title);
  const hints = () => ask("inlayHint", { range: rangeOf(files["toy.ts"], files["toy.ts"]) });
  const refreshes = () => ["codeLens", "inlayHint"].map((what) => editor.sent(`workspace/${what}/refresh`).length);
  await editor.open("toy.ts");
  await soon(titles).toEqual(["Table toy · in sync with k.db"]);
  expect((await ask("codeLens"))[0].range.start).toEqual({ line: 4, character: 0 });
  expect((await hints())[0]).toMatchObject({ label: "table: toy", position: { line: 5, character: 16 } });
  const hover = await ask("hover", { position: rangeOf(files["toy.ts"], "dog!").start });
  expect(hover.contents).toEqual({ kind: "markdown", value: expect.stringContaining("Many-to-one") });

  const before = refreshes();
  runSql(`${dir}/k.db`, "ALTER TABLE toy ADD size integer");
  await soon(titles).toEqual(["Table toy · 1 difference from k.db", "Update Entity…"]);
  await soon(() => refreshes().every((count, index) => count > before[index])).toBe(true);

  const end = { line: 9, character: 0 };
  await editor.edit("toy.ts", { range: { start: end, end }, text: "  si\n" });
  expect(await ask("completion", { position: { line: 9, character: 4 } })).toMatchObject([
    {
      label: "size",
      textEdit: { range: { start: { line: 9, character: 2 }, end: { line: 9, character: 4 } } },
      additionalTextEdits: [{ newText: expect.stringContaining("Column") }],
    },
  ]);

  await hints();
  const [, hintRefreshes] = refreshes();
  await editor.open("base.ts", files["base.ts"].replace("id!", "key!"));
  await soon(() => refreshes()[1]).toBeGreaterThan(hintRefreshes);
  expect((await hints())[1].label).toBe("column: dogKey");

  await editor.request("entityLens/setEditorState", { trusted: true, savedConnections: [], codeLens: false });
  expect([await titles(), await hints()]).toEqual([[], []]);
}, 90_000);
