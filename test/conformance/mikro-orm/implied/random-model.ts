/** Random entities that both versions and every database can hold, as source text. */
import fc from "fast-check";

const pick = <T>(...values: T[]) => fc.constantFrom(...values);

const classNames = ["Dog", "HTTPLog", "Owner2Pet", "userProfile", "VeterinaryAppointmentReminder"];
const columnNames = ["name", "zipCode", "URLPath", "line2", "snake_case", "order", "isOK"];
const relationNames = ["owner", "bestFriend", "parent_item", "recommendedAlternativeSlots"];

/** A decorator, its options, the property's type, and a default that suits it. */
const columnKinds = [
  ["Property", ``, "string", `"text"`],
  ["Property", `length: 12,`, "string", `""`],
  ["Property", ``, "number", `0`],
  ["Property", ``, "boolean", `true`],
  ["Property", `length: 3,`, "Date", `undefined`],
  ["Property", `type: "smallint",`, "number", `-3`],
  ["Property", `type: types.bigint,`, "string", `"12"`],
  ["Property", `type: "decimal", precision: 9, scale: 3,`, "string", `2.5`],
  ["Property", `type: "date",`, "string", `"2020-02-02"`],
  ["Property", `columnType: "char(4)",`, "string", `"four"`],
  ["Enum", `items: ["a", "B c"],`, "string", `"a"`],
  ["Enum", `items: [1, 2],`, "number", `2`],
];

const keys = [
  `@PrimaryKey() id: number;`,
  `@PrimaryKey({ type: "uuid" }) id: string;`,
  `@PrimaryKey({ type: "bigint", fieldName: "row_id" }) rowKey: string;`,
  `@PrimaryKey({ length: 10 }) naturalKey: string;`,
  `@PrimaryKey() keyB: number; @PrimaryKey({ fieldName: "a_key", length: 6 }) keyA: string;`,
];

const column = fc.record({
  name: pick(...columnNames),
  kind: pick(...columnKinds),
  extra: fc.subarray(["nullable: true,", "index: true,", "unique: true,", `comment: "it's",`], { maxLength: 2 }),
  isRenamed: pick(false, false, true),
  defaulted: pick("not", "option", "initializer"),
});
const columns = (minLength: number, maxLength: number) =>
  fc.uniqueArray(column, { minLength, maxLength, selector: ({ name }) => name });

const relation = fc.record({
  name: pick(...relationNames),
  decorator: pick("ManyToOne", "ManyToOne", "OneToOne", "ManyToMany"),
  target: fc.nat(),
  toOne: pick(
    "",
    "nullable: true,",
    `deleteRule: "cascade",`,
    "cascade: [Cascade.ALL],",
    "cascade: [],",
    "index: true,",
  ),
  toMany: pick("", "", "fixedOrder: true,", `deleteRule: "restrict",`),
});

const entity = fc.record({
  name: pick(...classNames),
  options: pick("", "", `tableName: "T#",`, `discriminatorColumn: "rowKind",`),
  key: pick(...keys),
  columns: columns(0, 4),
  relations: fc.uniqueArray(relation, { maxLength: 3, selector: ({ name }) => name }),
  embedded: pick(undefined, "", "object: true,", `prefix: "in_",`, "nullable: true,"),
  childColumns: columns(0, 2),
});

function columnCode({ name, kind: [decorator, options, type, value], extra, isRenamed, defaulted }, suffix = "") {
  const said = [
    options,
    ...extra,
    isRenamed ? `fieldName: "${name}${suffix}_col",` : "",
    defaulted === "option" && value !== "undefined" ? `default: ${value},` : "",
  ];
  return `@${decorator}({ ${said.join(" ")} }) ${name}${suffix}: ${type}${defaulted === "initializer" ? ` = ${value}` : ""};`;
}

function entityCode({ name, options, key, columns, relations, embedded, childColumns }, index, all) {
  const links = relations.map(({ name, decorator, target, toOne, toMany }) => {
    const own = decorator === "ManyToMany" ? toMany : toOne;
    return `@${decorator}({ entity: () => ${all[target % all.length].name}, ${own} }) ${name}: any;`;
  });
  const inner = embedded === undefined ? [] : [`@Embedded(() => Part, { ${embedded} }) sparePart: Part;`];
  const members = [key, ...columns.map((each) => columnCode(each)), ...links, ...inner];
  const child = `@Entity() export class Sub${name} extends ${name} { ${childColumns.map((each) => columnCode(each, "Sub")).join(" ")} }`;
  return `@Entity({ ${options.replace("#", index)} }) export class ${name} {\n  ${members.join("\n  ")}\n}\n${options.includes("discriminator") ? child : ""}`;
}

export const randomModel = fc
  .record({
    entities: fc.uniqueArray(entity, { minLength: 1, maxLength: 3, selector: ({ name }) => name }),
    part: columns(1, 2),
    naming: pick(undefined, undefined, "EntityCaseNamingStrategy"),
  })
  .map(({ entities, part, naming }) => ({
    naming,
    code: [
      `@Embeddable() export class Part { ${part.map((each) => columnCode(each)).join(" ")} }`,
      ...entities.map(entityCode),
    ].join("\n"),
  }));
