/** A random model twice over, as the database was made from it and as the code now is, with random changes to either. */
import fc from "fast-check";

const pick = <T>(...values: T[]) => fc.constantFrom(...values);

/** Options, the property's type, two defaults, and the value in row `n`. Types that change into each other share their values. */
export const kinds = {
  short: { options: `type: "varchar", length: 20`, ts: "string", defaults: [`"0"`, `"-2"`], value: (n) => `${n}1` },
  long: { options: `type: "varchar", length: 80`, ts: "string", defaults: [`"0"`, `"-2"`], value: (n) => `${n}1` },
  small: { options: `type: "smallint"`, ts: "number", defaults: ["0", "-2"], value: (n) => n * 10 + 1 },
  int: { options: `type: "int"`, ts: "number", defaults: ["0", "-2"], value: (n) => n * 10 + 1 },
  money: {
    options: `type: "decimal", precision: 8, scale: 2`,
    ts: "string",
    defaults: ["0", "2.5"],
    value: (n) => n + 0.25,
  },
  fine: {
    options: `type: "decimal", precision: 12, scale: 4`,
    ts: "string",
    defaults: ["0", "2.5"],
    value: (n) => n + 0.25,
  },
  two: {
    options: `type: "simple-enum", enum: ["x", "y"]`,
    ts: "string",
    defaults: [`"x"`, `"y"`],
    value: (n) => "xy"[n - 1],
  },
  three: {
    options: `type: "simple-enum", enum: ["x", "y", "z"]`,
    ts: "string",
    defaults: [`"x"`, `"y"`],
    value: (n) => "xy"[n - 1],
  },
};
const otherKinds = {
  short: ["long", "int"],
  long: ["short"],
  small: ["int", "short"],
  int: ["small", "long"],
  money: ["fine"],
  fine: ["money"],
  two: ["three"],
  three: ["two"],
};

const column = fc.record({
  name: pick("title", "order", "zipCode", "weight", "colour"),
  kind: pick(...Object.keys(kinds)),
  nullable: fc.boolean(),
  default: pick(undefined, undefined, 0, 1),
  constraint: pick(undefined, undefined, "unique", "index"),
});

const entity = fc.record({
  columns: fc.uniqueArray(column, { selector: ({ name }) => name, minLength: 2, maxLength: 4 }),
  /** To the entity before it, so that rows can be inserted in order. */
  parent: fc.option(
    fc.record({ onDelete: pick("NO ACTION", "CASCADE"), nullable: fc.boolean(), constrained: fc.constant(true) }),
    { nil: undefined },
  ),
  linked: fc.boolean(),
});

const toggle = (value, one, other = undefined) => (value === one ? other : one);

/** Each returns the text that a finding must be on or speak of, or nothing where it does not apply. */
const changes = {
  type: (_, column, n) => ((column.kind = otherKinds[column.kind][n % otherKinds[column.kind].length]), column.name),
  nullability: (_, column) => ((column.nullable = !column.nullable), column.name),
  default: (_, column) => (
    (column.default = column.default === 1 ? undefined : toggle(column.default, 0, 1)),
    column.name
  ),
  constraint: (_, column, n) => (
    (column.constraint = column.constraint ? undefined : n % 2 ? "unique" : "index"),
    column.name
  ),
  rename: (_, column) => ((column.stored = `${column.name}_2`), column.name),
  column: (entity) => (entity.columns.push({ name: "extraFlag", kind: "small", nullable: true }), "extraFlag"),
  deleteRule: ({ parent }) => parent && ((parent.onDelete = toggle(parent.onDelete, "CASCADE", "NO ACTION")), "parent"),
  foreignKey: ({ parent }) => parent && ((parent.constrained = false), "parent"),
  requiredParent: ({ parent }) => parent && ((parent.nullable = !parent.nullable), "parent"),
};

const change = fc.record({ how: pick(...Object.keys(changes)), side: pick("code", "database"), at: fc.nat(99) });

const classNames = ["Dog", "Toy", "VetVisit"];
const tableNames = ["dog", "toy", "vet_visit"];

