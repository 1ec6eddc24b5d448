import { rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { longestWay } from "../../server/src/flow/tree";
import { deepestNesting } from "../../server/src/source/nesting";
import { findingsOf, openWorkspace, tempProject } from "../support/project";

const imports = `import { Column, DataSource, Entity, ManyToOne, PrimaryColumn, Repository } from "typeorm";\n`;
const keyless = `${imports}@Entity() export class Cat { @Column({ type: "text" }) name!: string; }`;
const dog = (members = "", heading = "") =>
  `@Entity() export class Dog ${heading} { @PrimaryColumn() id!: number; ${members} }\n`;
const query = (body) => `export async function find(dogs: Repository<Dog>) { ${body} }\n`;
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

/** Checks beside a mistake that must still be found, and asks for help in the middle and near the end of each file. */
async function problemsWith(files) {
  const dir = tempProject({ "cat.ts": keyless, ...files });
  const workspace = await openWorkspace(dir);
  const { findings, problems } = workspace.check();
  expect(findings.get(`${dir}/cat.ts`)).toMatchObject([{ rule: "missing-primary-key" }]);
  for (const [name, text] of Object.entries(files).slice(0, 3)) {
    for (const offset of [text.length >> 1, text.lastIndexOf('"')]) {
      workspace.information.hover(`${dir}/${name}`, offset);
      workspace.information.completions(`${dir}/${name}`, offset);
    }
  }
  workspace.fixAll();
  return problems.map(({ at, message }) => `${at.file.slice(dir.length + 1)}: ${message}`);
}

const nestings = {
  brackets: (levels) => `${"[".repeat(levels)}1${"]".repeat(levels)}`,
  parentheses: (levels) => `${"(".repeat(levels)}1${")".repeat(levels)}`,
  objects: (levels) => `${"{ a: ".repeat(levels / 2)}1${" }".repeat(levels / 2)}`,
  functions: (levels) => `${"() => ".repeat(levels)}1`,
  blocks: (levels) => `() => ${"{".repeat(levels)}${"}".repeat(levels)}`,
  terms: (levels) => Array(levels).fill('"a"').join(" + "),
  calls: (levels) => `dogs.createQueryBuilder("d")${'.andWhere("d.id > 0")'.repeat(levels / 2)}`,
  branches: (levels) => `() => { ${"if (dogs) return; else ".repeat(levels)} return; }`,
  types: (levels) => `1 as ${"Array<".repeat(levels)}1${">".repeat(levels)}`,
};

describe.each(Object.entries(nestings))("nested %s", (name, nest) => {
  const filesWith = (code) => ({
    "dog.ts": imports + dog(`@Column({ default: ${code} }) age!: number;`),
    "service.ts": `${imports}import { Dog } from "./dog";\n${query(`return dogs.findBy({ id: ${code} });`)}`,
  });

  test("are read up to the limit", async () => {
    expect(await problemsWith(filesWith(nest(deepestNesting - 20)))).toEqual([]);
  });

  test("cost only their files past it", async () => {
    const refusal = "The file is not checked: its code is nested more than 500 levels deep.";
    const problems = await problemsWith(filesWith(nest(name === "terms" ? 50_000 : 10_000)));
    expect(problems).toEqual([`dog.ts: ${refusal}`, `service.ts: ${refusal}`]);
  });
});

test("a file that is too large is refused, on disk and in the editor", async () => {
  const huge = keyless.padEnd(8 * 1024 * 1024 + 1);
  const dir = tempProject({ "saved.ts": huge, "typed.ts": keyless });
  const workspace = await openWorkspace(dir);
  workspace.setDocument(`${dir}/typed.ts`, huge);
  const refusal = { code: "file-unreadable", message: "The file is not checked: it is larger than 8 MB." };
  expect(workspace.check()).toMatchObject({ entities: 0, problems: [refusal, refusal] });
  workspace.setDocument(`${dir}/typed.ts`, undefined);
  expect(workspace.check()).toMatchObject({ entities: 1, problems: [refusal] });
});

test.for([
  ["tsconfig.json", `{ "compilerOptions": ${nestings.brackets(10_000)} }`],
  ["tsconfig.json", `{ "extends": "./tsconfig.json" }`],
  ["tsconfig.json", `{ "compilerOptions": { "paths": { "typeorm": [1, null], "*": null, "a": "b" } } }`],
  ["tsconfig.json", `{ "files": [], "references": [null, 1, { "path": 1 }], "compilerOptions": { "paths": 1 } }`],
  ["package.json", `{ "dependencies": { "typeorm": "1.1.4" }, "exports": ${nestings.brackets(10_000)} }`],
])("a senseless %s stops nothing (%#)", async ([name, text]) => {
  expect(await problemsWith({ [name]: text })).toEqual([]);
});

test("a config file that is nested too deeply is reported", async () => {
  const problems = await problemsWith({ "entity-lens.json": nestings.brackets(50_000) });
  expect(problems).toEqual(["entity-lens.json: entity-lens.json is nested too deeply, so it is ignored."]);
});

const endless = {
  "re-exports": {
    "dog.ts": `${imports}import { Base, size, Name, none } from "./a";
      ${dog("@Column({ length: size, ...none }) name!: Name;", "extends Base")}`,
    "a.ts": `export * from "./b"; export { Base, size } from "./b"; export type { Name } from "./b";`,
    "b.ts": `export * from "./a"; import { Base, size, Name } from "./a"; export { Base, size, Name };`,
  },
  inheritance: {
    "dog.ts": `${imports}import { Wolf } from "./wolf"; ${dog("", "extends Wolf")}
      ${query('const dog = await dogs.findOneByOrFail({ none: 1 }); return dog.none + "";')}`,
    "wolf.ts": `${imports}import { ChildEntity } from "typeorm"; import { Dog } from "./dog";
      @ChildEntity() export class Wolf extends Dog {} @Entity() export class Fox extends Fox {}`,
  },
  mixins: {
    "dog.ts": `${imports}const Mix = (base) => class extends Mix(base) {}; ${dog("", "extends Mix(Dog)")}`,
  },
  embeddeds: {
    "dog.ts": `${imports}class Home { @Column(() => Home) a!: Home; @Column(() => Dog) b!: Dog; }
      ${dog("@Column(() => Home) home!: Home;")}`,
  },
  "keys that are relations": {
    "dog.ts": `${imports}@Entity() export class A { @PrimaryColumn() bId; @ManyToOne(() => B, { primary: true }) b!: B; }
      @Entity() export class B { @PrimaryColumn() aId; @ManyToOne(() => A, { primary: true }) a!: A; }`,
  },
  "type aliases": {
    "dog.ts": `${imports}type A = B; type B = A; type Grows<T> = Grows<[T, T]> | Grows<T[]>;
      type Wide = ${lines(60, (index) => `| Node${index}`)}; ${lines(60, (index) => `type Node${index} = Wide;`)}
      interface I extends J {} interface J extends I {}
      ${dog('@Column() a!: A; @Column() b!: Grows<1>; @Column() c!: Wide; @Column() d!: Dog["d"]; @Column() e!: I["x"];')}
      ${query('let a: A, b: Grows<Dog>, c: Wide, i: I; a.find(); b.find(); c.find(); i.find({ where: "" });')}`,
  },
  constants: {
    "dog.ts": `${imports}import { b } from "./b"; export const a = b + 1, self = { self, ...self }; enum E { X = E.Y, Y = E.X }
      const ring = { type: "text" }; ring.ring = ring; const list = []; list.push(list);
      ${dog("@Column({ length: a, ...self, enum: E }) a!: string; @Column(ring) b!: string; @Column({ default: `${list}` }) c!: string;")}
      new DataSource({ type: "sqlite", entities: [Dog, list], extra: ring });
      ${query('const x = y, y = x; x.find(); return dogs.createQueryBuilder("d").where(x + a + "");')}`,
    "b.ts": `import { a } from "./dog"; export const b = a + 1;`,
  },
  "constants that double": {
    "dog.ts": `${imports}const c0 = "a", t0 = "a";
      ${lines(60, (n) => `const c${n + 1} = [c${n}, c${n}], t${n + 1} = t${n} + t${n};`)}
      ${dog("@Column({ enum: c60, comment: t60 }) a!: string; @Column({ default: JSON.stringify(c40) }) b!: string;")}
      ${query('c60.find(); return dogs.createQueryBuilder("d").where(t60 + "");')}`,
  },
  wrappers: {
    "dog.ts": `${imports}const Ping = () => Pong(), Pong = () => Ping(), Twice = () => (...on) => { Twice()(...on); Twice()(...on); };
      function Spin() { while (true) {} }
      ${dog("@Ping() a!: string; @Twice() b!: string; @Spin() c!: string;")}
      const options = () => ({ ...options() }); new DataSource(options());
      ${query('const again = (qb) => again(qb.where("")); return again(dogs.createQueryBuilder("d")).getMany();')}`,
  },
};

test.for(Object.keys(endless))("endless %s come to an end", async (name) => {
  expect(await problemsWith(endless[name])).toEqual([]);
});

const long = 3000;
const chains = {
  variables: query(`const d0 = dogs; ${lines(long, (n) => `const d${n + 1} = d${n};`)} d${long}.findBy({ id: "" });`),
  "base classes": `class B0 {} ${lines(long, (n) => `class B${n + 1} extends B${n} {}`)}
    @Entity("leaf") export class Leaf extends B${long} { @PrimaryColumn() id!: number; }`,
};

test.for(Object.keys(chains))("a long chain of %s does not overflow the stack", async (name) => {
  expect(await problemsWith({ "dog.ts": imports + dog() + chains[name] })).toEqual([]);
});

/** Each has a first value, a link that passes a value on, and a last use, which may have a mistake. */
const ways = {
  "a query's result": ["await dogs.findOneByOrFail({ id: 1 })", "$", '$.secret + ""', "unselected-column-read"],
  "a QueryBuilder": ['dogs.createQueryBuilder("d")', "$", '$.where("d.id = :id").getMany()', "qb-parameter-missing"],
  "a QueryBuilder's clone": [
    'dogs.createQueryBuilder("d")',
    "$.clone()",
    '$.where("d.id = :id").getMany()',
    "qb-parameter-missing",
  ],
  "a spread condition": ["{ none: 1 }", "{ ...$ }", 'dogs.findBy({ ...$, secret: "" })', "find-unknown-property"],
  "a choice of SQL": [
    '"d.none = 1"',
    'dogs ? $ : "1"',
    'dogs.createQueryBuilder("d").where($).getMany()',
    "qb-unknown-property",
  ],
};

describe.each(Object.entries(ways))("%s in a chain of variables", (_, [first, link, use, rule]) => {
  async function rulesAfter(count) {
    const links = lines(count, (n) => `const v${n + 1} = ${link.replace("$", `v${n}`)};`);
    const body = `const v0 = ${first}; ${links} return ${use.replace("$", `v${count}`)};`;
    const text = imports + dog('@Column({ type: "text", select: false }) secret!: string;') + query(body);
    const dir = tempProject({ "dog.ts": text });
    const workspace = await openWorkspace(dir);
    workspace.information.hover(`${dir}/dog.ts`, text.lastIndexOf('"'));
    workspace.information.completions(`${dir}/dog.ts`, text.lastIndexOf('"'));
    expect(workspace.check().problems).toEqual([]);
    return findingsOf(workspace).map(({ rule }) => rule);
  }

  test("is followed up to the limit", async () => expect(await rulesAfter(longestWay - 20)).toEqual([rule]));
  test("is out of sight past it", async () => expect(await rulesAfter(long)).toEqual([]));
});

test("a package that is removed unreported stops nothing", async () => {
  const dir = tempProject({ "cat.ts": keyless, "node_modules/tool/package.json": "{}", "sub/dog.ts": "" });
  const workspace = await openWorkspace(dir);
  const uses = `import { size } from "tool";\n${keyless.replace('type: "text"', "length: size")}`;
  workspace.setDocument(`${dir}/cat.ts`, uses);
  expect(findingsOf(workspace)).toHaveLength(1);
  rmSync(`${dir}/node_modules`, { recursive: true });
  workspace.setDocument(`${dir}/sub/dog.ts`, uses.replace("Cat", "Dog"));
  expect(workspace.check().problems).toEqual([]);
  expect(findingsOf(workspace)).toHaveLength(2);
});
