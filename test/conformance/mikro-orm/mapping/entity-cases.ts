import { entity, type Case } from "./bench";

const long = "number_of_walks_taken_since_the_last_visit_to_the_veterinary_surgeon";
const address = "@Embeddable() export class Address { @Property() zipCode!: string; }\n";
const indexed = (index, members = "") =>
  `@Index(${index})\n${entity("Dog", `@Property() bornOn!: string; ${members}`)}`;

export const entityCases: Record<string, Case> = {
  "no key": {
    code: "@Entity() export class «Dog» { @Property() name!: string; }",
    finds: "missing-primary-key",
    trouble: /missing @PrimaryKey/,
    fixes: ["Add a generated primary key"],
  },
  "an id that is not the key": {
    code: "@Entity() export class «Dog» { @Property() id!: number; }",
    finds: "missing-primary-key",
    trouble: /missing @PrimaryKey/,
    fixes: ["Make id the primary key"],
  },
  "no key in defineEntity": {
    code: `import { p } from "@mikro-orm/core";
      export const Dog = defineEntity({ name: «"Dog"», properties: { chip: p.string().unique() } });`,
    finds: "missing-primary-key",
    trouble: /missing @PrimaryKey/,
    fixes: ["Add a generated primary key", "Make chip the primary key"],
  },
  "no key in EntitySchema": {
    code: 'export const Dog = new EntitySchema({ name: «"Dog"», properties: { name: { type: "string" } } });',
    finds: "missing-primary-key",
    trouble: /missing @PrimaryKey/,
    fixes: ["Add a generated primary key"],
  },
  "a virtual entity with no key": {
    code: `${entity("Dog")} @Entity({ expression: "select 1 as total" }) export class Totals { @Property() total!: number; }`,
  },
  "a key on a virtual entity": {
    code: `${entity("Dog")} @Entity({ expression: "select id from dog" }) export class GoodDog { @«PrimaryKey»() id!: number; }`,
    finds: "virtual-entity-invalid",
    trouble: /cannot have primary key/,
    fixes: ["Make it a plain property", "Make GoodDog a view"],
    only: 7,
  },
  "a key on a virtual entity, with no views to turn to": {
    code: `${entity("Dog")} @Entity({ expression: "select id from dog" }) export class GoodDog { @«PrimaryKey»() id!: number; }`,
    finds: "virtual-entity-invalid",
    trouble: /cannot have primary key/,
    fixes: ["Make it a plain property"],
    only: 6,
  },
  "a view with no expression": {
    code: entity("Dog", "", "{ view: «true» }"),
    finds: "view-expression-missing",
    trouble: /missing 'expression'/,
    fixes: ["Make it a table"],
    only: 7,
  },
  "both kinds of inheritance": {
    code: `${entity("Pet", "", '{ inheritance: «"tpt"», discriminatorColumn: "kind" }')} @Entity() export class Dog extends Pet {}`,
    finds: "inheritance-strategies-mixed",
    trouble: /cannot mix/,
    fixes: ["Keep a table for each type", "Keep a single table"],
    only: 7,
  },

  "an index on a column's name": {
    code: indexed('{ properties: ["id", «"born_on"»] }'),
    finds: "index-unknown-property",
    trouble: /wrong index definition/,
    fixes: ["Change to bornOn"],
  },
  "an index on a property that is not mapped": {
    code: entity("Dog", "@«Unique»() name!: string;"),
    finds: "index-unknown-property",
    trouble: /wrong unique definition/,
    fixes: ["Remove the unique constraint"],
  },
  "an index on a typo within an embedded": {
    code: address + indexed('{ properties: «"home.zipCod"» }', "@Embedded(() => Address) home!: Address;"),
    finds: "index-unknown-property",
    trouble: /^use/,
    fixes: ["Change to home.zipCode"],
  },
  "an index on nothing, in EntitySchema": {
    code: `export const Dog = new EntitySchema({ name: "Dog", indexes: [{ properties: [«"colour"»] }],
      properties: { id: { type: "integer", primary: true } } });`,
    finds: "index-unknown-property",
    trouble: /wrong index definition/,
    fixes: ["Remove the index"],
  },
  "indexes on an embedded, a discriminator and a child's property": {
    code: `${address} @Index({ properties: ["kind", "name", "home_zipCode"] }) @Index({ properties: "home.zipCode" })
      ${entity("Pet", "@Embedded(() => Address) home!: Address;", '{ discriminatorColumn: "kind" }')}
      @Entity() export class Dog extends Pet { @Property() name!: string; }`,
  },

  "one table for two entities": {
    code: entity("Cat", "", '{ tableName: «"dog"» }') + entity("Dog"),
    finds: "duplicate-table-name",
    trouble: /Duplicate table names/,
    fixes: ["Name the table cat"],
  },
  "one table for two entities starts with the check off": {
    code: entity("Cat", "", '{ tableName: "dog" }') + entity("Dog"),
    trouble: /^use: .*already exists/,
    options: { discovery: { checkDuplicateTableNames: false } },
  },
  "a long column name on PostgreSQL": {
    code: entity("Dog", `@Property({ fieldName: «"${long}"» }) walks!: number;`),
    finds: "identifier-too-long warning",
    trouble: /alter table/,
    fixes: ["Cut the name to 63 bytes"],
    dialect: "postgres",
  },
  "a long index name on PostgreSQL": {
    code: entity("Dog", `@Unique({ name: «"${long}"» }) @Property() walks!: number;`),
    finds: "identifier-too-long warning",
    trouble: /alter table/,
    fixes: ["Cut the name to 63 bytes"],
    dialect: "postgres",
  },
  "a long table name on MariaDB": {
    code: entity("Dog", "", `{ tableName: «"${long}"» }`),
    finds: "identifier-too-long",
    trouble: /^use: .*(too long|Incorrect table name)/s,
    fixes: ["Cut the name to 64 characters"],
    dialect: "mariadb",
  },
  "long names that MikroORM makes and shortens": {
    code: entity("Dog", `@Property({ fieldName: "${long.slice(0, 62)}", unique: true, index: true }) walks!: number;`),
    dialect: "postgres",
  },
};
