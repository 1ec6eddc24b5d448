/** The few expressions that decorators take, laid out as Prettier does by default. Text enters code only through here. */

export type Code =
  | { kind: "verbatim"; text: string }
  | { kind: "string"; text: string }
  | { kind: "arrow"; parameter: string; body: Code }
  | { kind: "array"; items: Code[] }
  | { kind: "object"; entries: [key: string, value: Code][] };

/** Plain values stand for their literals. */
export type Value = Code | string | number | boolean | Value[];

export interface Decorator {
  name: string;
  args: Code[];
}

const width = 80;
const step = "  ";

/** For identifiers and fixed text, never for text from a database. */
export function verbatim(text: string): Code {
  return { kind: "verbatim", text };
}

export function arrow(parameter: string, body: Value): Code {
  return { kind: "arrow", parameter, body: toCode(body) };
}

/** Entries without a value are left out, and an object without entries is undefined. */
export function object(values: Record<string, Value | undefined>): Code | undefined {
  const entries = Object.entries(values).flatMap(([key, value]): [string, Code][] =>
    value === undefined ? [] : [[key, toCode(value)]],
  );
  return entries.length > 0 ? { kind: "object", entries } : undefined;
}

/** Arguments without a value are left out. */
export function decorator(name: string, ...args: (Value | undefined)[]): Decorator {
  return { name, args: args.filter((arg) => arg !== undefined).map(toCode) };
}

/** A template literal for text with several lines, which keeps them as they are. */
export function lines(text: string): Value {
  if (!text.includes("\n")) return text;
  const escaped = text.replace(/[\\`]|\$(?=\{)/g, "\\$&").replace(/(?![\n\t])[\p{C}\p{Zl}\p{Zp}]/gu, escapeCharacter);
  return verbatim(`\`${escaped}\``);
}

function toCode(value: Value): Code {
  if (Array.isArray(value)) return { kind: "array", items: value.map(toCode) };
  if (typeof value === "object") return value;
  return typeof value === "string" ? { kind: "string", text: quote(value) } : verbatim(String(value));
}

function quote(text: string): string {
  const mark = text.split('"').length > text.split("'").length ? "'" : '"';
  const escaped = text
    .replaceAll("\\", "\\\\")
    .replaceAll(mark, `\\${mark}`)
    .replace(/[\p{C}\p{Zl}\p{Zp}]/gu, escapeCharacter);
  return mark + escaped + mark;
}

const shortEscapes: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function escapeCharacter(character: string): string {
  return shortEscapes[character] ?? `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

export function printImport(names: string[], module: string): string {
  const oneLine = `import { ${names.join(", ")} } from ${quote(module)};`;
  if (names.length === 1 || fits(oneLine)) return oneLine;
  return `import {\n${names.map((name) => `${step}${name},\n`).join("")}} from ${quote(module)};`;
}

export function printDecorator({ name, args }: Decorator, indent: string): string {
  const open = `${indent}@${name}(`;
  const oneLine = `${open}${args.map(flat).join(", ")})`;
  const last = args.at(-1);
  if (!last || (fits(oneLine) && !args.some(mustBreak))) return oneLine;

  const head = args.slice(0, -1).reduce((text, arg) => `${text}${flat(arg)}, `, open);
  const eachOnALine = `${open}\n${list(args, indent + step)}${indent})`;
  const canHug = (last.kind === "object" || last.kind === "array") && args.at(-2)?.kind !== last.kind;
  return canHug && fits(`${head}{`) ? `${head}${broken(last, indent)})` : eachOnALine;
}

/** East Asian letters take two columns, and combining marks none. */
function fits(line: string): boolean {
  const wide = line.match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/gu)?.length ?? 0;
  return [...line.replace(/\p{M}/gu, "")].length + wide <= width;
}

function flat(code: Code): string {
  switch (code.kind) {
    case "verbatim":
    case "string":
      return code.text;
    case "arrow":
      return `(${code.parameter}) => ${flat(code.body)}`;
    case "array":
      return `[${code.items.map(flat).join(", ")}]`;
    case "object":
      return `{ ${code.entries.map(([key, value]) => `${key}: ${flat(value)}`).join(", ")} }`;
  }
}

function mustBreak(code: Code): boolean {
  if (code.kind === "object") return code.entries.some(([, value]) => mustBreak(value));
  if (code.kind !== "array") return flat(code).includes("\n");
  const isTable = code.items.every((item) => item.kind === "object" && item.entries.length > 1);
  return code.items.length > 1 && isTable;
}

function broken(code: Code, indent: string): string {
  const inner = indent + step;
  switch (code.kind) {
    case "verbatim":
    case "string":
      return code.text;
    case "arrow":
      return `(${code.parameter}) =>\n${inner}${flat(code.body)}`;
    case "array":
      return `[\n${list(code.items, inner)}${indent}]`;
    case "object":
      return `{\n${code.entries.map(([key, value]) => item(value, inner, key)).join("")}${indent}}`;
  }
}

function list(items: Code[], indent: string): string {
  return items.map((code) => item(code, indent)).join("");
}

function item(code: Code, indent: string, key?: string): string {
  const start = key === undefined ? indent : `${indent}${key}: `;
  const oneLine = `${start}${flat(code)},`;
  if (fits(oneLine) && !mustBreak(code)) return `${oneLine}\n`;
  // A long string moves below its key, unless the key is so short that little would be gained.
  if (code.kind === "string" && key !== undefined && key.length > 4) {
    return `${indent}${key}:\n${indent}${step}${code.text},\n`;
  }
  return `${start}${broken(code, indent)},\n`;
}
