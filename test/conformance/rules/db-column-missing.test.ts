import { entity, id } from "../../support/entities";
import { testMistakes, testQuiet } from "../../support/rule-cases";

const table = (name: string, columns = "") =>
  `CREATE TABLE ${name} (id INTEGER PRIMARY KEY${columns && `, ${columns}`});`;
const owned = (body: string) => entity("Owner") + entity("Dog", body);
const home = `class Home { @Column() zip!: string; }\n${entity("Dog", "@Column(() => Home) home!: Home;")}`;
const base = `abstract class Base { ${id} @Column() bornOn!: string; }
  @Entity() export class Dog extends Base {}\n@Entity() export class Cat extends Base {}`;
const linked = (options: string) =>
  entity("Toy") + entity("Dog", `@ManyToMany(() => Toy) @JoinTable(${options}) toys!: Toy[];`);
const linkSql = `${table("dog")}${table("toy")} CREATE TABLE plays (dog_id INTEGER, toyId INTEGER);`;

testQuiet({
  "a name in another case": { code: entity("Dog", "@Column() name!: string;"), sql: table("dog", "NAME TEXT") },
  "a virtual column": {
    code: entity("Dog", `@VirtualColumn({ query: () => "SELECT 1" }) age!: number;`),
    sql: table("dog"),
  },
  "a name made at run time": {
    code: entity("Dog", `@Column({ name: JSON.parse('"n"') }) name!: string;`),
    sql: table("dog", "n TEXT"),
  },
});

const throws = /no such column/;
testMistakes("db-column-missing", {
  "a written name": {
    code: entity("Dog", `@Column("text", { name: "NMAE" }) name!: string;`),
    sql: table("dog", "NAME TEXT"),
    marks: '"NMAE"',
    message: "`dog` in app.db has no column `NMAE` for `Dog.name`. Loading `Dog` fails. Did you mean `NAME`?",
    throws,
    fixes: { "Change to NAME": '@Column("text", { name: "NAME" })' },
  },
  "an implicit name": {
    code: entity("Dog", `@Column("text") bornOn!: string;`),
    sql: table("dog", "born_on TEXT"),
    marks: "bornOn",
    throws,
    fixes: { "Change to born_on": '@Column("text", { name: "born_on" })' },
  },
  "a key with another name": {
    code: entity("Dog"),
    sql: "CREATE TABLE dog (chip INTEGER PRIMARY KEY)",
    marks: "id",
    throws,
    fixes: { "Change to chip": '@PrimaryGeneratedColumn({ name: "chip" })' },
  },
  "a written join column": {
    code: owned(`@ManyToOne(() => Owner) @JoinColumn({ name: "OWNR_ID" }) owner!: Owner;`),
    sql: table("owner") + table("dog", "OWNER_ID INTEGER"),
    marks: '"OWNR_ID"',
    throws,
    fixes: { "Change to OWNER_ID": '@JoinColumn({ name: "OWNER_ID" })' },
  },
  "an implicit join column, found by its foreign key": {
    code: owned("@ManyToOne(() => Owner) owner!: Owner;"),
    sql: table("owner") + table("dog", "boss INTEGER REFERENCES owner (id)"),
    marks: "owner",
    throws,
    fixes: { "Change to boss": '@JoinColumn({ name: "boss" })' },
  },
  "a column that a relation shares, once": {
    code: owned("@Column() ownerId!: number; @ManyToOne(() => Owner) owner!: Owner;"),
    sql: table("owner") + table("dog", "owner_id INTEGER"),
    marks: "ownerId",
    throws,
    fixes: { "Change to owner_id": '@JoinColumn({ name: "owner_id" })' },
  },
  "one part of a composite join": {
    code:
      "@Entity() export class Run { @PrimaryColumn() a!: number; @PrimaryColumn() b!: number; }\n" +
      entity(
        "Dog",
        `@ManyToOne(() => Run) @JoinColumn([{ name: "runb", referencedColumnName: "b" }, { name: "run_a", referencedColumnName: "a" }]) run!: Run;`,
      ),
    sql: `CREATE TABLE run (a INTEGER, b INTEGER); ${table("dog", "run_a INTEGER, run_b INTEGER")}`,
    marks: '"runb"',
    throws,
    fixes: { "Change to run_b": '{ name: "run_b", referencedColumnName: "b" }' },
  },
  "an implicit link column": {
    code: linked(`{ name: "plays" }`),
    sql: linkSql,
    marks: '"plays"',
    throws,
    fixes: { "Change to dog_id": 'joinColumn: { name: "dog_id" }' },
  },
  "both implicit link columns, together": {
    code: linked(`{ name: "plays" }`),
    sql: linkSql.replace("toyId", "toy_id"),
    marks: '"plays"',
    message: "has no column `dogId` or `toyId`",
    throws,
    fixes: { "Change to dog_id and toy_id": 'joinColumn: { name: "dog_id" }, inverseJoinColumn: { name: "toy_id" }' },
  },
  "a link column in a list": {
    code: linked(`{ name: "plays", joinColumns: [{ name: "dg_id" }] }`),
    sql: linkSql,
    marks: '"dg_id"',
    throws,
    fixes: { "Change to dog_id": 'joinColumns: [{ name: "dog_id" }]' },
  },
  "a link column in a constant, which is not edited": {
    code: `const LINK = { name: "plays", joinColumns: [{ name: "dg_id" }] };\n${linked("LINK")}`,
    sql: linkSql,
    marks: "JoinTable",
    throws,
    fixes: {},
  },
  "a prefixed column": {
    code: home,
    sql: table("dog", "homeZipcode TEXT"),
    marks: "zip",
    throws,
    fixes: { "Change to homeZipcode": '{ name: "zipcode" }' },
  },
  "a column that the prefix puts out of reach": {
    code: home,
    sql: table("dog", "zip_home TEXT, hmeZip TEXT"),
    marks: "zip",
    throws,
    fixes: {},
  },
  "an inherited column that is wrong in every table": {
    code: base,
    sql: table("dog", "born_on TEXT") + table("cat", "born_on TEXT"),
    marks: "bornOn",
    throws,
    fixes: { "Change to born_on": '{ name: "born_on" }' },
  },
  "an inherited column that is right in another table": {
    code: base,
    sql: table("dog", "born_on TEXT") + table("cat", "bornOn TEXT"),
    marks: "bornOn",
    throws,
    fixes: {},
  },
});