function entityCode({ columns, parent, linked }, index) {
  const members = columns.map(({ name, stored, kind, nullable, default: choice, constraint }) => {
    const { options, ts, defaults } = kinds[kind];
    const all = [
      stored && `name: "${stored}"`,
      options,
      nullable && "nullable: true",
      choice !== undefined && `default: ${defaults[choice]}`,
      constraint === "unique" && "unique: true",
    ];
    const decorators = [constraint === "index" && "@Index()", `@Column({ ${all.filter(Boolean).join(", ")} })`];
    return [`// About ${name}.`, ...decorators.filter(Boolean), `${name}!: ${ts}${nullable ? " | null" : ""};`];
  });
  const previous = classNames[index - 1];
  if (parent) {
    const options = `onDelete: "${parent.onDelete}", nullable: ${parent.nullable}${parent.constrained ? "" : ", createForeignKeyConstraints: false"}`;
    members.push([
      `@ManyToOne(() => ${previous}, { ${options} })`,
      `parent!: ${previous}${parent.nullable ? " | null" : ""};`,
    ]);
  }
  if (linked) members.push([`@ManyToMany(() => ${previous})`, "@JoinTable()", `links!: ${previous}[];`]);
  const body = [["@PrimaryGeneratedColumn()", "id!: number;"], ...members].map((lines) => `  ${lines.join("\n  ")}`);
  return `@Entity()\nexport class ${classNames[index]} {\n${body.join("\n\n")}\n}\n`;
}

function modelCode(entities) {
  const code = entities.map(entityCode).join("\n");
  return `import { ${[...new Set(code.match(/(?<=@)\w+/g))].sort().join(", ")} } from "typeorm";\n\n${code}`;
}

function rowsOf({ columns, parent }) {
  return [1, 2].map((n) => ({
    id: n,
    ...Object.fromEntries(columns.map(({ name, stored, kind }) => [stored ?? name, kinds[kind].value(n)])),
    ...(parent && { parentId: n }),
  }));
}

function scenario(entities, wanted) {
  Object.assign(entities[0], { parent: undefined, linked: false });
  const sides = { code: structuredClone(entities), database: structuredClone(entities) };
  const made = [];
  for (const { how, side, at } of wanted) {
    const index = at % entities.length;
    const target = sides[side][index];
    const column = target.columns[at % entities[index].columns.length];
    const subject = /Rule|Key|Parent/.test(how) ? "parent" : how === "column" ? "extraFlag" : column.name;
    // Two changes to one thing may undo or hide each other, and a new column makes a rename ambiguous.
    const clashes = (other) =>
      other.subject === subject || [how, other.how].every((it) => it === "rename" || it === "column");
    if (made.some((other) => other.index === index && clashes(other))) continue;
    if (changes[how](target, column, at)) made.push({ how, side, index, subject, entity: classNames[index] });
  }
  const tables = sides.database.flatMap((spec, index) => {
    const [name, previous] = [tableNames[index], tableNames[index - 1]];
    const stored = (side) => side[index].columns.map((it) => [it.name, it.stored ?? it.name]);
    const inCode = Object.fromEntries(stored(sides.code));
    // Where each stored column is once the database follows the code. Undefined for one that is dropped.
    const moves = Object.fromEntries(stored(sides.database).map(([property, from]) => [from, inCode[property]]));
    const idColumn = (table) => `${table.replace(/_(.)/, (_, letter) => letter.toUpperCase())}Id`;
    const links = spec.linked && {
      name: `${name}_links_${previous}`,
      rows: [{ [idColumn(name)]: 1, [idColumn(previous)]: 2 }],
      moves: {},
    };
    return [{ name, rows: rowsOf(spec), moves }, ...(links ? [links] : [])];
  });
  return { code: modelCode(sides.code), databaseCode: modelCode(sides.database), changes: made, tables, sides };
}

export const randomDrift = fc
  .tuple(fc.array(entity, { minLength: 2, maxLength: 3 }), fc.array(change, { minLength: 2, maxLength: 6 }))
  .map(([entities, wanted]) => scenario(structuredClone(entities), wanted))
  .filter(({ changes }) => changes.length > 0);
