/** Random entities that every database can hold, as source text. */
import fc from "fast-check";

const pick = <T>(...values: T[]) => fc.constantFrom(...values);
const sometimes = <T>(value: fc.Arbitrary<T>) => fc.oneof(fc.constant(undefined), fc.constant(undefined), value);

const classNames = ["Dog", "HTTPLog", "Owner2Pet", "userProfile", "A_b", "VeterinaryAppointmentReminderSchedule"];
const columnNames = ["name", "zipCode", "URLPath", "line2", "snake_case", "order", "isOK"];
const relationNames = ["owner", "bestFriend", "parent_item", "recommendedAlternativeAppointmentSlots"];

/** A type with its options, the property's type, and a default that suits it. */
const columnKinds = [
  [``, "string", `"text"`],
  [`length: 12,`, "string", `""`],
  [``, "number", `0`],
  [``, "boolean", `true`],
  [``, "Date", `() => "CURRENT_TIMESTAMP"`],
  [`type: "smallint",`, "number", `-3`],
  [`type: "bigint",`, "string", `"12"`],
  [`type: "decimal", precision: 9, scale: 3,`, "string", `2.5`],
  [`type: "date",`, "string", `"2020-02-02"`],
  [`type: "uuid",`, "string", `undefined`],
  [`type: "simple-enum", enum: ["a", "B c"],`, "string", `"a"`],
];

const keys = [
  `@PrimaryGeneratedColumn() id: number;`,
  `@PrimaryGeneratedColumn("uuid") id: string;`,
  `@PrimaryGeneratedColumn({ name: "row_id" }) rowKey: number;`,
  `@PrimaryColumn({ length: 10 }) naturalKey: string;`,
  `@PrimaryColumn() keyB: number; @PrimaryColumn({ name: "a_key", length: 6 }) keyA: string;`,
];

const stamps = [
  "@CreateDateColumn() createdAt: Date;",
  "@UpdateDateColumn() updatedAt: Date;",
  "@DeleteDateColumn() deletedAt: Date;",
  "@VersionColumn() version: number;",
];

const column = fc.record({
  name: pick(...columnNames),
  kind: pick(...columnKinds),
  renamed: sometimes(pick("_col", "Col")),
  nullable: fc.boolean(),
  hasDefault: fc.boolean(),
  comment: sometimes(pick("plain", "it's")),
  constraint: sometimes(pick("unique", "@Index()", "@Index({ unique: true })")),
});
const columns = (maxLength: number) =>
  fc.uniqueArray(column, { selector: ({ name }) => name, minLength: 1, maxLength });

const relation = fc.record({
  name: pick(...relationNames),
  kind: pick("ManyToOne", "OneToOne", "ManyToMany"),
  target: fc.nat(),
  twoWay: fc.boolean(),
  lazy: fc.boolean(),
  named: fc.boolean(),
  options: pick(
    "{}",
    "{ nullable: false }",
    `{ onDelete: "CASCADE" }`,
    `{ onDelete: "RESTRICT", onUpdate: "CASCADE" }`,
    `{ deferrable: "INITIALLY DEFERRED" }`,
    "{ createForeignKeyConstraints: false }",
  ),
});

const entity = fc.record({
  name: pick(...classNames),
  table: sometimes(pick("_table", "Rows")),
  key: pick(...keys),
  keyIsInherited: fc.boolean(),
  columns: columns(4),
  stamps: fc.subarray(stamps),
  embedded: sometimes(fc.record({ prefix: pick("undefined", `"pre_fix"`), columns: columns(2) })),
  relations: fc.uniqueArray(relation, { selector: ({ name }) => name, maxLength: 3 }),
  overColumns: sometimes(pick("Index", "Unique")),
  shape: sometimes(pick("closure-table", "nested-set", "materialized-path", "inherited")),
  childColumns: columns(2),
});

