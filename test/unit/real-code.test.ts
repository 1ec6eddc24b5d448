/** Code as people write it: each spelling of one entity must imply the same table. */
import { describe, expect, it } from "vitest";
import { isUnknown } from "../../server/src/model/unknown";
import { analyse } from "../support/implied";
import { findingsOf, openWorkspace, tempProject } from "../support/project";

const imports = 'import { Column, Entity, Index, ManyToOne, PrimaryGeneratedColumn, Unique } from "typeorm";\n';
const key = "@PrimaryGeneratedColumn() id!: number;";
const name = '@Column({ name: "dog_name", length: 64, nullable: true }) name!: string;';
const entity = (members, before = "") => `${imports}${before}\n@Entity("dogs") export class Dog { ${key} ${members} }`;

function shown(files) {
  const show = (value) => (isUnknown(value) ? "?" : value);
  return analyse(tempProject(files))
    .tables()
    .map(({ name, columns, gaps }) => {
      const parts = columns.map((each) =>
        [each.name, each.type, each.length, each.nullable].map(show).join(" ").trim(),
      );
      return `${show(name)}(${[...parts, ...gaps.map(() => "...")].join(", ")})`;
    });
}

const dogs = "dogs(id integer  false, dog_name varchar 64 true)";

describe("gives the same table", () => {
  it.each(
    Object.entries({
      "aliased and namespace imports": {
        "a.ts": `import * as orm from "typeorm"; import { Column as Col } from "typeorm/decorator/columns/Column";
          @orm.Entity("dogs") export default class { @orm.PrimaryGeneratedColumn() id!: number; ${name.replace("@Column", "@Col")} }`,
      },
      "a barrel that passes the package on": {
        "orm.ts": 'export * from "typeorm"; export { Entity as Table } from "typeorm";',
        "a.ts": entity(name)
          .replace('"typeorm"', '"./orm.js"')
          .replace("Entity,", "Table,")
          .replace("@Entity", "@Table"),
      },
      "a fork": { "a.ts": entity(name).replace('"typeorm"', '"@acme/typeorm"') },
      "constants, enums, templates, spreads and helpers": {
        "names.ts":
          'export enum Noun { Dog = "dog" } export const text = (length = 64) => ({ length }); export const optional = { nullable: true } as const;',
        "a.ts": entity(
          "@Column({ ...text(), ...optional, name: `${Noun.Dog}_name` }) name!: string;",
          'import { Noun, optional, text } from "./names";',
        ),
      },
      "a wrapper that returns a decorator": {
        "a.ts": entity(
          '@Text("dog_name") name!: string;',
          "const Text = (name, more = {}) => Column({ length: 64, nullable: true, ...more, name });",
        ),
      },
      "a wrapper that calls several decorators": {
        "a.ts": entity(
          "@Text({ length: 64 }) name!: string;",
          `import { IsString } from "class-validator";
           function Text(options) { return (target, key) => { options.nullable ??= true; options.name = target.constructor.name.toLowerCase() + "_" + key;
             for (const each of [IsString(), Column(options), Index()]) each(target, key); }; }`,
        ),
      },
      applyDecorators: {
        "a.ts": entity(
          "@Text(true) name!: string;",
          `import { applyDecorators } from "@nestjs/common"; import { ApiProperty } from "@nestjs/swagger";
           function Text(nullable) { const all = [ApiProperty()]; if (nullable) all.push(Column({ name: "dog_name", length: 64, nullable })); return applyDecorators(...all); }`,
        ),
      },
      "a wrapper that picks an ORM at run time": {
        "a.ts": entity(
          "@Either({ length: 64, nullable: true, name: 'dog_name' }) name!: string;",
          `import { Property } from "@mikro-orm/core";
           const Either = (options) => (target, key) => { if (process.env.ORM === "a") Column(options)(target, key); if (process.env.ORM === "b") Property(options)(target, key); };`,
        ),
      },
      "a class decorator that adds the key": {
        "a.ts": `${imports}const Keyed = (table) => (target) => { PrimaryGeneratedColumn()(target.prototype, "id"); Entity(table)(target); };
          @Keyed("dogs") export class Dog { id!: number; ${name} }`,
      },
      "mixins, nested and stored in a constant": {
        "mixins.ts": `${imports}export function WithKey(Base) { class Keyed extends Base { ${key} } return Keyed; }
          export const WithName = (Base, column) => { class Named extends Base { ${name.replace('"dog_name"', "column")} } return Named; };
          export const Keyed = WithKey(class {});`,
        "a.ts": `${imports}import { Keyed, WithName } from "./mixins"; @Entity("dogs") export class Dog extends WithName(Keyed, "dog_name") {}`,
      },
      "a base class in another package of the workspace": {
        "packages/base/package.json": '{ "name": "@acme/base", "exports": { ".": { "import": "./dist/index.js" } } }',
        "packages/base/src/index.ts": `${imports}export abstract class Base { ${key} }`,
        "a.ts": `${imports}import { Base } from "@acme/base"; @Entity("dogs") export class Dog extends Base { ${name} }`,
      },
      "type aliases and indexed types": {
        "a.ts": entity(
          name.replace("!: string", "!: Name"),
          'interface Named { name: string } type Name = Named["name"];',
        ),
      },
      accessors: {
        "a.ts": entity(
          `${name.replace("name!: string;", "")} get name(): string { return ""; } set name(value: string) {}`,
        ),
      },
    }),
  )("with %s", (_, files) => {
    expect(shown(files)).toEqual([dogs]);
  });
});

