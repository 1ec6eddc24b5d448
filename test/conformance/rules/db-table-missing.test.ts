import { entity } from "../../support/entities";
import { testMistakes, testQuiet } from "../../support/rule-cases";

const table = (name: string) => `CREATE TABLE ${name} (id INTEGER PRIMARY KEY);`;
const linked = (dog: string, joinTable = "") =>
  entity("Toy") + entity("Dog", `@ManyToMany(() => Toy) @JoinTable(${joinTable}) toys!: Toy[];`, dog);

testQuiet({
  "a name in another case": { code: entity("Dog", "", '@Entity("dogs")'), sql: table("DOGS") },
  "an entity over a view": { code: entity("Dog"), sql: "CREATE VIEW dog AS SELECT 1 AS id" },
  "a schema, which SQLite ignores": { code: entity("Dog", "", '@Entity({ schema: "kennel" })'), sql: table("dog") },
  "a name made at run time": { code: entity("Dog", "", `@Entity(JSON.parse('"pets"') as string)`), sql: table("pets") },
});

const throws = /no such table/;
testMistakes("db-table-missing", {
  "a typo, but not the table's columns": {
    code: entity("Dog", "", '@Entity("DOGZ")'),
    sql: table("DOGS") + table("TOYS"),
    marks: '"DOGZ"',
    message: "app.db has no table `DOGZ`. Every query on `Dog` fails. Did you mean `DOGS`?",
    throws,
    fixes: { "Change to DOGS": '@Entity("DOGS")' },
  },
  "an implicit name": {
    code: entity("Puppy"),
    sql: table("puppies"),
    marks: "Puppy",
    throws,
    fixes: { "Change to puppies": '@Entity("puppies")' },
  },
  "a name in the options": {
    code: entity("Dog", "", '@Entity({ name: "DOGZ" })'),
    sql: table("DOGS"),
    marks: '"DOGZ"',
    throws,
    fixes: { "Change to DOGS": '@Entity({ name: "DOGS" })' },
  },
  "a prefixed name": {
    code: entity("GuideDog"),
    options: { entityPrefix: "app_" },
    sql: table("app_guide_dogs") + table("guide_dog"),
    marks: "GuideDog",
    throws,
    fixes: { "Change to app_guide_dogs": '@Entity("guide_dogs")' },
  },
  "a view": {
    code: `@ViewEntity({ expression: "SELECT 1 AS n" }) export class Total { @ViewColumn() n!: number; }`,
    sql: "CREATE VIEW totals AS SELECT 1 AS n",
    marks: "Total",
    message: "has no view `total`",
    throws,
    fixes: { "Change to totals": 'name: "totals"' },
  },
  "a link table, found by its keys": {
    code: linked("@Entity()"),
    sql: `${table("dog")}${table("toy")} CREATE TABLE plays (dog_id INTEGER REFERENCES dog (id), toy_id INTEGER REFERENCES toy (id));`,
    marks: "JoinTable",
    message: "has no link table `dog_toys_toy`",
    throws,
    fixes: {
      "Change to plays": '{ name: "plays", joinColumn: { name: "dog_id" }, inverseJoinColumn: { name: "toy_id" } }',
    },
  },
  "a table, but not the link table that is named after it": {
    code: linked('@Entity("dogz")'),
    sql: `${table("dogs")}${table("toy")} CREATE TABLE dogs_toys_toy (dogsId INTEGER, toyId INTEGER);`,
    marks: '"dogz"',
    throws,
    fixes: { "Change to dogs": '@Entity("dogs")' },
  },
  "a table, but not the link column that is named after it": {
    code: linked('@Entity("dogz")', '{ name: "plays" }'),
    sql: `${table("dogs")}${table("toy")} CREATE TABLE plays (dogsId INTEGER, toyId INTEGER);`,
    marks: '"dogz"',
    throws,
    fixes: { "Change to dogs": '@Entity("dogs")' },
  },
});
