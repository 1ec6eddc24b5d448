/** A project with a little of everything that one file can take from another, and edits that change its meaning. */
import { readFileSync } from "node:fs";
import { withImports } from "./entities";

const example = (name) => [name, readFileSync(`example/${name}`, "utf8")];

/** Enough of them that what they share counts as having many readers. */
const heirs = Array.from({ length: 18 }, (_, index) => [
  `src/tags/tag${index}.ts`,
  withImports(`import { Base, Label, width, Dog, type Text } from "@app/shared";
@Entity() export class Tag${index} extends Base {
  @Label({ length: width }) text!: Text;
  @ManyToOne(() => Dog) dog!: Dog | null;
}\n`),
]);

export const editedProject: Record<string, string> = {
  ...Object.fromEntries(["dog", "owner", "toy", "walker"].map((name) => example(`src/entities/${name}.ts`))),
  ...Object.fromEntries(heirs),
  "package.json": `{ "name": "kennel", "dependencies": { "typeorm": "1.1.4", "@mikro-orm/core": "7.2.5" } }`,
  "tsconfig.json": `{ "extends": "./tsconfig.base.json", "compilerOptions": { "paths": { "@app/*": ["./src/*"] } } }`,
  "tsconfig.base.json": `{ "compilerOptions": { "strict": true, "experimentalDecorators": true, "emitDecoratorMetadata": true } }`,
  "entity-lens.json": `{ "units": [], "decorators": {}, "rules": { "db-table-missing": "warning" } }`,
  ".env": "KENNEL_FILE=kennel.sqlite\n",
  ".gitignore": "ignored\n",
  "src/shared/index.ts": `export * from "./base";\nexport * from "./label";\nexport { Dog } from "../entities/dog";\n`,
  "src/shared/base.ts": withImports(`export abstract class Base {
  @PrimaryGeneratedColumn() id!: number;
  @Column() createdAt!: Date;
}\n`),
  "src/shared/label.ts": `import { Column } from "typeorm";
export const width = 20;
export type Text = string;
export const Label = (options) => Column({ nullable: false, ...options });\n`,
  "src/naming.ts": `import { DefaultNamingStrategy } from "typeorm";
export class Naming extends DefaultNamingStrategy {
  tableName(name, given) { return given ?? name.toLowerCase(); }
}\n`,
  "src/data-source.ts": `import { DataSource } from "typeorm";
import { Dog } from "./entities/dog";
import { Naming } from "./naming";
export const dataSource = new DataSource({
  type: "better-sqlite3",
  database: process.env.KENNEL_FILE,
  namingStrategy: new Naming(),
  entities: [Dog, "src/entities/*.ts", "src/tags/*.ts"],
});\n`,
  "src/service.ts": `import { dataSource } from "./data-source";
import { Dog } from "@app/shared";
export async function toysOf(name: string) {
  const dogs = dataSource.getRepository(Dog);
  await dogs.createQueryBuilder("d").leftJoin("d.toys", "t").where("d.name = :name", { name }).getMany();
  const dog = await dogs.findOneOrFail({ where: { name }, relations: { owner: true } });
  return dog.toys.length;
}\n`,
  "src/mikro-orm.config.ts": `import { defineConfig } from "@mikro-orm/sqlite";
import { Cat } from "./cats/cat";
import { Bowl } from "./cats/bowl";
import { Basket } from "./cats/basket";
export default defineConfig({ dbName: "kennel.sqlite", entities: [Cat, Bowl, Basket] });\n`,
  "src/cats/cat.ts": `import { Entity, ManyToOne, PrimaryKey, Property } from "@mikro-orm/decorators/legacy";
import { Bowl } from "./bowl";
@Entity() export class Cat {
  @PrimaryKey({ type: "integer" }) id!: number;
  @Property({ type: "string" }) nickName!: string;
  @ManyToOne(() => Bowl) bowl!: object;
}\n`,
  "src/cats/bowl.ts": `import { EntitySchema } from "@mikro-orm/core";
import { Cat } from "./cat";
export const Bowl = new EntitySchema({ name: "Bowl", properties: {
  id: { type: "integer", primary: true },
  cats: { kind: "1:m", entity: () => Cat, mappedBy: "bowl" },
} });\n`,
  "src/cats/basket.ts": `import { defineEntity } from "@mikro-orm/core";
import { Cat } from "./cat";
import { width } from "../shared/label";
export const Basket = defineEntity({ name: "Basket", properties: (p) => ({
  id: p.integer().primary(),
  colour: p.string().length(width),
  cat: () => p.oneToOne(Cat),
}) });\n`,
};

const otherTables = `
  CREATE TABLE tag0 (id INTEGER PRIMARY KEY NOT NULL, text varchar(20) NOT NULL, createdAt datetime NOT NULL);
  CREATE TABLE cat (id INTEGER PRIMARY KEY NOT NULL, nick_name text NOT NULL);
  CREATE TABLE basket (id INTEGER PRIMARY KEY NOT NULL, color text NOT NULL);`;
const schema = readFileSync("example/schema.sql", "utf8") + otherTables;
export const editedSchemas = [schema, `${schema} ALTER TABLE DOGS RENAME TO DOGZ; ALTER TABLE tag0 ADD dogId int;`];

/** Either text of a pair is written over the other, in any file that has it. */
export const meaningfulEdits = [
  ['"typeorm": "1.1.4"', '"typeorm": "0.3.20"'],
  ['"@mikro-orm/core": "7.2.5"', '"@mikro-orm/core": "6.6.16"'],
  ['"strict": true', '"strict": false'],
  ['"emitDecoratorMetadata": true', '"emitDecoratorMetadata": false'],
  ['"@app/*"', '"@lib/*"'],
  ['"warning"', '"off"'],
  ['"units": []', '"units": [{ "name": "tags", "include": ["src/tags"], "dialect": "postgres" }]'],
  ['"decorators": {}', '"decorators": { "Label": "none" }'],
  ["KENNEL_FILE=", "OTHER_FILE="],
  ["ignored\n", "tag1*\n"],
  ['export * from "./base"', 'export * from "./index"'],
  ["@PrimaryGeneratedColumn() id", "@Column() id"],
  ["class Base {", "class Base extends Base {"],
  ["createdAt!: Date;", "createdAt!: Date | null;"],
  ["width = 20", "width = 30"],
  ["Text = string", "Text = number | null"],
  ["nullable: false", "nullable: true"],
  ["toLowerCase", "toUpperCase"],
  ['type: "better-sqlite3"', 'type: "postgres"'],
  ["const dataSource", "const source"],
  [', "src/tags/*.ts"]', " /* tags */]"],
  ['@Entity("DOGZ")', '@Entity("DOGS")'],
  ["class Dog ", "class Hound "],
  ["toys!: Toy[]", "playthings!: Toy[]"],
  ["{ owner: true }", "{ toys: true }"],
  ["@Entity() export class Tag", '@Entity("tag0") export class Tag'],
  ['} from "typeorm";\n', '} from "typeorm"; // entity-lens-disable-file\n'],
  ["nickName", "petName"],
  ['mappedBy: "bowl"', 'mappedBy: "dish"'],
  ["colour:", "color:"],
  [".primary()", ".unique()"],
  ["[Cat, Bowl, Basket]", "[Cat, Bowl]"],
];