function columnCode({ name, kind: [options, type, value], renamed, nullable, hasDefault, comment, constraint }) {
  const all = [
    options,
    renamed && `name: "${name}${renamed}",`,
    nullable && "nullable: true,",
    hasDefault && `default: ${value},`,
    comment && `comment: "${comment}",`,
    constraint === "unique" && "unique: true,",
  ];
  return `${constraint?.startsWith("@") ? constraint : ""} @Column({ ${all.filter(Boolean).join(" ")} }) ${name}: ${type};`;
}

const isComposite = ({ key }) => key.includes("keyB");

function relationCode(owner, { name, kind, twoWay, lazy, named, options }, target, number: number) {
  const many = kind === "ManyToMany";
  const back = `back${number}`;
  const type = `${lazy ? "Promise" : "Relation"}<${target.name}${many ? "[]" : ""}>`;
  const given = named && (many || !isComposite(target)) ? `{ name: "named_${number}" }` : "";
  const join = many ? `@JoinTable(${given})` : given || kind === "OneToOne" ? `@JoinColumn(${given})` : "";
  const inverse = twoWay ? `(other) => other.${back}, ` : "";
  const backKind = kind === "ManyToOne" ? "OneToMany" : kind;
  const backType = `Relation<${owner.name}${kind === "OneToOne" ? "" : "[]"}>`;
  return {
    own: `@${kind}(() => ${target.name}, ${inverse}${options}) ${join} ${name}: ${type};`,
    other: twoWay ? `@${backKind}(() => ${owner.name}, (other) => other.${name}) ${back}: ${backType};` : "",
  };
}

const classCode = (head: string, members: string[]) => `${head} {\n  ${members.filter(Boolean).join("\n  ")}\n}\n`;

function entityCode(spec, relations: string[]) {
  const { name, table, key, keyIsInherited, embedded, overColumns } = spec;
  // TypeORM cannot make a tree over a key of several columns.
  const shape = isComposite(spec) && spec.shape !== "inherited" ? undefined : spec.shape;
  const isTree = shape && shape !== "inherited";
  const decorators = [
    `@Entity(${table ? `"${name}${table}"` : ""})`,
    overColumns && spec.columns.length > 1 && `@${overColumns}(${JSON.stringify(spec.columns.map((it) => it.name))})`,
    isTree && `@Tree("${shape}")`,
    shape === "inherited" && `@TableInheritance({ column: { type: "varchar", name: "kindOf" } })`,
  ];
  const childColumns = spec.childColumns.map((it) => columnCode({ ...it, name: `child${it.name}` }));
  return [
    embedded && classCode(`class ${name}Part`, embedded.columns.map(columnCode)),
    keyIsInherited && classCode(`abstract class ${name}Base`, [key]),
    classCode(
      `${decorators.filter(Boolean).join("\n")}\nexport class ${name}${keyIsInherited ? ` extends ${name}Base` : ""}`,
      [
        !keyIsInherited && key,
        ...spec.columns.map(columnCode),
        ...spec.stamps,
        embedded && `@Column(() => ${name}Part, { prefix: ${embedded.prefix} }) innerPart: ${name}Part;`,
        isTree && `@TreeParent() above: ${name};`,
        ...relations,
      ],
    ),
    shape === "inherited" && classCode(`@ChildEntity()\nexport class ${name}Child extends ${name}`, childColumns),
  ];
}

function modelCode(entities) {
  const members = new Map(entities.map((spec) => [spec, [] as string[]]));
  let count = 0;
  for (const owner of entities) {
    for (const spec of owner.relations) {
      const target = entities[spec.target % entities.length];
      const { own, other } = relationCode(owner, spec, target, ++count);
      members.get(owner)!.push(own);
      members.get(target)!.push(other);
    }
  }
  const code = entities
    .flatMap((spec) => entityCode(spec, members.get(spec)!))
    .filter(Boolean)
    .join("\n");
  return `import { ${[...new Set(code.match(/(?<=@)\w+/g))].join(", ")}, type Relation } from "typeorm";\n\n${code}`;
}

export const randomModel = fc.record({
  code: fc.uniqueArray(entity, { selector: ({ name }) => name, minLength: 1, maxLength: 4 }).map(modelCode),
  snake: fc.boolean(),
  entityPrefix: sometimes(pick("x_", "App")),
});
