/** One description of an entity, written in each of MikroORM's three forms. */
export const forms = ["decorators", "EntitySchema", "defineEntity"];

/** An option that is code, and no text. */
export const code = (text) => ({ code: text });

export const snake = (name) => name.replace(/[A-Z]/g, "_$&").toLowerCase();

const fieldTypes = { integer: "number", smallint: "number", boolean: "boolean", datetime: "Date" };
const kinds = { ManyToOne: "m:1", OneToOne: "1:1", ManyToMany: "m:n" };

function print(value) {
  if (value?.code) return value.code;
  if (Array.isArray(value)) return `[${value.map(print).join(", ")}]`;
  if (typeof value !== "object") return JSON.stringify(value);
  const entries = Object.entries(value).filter(([, each]) => each !== undefined);
  return `{ ${entries.map(([key, each]) => `${key}: ${print(each)}`).join(", ")} }`;
}

function member(name, { kind, to, primary, holds, ...options }) {
  const args = Object.values(options).some((each) => each !== undefined) ? [print(options)] : [];
  if (kind === "ManyToMany")
    return `@${kind}(${print({ entity: code(`() => ${to}`), ...options })})\n  ${name} = new Collection<${to}>(this);`;
  const decorator = kind ?? (primary ? "PrimaryKey" : options.items ? "Enum" : "Property");
  const type = holds ?? (to ? `Rel<${to}>` : (fieldTypes[options.type] ?? "string"));
  const call = `@${decorator}(${[...(to ? [`() => ${to}`] : []), ...args].join(", ")})`;
  return `${call}\n  ${name}!: ${type}${options.nullable ? " | null" : ""};`;
}

function entry(name, { kind, to, ...options }) {
  const head = kind ? { kind: kinds[kind], entity: code(`() => ${to}`) } : { enum: options.items && true };
  return `${name}: ${print({ ...head, ...options, holds: undefined })},`;
}

function builder(name, { kind, to, type, items, ...options }) {
  const start = kind
    ? `${kind[0].toLowerCase()}${kind.slice(1)}(${to})`
    : items
      ? `enum(${print(items)})`
      : `${type}()`;
  const calls = Object.entries({ ...options, holds: undefined })
    .filter(([, value]) => value !== undefined)
    .map(
      ([key, value]) => `.${key}(${value === true && key !== "default" ? "" : print(value).replace(/^\[|\]$/g, "")})`,
    );
  return `${name}: ${kind ? "() => " : ""}p.${start}${calls.join("")},`;
}

/** `properties` may have `$`, which holds the entity's own options. An `id` comes first unless it is given. */
export function entityIn(form, name, { $: { indexes, uniques, checks, ...own } = {}, ...given }) {
  const properties = Object.entries({ id: { type: "integer", primary: true }, ...given });
  if (form === "decorators") {
    const lists = Object.entries({ Index: indexes, Unique: uniques, Check: checks });
    const constraints = lists.flatMap(([decorator, list = []]) => list.map((it) => `@${decorator}(${print(it)})\n`));
    const members = properties.map(([key, options]) => `  ${member(key, options)}\n`);
    const args = Object.keys(own).length > 0 ? print(own) : "";
    return `@Entity(${args})\n${constraints.join("")}export class ${name} {\n${members.join("\n")}}\n`;
  }
  const lines = properties.map(
    ([key, options]) => `    ${(form === "EntitySchema" ? entry : builder)(key, options)}\n`,
  );
  const head = print({ name, indexes, uniques, checks, ...own }).slice(2, -2);
  return form === "EntitySchema"
    ? `export const ${name} = new EntitySchema<any>({\n  ${head},\n  properties: {\n${lines.join("")}  },\n});\n`
    : `export const ${name} = defineEntity({\n  ${head},\n  properties: (p) => ({\n${lines.join("")}  }),\n});\n`;
}
