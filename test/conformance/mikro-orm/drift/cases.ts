/**
 * `code` are the properties of an entity, and `database` those that its table was made from.
 * `$` in `sql` is the table. `on` and `unless` choose the setups.
 * `says` matches the findings, severity first. `overlooked` is where MikroORM has no statement for a real difference.
 */
import { code } from "./forms";

const text = (more = {}) => ({ type: "string", ...more });
const int = (more = {}) => ({ type: "integer", ...more });
const money = (precision, scale) => ({ type: "decimal", precision, scale });
const owner = (more = {}) => ({ kind: "ManyToOne", to: "Owner", ...more });
const servers = ["postgres", "mariadb"];
const rule = { updateRule: "cascade" };

export const cases = {
  same: {
    code: {
      name: text({ unique: true }),
      size: { items: ["s", "m"] },
      owner: owner(),
      pals: { kind: "ManyToMany", to: "Owner" },
    },
  },
  longer: {
    on: servers,
    code: { name: text({ length: 80 }) },
    database: { name: text({ length: 20 }) },
    says: /^warning.*longer than 20\.$/,
  },
  retyped: { code: { name: text() }, database: { name: int() }, says: /^warning/, row: { name: 7 } },
  toText: { on: servers, code: { name: text({ length: 9 }) }, database: { name: { type: "text" } }, says: /^warning/ },
  digits: {
    on: servers,
    code: { fee: money(12, 4) },
    database: { fee: money(8, 2) },
    says: /^warning.*keeps 2 digits/,
  },
  seconds: {
    on: servers,
    code: { at: { type: "datetime", length: 3 } },
    database: { at: { type: "datetime", length: 1 } },
    says: /^warning/,
  },
  required: {
    code: { name: text({ nullable: true }) },
    database: { name: text() },
    says: /^error.*Saving null fails/,
    row: { name: "a" },
  },
  optional: {
    code: { name: text() },
    database: { name: text({ nullable: true }) },
    says: /^warning.*load as null/,
    row: { name: "a" },
  },
  otherDefault: {
    code: { name: text({ default: "why?" }) },
    database: { name: text({ default: "b" }) },
    says: /the default `'b'/,
  },
  noDefault: { code: { age: int({ defaultRaw: "3" }) }, database: { age: int() }, says: /^error.*leaves it out fails/ },
  flag: {
    code: { good: { type: "boolean" } },
    database: { good: { type: "boolean", default: true } },
    says: /^hint/,
    overlooked: ({ version, dialect }) => version === 6 && dialect !== "sqlite",
  },
  ignored: {
    code: { name: text({ length: 5, default: "a", ignoreSchemaChanges: ["type", "default"] }) },
    database: { name: { type: "text" } },
  },
  comment: {
    on: servers,
    code: { name: text(), $: { comment: "a" } },
    database: { name: text({ comment: "b" }) },
    says: /^hint.*\nhint/,
  },
  unsigned: {
    on: ["mariadb"],
    code: { age: int() },
    database: { age: int({ unsigned: true }) },
    says: /^warning.*negative/,
  },
  moreValues: {
    code: { size: { items: ["s1"] } },
    database: { size: { items: ["s1", "l"] } },
    says: /^warning.*load with `l`/,
    row: { size: "s1" },
  },
  fewerValues: {
    code: { size: { items: ["s", "m"] } },
    database: { size: { items: ["s"] } },
    says: /^error.*Saving `m` fails/,
    row: { size: "s" },
  },
  valueOrder: {
    code: { size: { items: ["s", "m"] } },
    database: { size: { items: ["m", "s"] } },
    says: /^hint.*order/,
    row: { size: "s" },
  },
  anyValue: {
    code: { size: { items: ["s", "m"] } },
    database: { size: { type: "text" } },
    says: /size/,
    row: { size: "s" },
  },
  someValues: {
    code: { size: { type: "text" } },
    database: { size: { items: ["s", "m"] } },
    says: /size/,
    row: { size: "s" },
  },
  declaredEnum: {
    before: `export enum Coat { Short = "short" }\n`,
    code: { coat: { items: code("() => Coat"), holds: "Coat" } },
    database: { coat: { items: ["short", "long"] } },
    says: /load with `long`/,
  },
  nativeEnum: {
    on: ["postgres"],
    code: { mood: { items: ["a", "b", "c"], nativeEnumName: "mood" } },
    database: { mood: { items: ["a", "b"], nativeEnumName: "mood" } },
    says: /^error.*Saving `c` fails/,
  },
  renamed: {
    code: { callName: text() },
    database: { callname: text() },
    says: /^error.*use it fail.*`callname`\?$/,
    row: { callname: "a" },
    moves: { callname: "call_name" },
  },
  renamedAndChanged: {
    code: { callName: text({ nullable: true }) },
    database: { callname: text() },
    says: /^error.*drops `callname` with its data/,
    row: { callname: "a" },
    moves: { callname: "call_name" },
  },
  unmapped: {
    code: {},
    database: {
      nick: text({ length: 9, unique: true }),
      size: { items: ["s"], default: "s" },
      age: int({ nullable: true, index: "by_age" }),
      born: { type: "datetime", nullable: true },
    },
    says: /^error.*`nick`.*(\nhint.*){3}$/,
  },
  unmappedRelation: {
    code: {},
    database: {
      boss: owner({ nullable: true, deleteRule: "cascade", fieldName: "boss_no" }),
      twin: { kind: "OneToOne", to: "Owner" },
    },
    says: /boss_no.*\n.*twin_id/,
  },
  keyOnScalar: {
    code: { ownerId: int() },
    database: { owner: owner() },
    says: /foreign key on `owner_id`/,
    row: { owner_id: 1 },
  },
  requiredRelation: {
    code: { owner: owner({ nullable: true, deleteRule: "cascade" }) },
    database: { owner: owner({ deleteRule: "cascade" }) },
    says: /^error.*Saving null/,
    row: { owner_id: 1 },
  },
  optionalRelation: {
    code: { owner: owner() },
    database: { owner: owner({ nullable: true, deleteRule: "no action" }) },
    says: /^warning.*load as null/,
    row: { owner_id: 1 },
  },
  deleteRule: {
    code: { owner: owner({ deleteRule: "cascade" }) },
    database: { owner: owner() },
    says: /^error.*Deleting a referenced row fails/,
    row: { owner_id: 1 },
  },
  noKey: {
    code: { owner: owner() },
    database: { owner: owner({ createForeignKeyConstraint: false }) },
    says: /^warning.*does not exist/,
    row: { owner_id: 1 },
  },
  keyName: {
    on: servers,
    code: { owner: owner(rule) },
    database: { owner: owner({ ...rule, foreignKeyName: "to_owner" }) },
    says: /^hint.*`to_owner`.*rebuilds it/,
  },
  joinName: {
    code: { owner: owner() },
    database: { owner: owner({ fieldName: "owner_no" }) },
    says: /Did you mean `owner_no`/,
    row: { owner_no: 1 },
    moves: { owner_no: "owner_id" },
  },
  joinIndex: {
    on: ["sqlite"],
    code: { owner: owner() },
    database: { owner: owner({ index: false }) },
    says: /^hint.*slower/,
  },
  joinIndexName: {
    on: ["sqlite", "mariadb"],
    code: { owner: owner() },
    database: { owner: owner({ index: "by_owner" }) },
    says: /^hint.*renames it/,
  },
  notUnique: {
    on: ["sqlite", "postgres"],
    code: { owner: owner({ kind: "OneToOne" }) },
    database: { owner: owner({ index: false }) },
    says: /^warning.*Duplicates/,
  },
  linkRules: {
    code: { pals: { kind: "ManyToMany", to: "Owner" } },
    database: { pals: { kind: "ManyToMany", to: "Owner", deleteRule: "no action" } },
    says: /Deleting a referenced row is refused/,
  },
  noUnique: {
    code: { name: text({ unique: true }) },
    database: { name: text() },
    says: /^warning.*Duplicates/,
    row: { name: "a" },
  },
  uniqueName: {
    code: { name: text({ unique: true }) },
    database: { name: text({ unique: "one_name" }) },
    says: /^hint.*`one_name`.*rebuilds it/,
  },
  uniqueIndex: {
    on: ["postgres"],
    code: { name: text({ unique: true }) },
    database: { name: text() },
    sql: `CREATE UNIQUE INDEX by_name ON $ (name);`,
    says: /^hint.*`by_name`/,
  },
  moreIndexes: {
    code: { a: int(), b: int() },
    database: {
      a: int(),
      b: int(),
      $: { indexes: [{ properties: ["a", "b"] }, { name: "b_a", properties: ["b", "a"] }] },
    },
    says: /^hint.*drops it\.\nhint/,
  },
  indexColumns: {
    code: { a: int(), b: int(), $: { indexes: [{ name: "some", properties: ["a"] }, { properties: ["b"] }] } },
    database: { a: int(), b: int(), $: { indexes: [{ name: "some", properties: ["a", "b"] }] } },
    says: /^hint.*\nhint/,
  },
  expressionIndex: {
    on: ["postgres"],
    code: { name: text() },
    sql: `CREATE INDEX lower_name ON $ (lower(name));`,
    says: /^hint.*`lower_name`/,
  },
  partialIndex: {
    on: ["postgres"],
    code: { age: int() },
    sql: `CREATE INDEX adults ON $ (age) WHERE age > 1;`,
    says: /^hint.*`adults`/,
  },
  check: {
    on: servers,
    code: { age: int() },
    sql: `ALTER TABLE $ ADD CONSTRAINT of_age CHECK (age > 1);`,
    says: /^hint.*`of_age`/,
  },
  otherCheck: {
    on: servers,
    code: { age: int(), $: { checks: [{ name: "grown", expression: "age > 2" }] } },
    database: { age: int(), $: { checks: [{ name: "grown", expression: "age > 1" }] } },
    says: /^warning.*enforces its own/,
  },
  noCheck: {
    // Version 6 never reads a check back from SQLite.
    unless: ({ version, dialect }) => version === 6 && dialect === "sqlite",
    code: { age: int(), $: { checks: [{ name: "aged", expression: "age > 2" }] } },
    database: { age: int() },
    says: /^warning.*saved without an error/,
  },
  keyWithOtherName: {
    on: ["postgres"],
    code: {},
    sql: `ALTER TABLE $ RENAME CONSTRAINT key_with_other_name_pkey TO the_key;`,
  },
  counter: {
    code: { id: int({ primary: true, autoincrement: false }) },
    database: {},
    says: /^hint.*numbers new rows/,
  },
  identity: {
    on: ["postgres"],
    code: {},
    database: { id: int({ primary: true, generated: "by default as identity" }) },
    says: /^warning.*drops the column and adds it again/,
    pends: /drop column "id"/,
  },
  computed: {
    on: servers,
    code: { age: int(), twice: int({ nullable: true }) },
    database: { age: int() },
    sql: `ALTER TABLE $ ADD twice int GENERATED ALWAYS AS (age * 2) STORED;`,
    says: /^error.*drops the column and adds it again/,
    pends: /drop column .twice/,
  },
  likeTypes: {
    on: ["sqlite"],
    code: { name: text(), age: int() },
    database: { name: text({ columnType: "varchar(9)" }), age: int({ columnType: "smallint" }) },
  },
};