describe("a choice made at run time", () => {
  const flag = "declare function isPostgres(): boolean;";
  it.each([
    '@Column({ type: isPostgres() ? "jsonb" : "text", nullable: true }) data!: object;',
    '@Column(isPostgres() ? "jsonb" : "text", { nullable: true }) data!: object;',
    '@Column({ nullable: true, ...(isPostgres() ? { type: "jsonb" } : { type: "text" }) }) data!: object;',
    "@Json() data!: object;",
  ])("is unknown for that value alone in %s", (member) => {
    const json =
      'const Json = () => (t, k) => { if (isPostgres()) Column("jsonb", { nullable: true })(t, k); else Column("text", { nullable: true })(t, k); };';
    expect(shown({ "a.ts": entity(member, flag + json) })).toEqual(["dogs(id integer  false, data ?  true)"]);
  });
});

describe("a decorator that cannot be followed", () => {
  const keyless = (before) => ({
    "a.ts": `${imports}${before}\n@Entity() @Unique(["id"]) export class Dog { @Key() id!: number; }`,
  });

  it.each([
    ['import { Key } from "@acme/keys";', /comes from "@acme\/keys"/],
    ['import { Key } from "./gone";', /"\.\/gone" was not found/],
    [
      "const later = new Map(); const Key = () => (target, key) => { later.set(target, key); };",
      /passes the class to `later.set`/,
    ],
    ["let later; const Key = () => (target, key) => { later = { target, key }; };", /keeps the class in `later`/],
    [
      'import { getMetadataArgsStorage } from "typeorm"; const Key = () => (target) => { getMetadataArgsStorage().columns.push({ target }); };',
      /passes the class/,
    ],
  ])("silences what depends on it, and says why: %s", async (before, reason) => {
    const workspace = await openWorkspace(tempProject(keyless(before)));
    expect(findingsOf(workspace)).toEqual([]);
    expect(workspace.check().unknowns).toMatchObject([{ reason: expect.stringMatching(reason) }]);
  });

  it.each([
    'import { IsInt as Key } from "class-validator";',
    'const Key = () => (target, key) => Reflect.defineMetadata("key", key, target);',
  ])("is not one that surely maps nothing: %s", async (before) => {
    const found = findingsOf(await openWorkspace(tempProject(keyless(before))));
    expect(found.map(({ rule }) => rule)).toContain("missing-primary-key");
  });
});

it("does not guess that a key column stands alone when its name is unknown", async () => {
  const dir = tempProject({
    "a.ts": entity(
      '@ManyToOne("Dog") mother!: Dog | null; @Column() motherId!: Dog["id"];',
      'import { DataSource } from "typeorm"; import { Naming } from "@acme/naming"; new DataSource({ namingStrategy: new Naming() });',
    ),
  });
  expect(findingsOf(await openWorkspace(dir))).toEqual([]);
});

it.each([
  'import { Injectable } from "@nestjs/common";\n@Injectable() @Table()\nexport class Dog {}',
  "export @Table() class Dog {}",
  "  @Table()\n  export class Dog {}",
  "  @Table({\n  })\nexport class Dog {}",
])("finds an entity however its decorator is laid out: %j", async (code) => {
  const workspace = await openWorkspace(tempProject({ "a.ts": `import { Entity as Table } from "typeorm";\n${code}` }));
  expect(workspace.check().entities).toBe(1);
});
