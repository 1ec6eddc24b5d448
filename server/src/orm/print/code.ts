/** The few expressions that decorators take, laid out as Prettier does in a project's style. Text enters code only through here. */
import { defaultConventions, type CodeStyle } from "../../model/conventions";

export type Code =
  | { kind: "verbatim"; text: string }
  /** `unchecked` text works although the ORM's types do not allow it. */
  | { kind: "string"; text: string; unchecked?: boolean }
  /** An identifier that the file must declare or import, and maybe a member of it. */
  | { kind: "name"; name: string; member?: string; unchecked?: boolean }
  | { kind: "arrow"; parameter: string; body: Code }
  | { kind: "array"; items: Code[] }
  /** The key `...` spreads its value. */
  | { kind: "object"; entries: [key: string, value: Code][] };

/** Plain values stand for their literals. */
export type Value = Code | string | number | boolean | Value[];

export interface Decorator {
  name: string;
  args: Code[];
}

const usualStyle = defaultConventions.style;
/** Prettier's default. */
const tabWidth = 2;

/** For identifiers and fixed text, never for text from a database. */
export function verbatim(text: string): Code {
  return { kind: "verbatim", text };
}

export function named(name: string, member?: string): Code {
  return { kind: "name", name, member };
}

export function arrow(parameter: string, body: Value): Code {
  return { kind: "arrow", parameter, body: toCode(body) };
}

/** Entries without a value are left out, and an object without entries is undefined. */
export function object(values: Record<string, Value | undefined>): Code | undefined {
  const entries: [string, Code][] = [];
  for (const key in values) if (values[key] !== undefined) entries.push([key, toCode(values[key])]);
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
  return typeof value === "string" ? { kind: "string", text: value } : verbatim(String(value));
}

/** The identifiers that it needs. */
export function namesIn(code: Code): string[] {
  if (code.kind === "name") return [code.name];
  if (code.kind === "arrow") return code.parameter === "" ? namesIn(code.body) : [];
  if (code.kind === "array") return code.items.flatMap(namesIn);
  return code.kind === "object" ? code.entries.flatMap(([, value]) => namesIn(value)) : [];
}

export function quote(text: string, { quote: usual }: CodeStyle = usualStyle): string {
  if (/^[\w .,()-]*$/.test(text)) return usual + text + usual;
  const other = usual === '"' ? "'" : '"';
  const mark = text.split(usual).length > text.split(other).length ? other : usual;
  return mark + printable(text.replaceAll("\\", "\\\\").replaceAll(mark, `\\${mark}`)) + mark;
}

/** On one line, with an escape for each character that cannot be seen. */
export function printable(text: string): string {
  return text.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, escapeCharacter);
}

const shortEscapes: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function escapeCharacter(character: string): string {
  return shortEscapes[character] ?? `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

export function statement(text: string, style: CodeStyle): string {
  return style.semicolons ? `${text};` : text;
}

export function printImport(names: string[], module: string, style = usualStyle): string {
  const from = statement(`from ${quote(module, style)}`, style);
  const oneLine = `import { ${names.join(", ")} } ${from}`;
  if ((names.length === 1 && !names[0]!.includes(" as ")) || fits(oneLine, style)) return oneLine;
  return `import {\n${list(names.map(verbatim), style.indent, style)}} ${from}`;
}

export function printDecorator({ name, args }: Decorator, indent: string, style = usualStyle): string {
  const open = `${indent}@${name}(`;
  const oneLine = `${open}${args.map((arg) => flat(arg, style)).join(", ")})`;
  const last = args.at(-1);
  if (!last || (fits(oneLine, style) && !args.some(mustBreak))) return oneLine;

  const head = args.slice(0, -1).reduce((text, arg) => `${text}${flat(arg, style)}, `, open);
  const canHug = (last.kind === "object" || last.kind === "array") && args.at(-2)?.kind !== last.kind;
  if (canHug && fits(`${head}{`, style)) return `${head}${broken(last, indent, style)})`;
  return `${open}\n${list(args, indent + style.indent, style)}${indent})`;
}

/** `start` is all that comes before the value: `const options =`. */
export function printAssignment(start: string, value: Code, style: CodeStyle): string {
  const oneLine = statement(`${start} ${flat(value, style)}`, style);
  return fits(oneLine, style) ? oneLine : statement(`${start} ${broken(value, "", style)}`, style);
}

/** East Asian letters and emoji take two columns, and combining marks none. */
export function fits(line: string, { width }: CodeStyle): boolean {
  if (/^[ -~]*$/.test(line)) return line.length <= width;
  const wide = line.match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu);
  return [...line.replace(/\p{M}/gu, "").replaceAll("\t", " ".repeat(tabWidth))].length + (wide?.length ?? 0) <= width;
}

function flat(code: Code, style: CodeStyle): string {
  switch (code.kind) {
    case "verbatim":
      return code.text;
    case "string":
      return quote(code.text, style) + (code.unchecked ? " as never" : "");
    case "name":
      return (
        (code.member === undefined ? code.name : `${code.name}.${code.member}`) + (code.unchecked ? " as any" : "")
      );
    case "arrow":
      return `(${code.parameter}) => ${flat(code.body, style)}`;
    case "array":
      return `[${code.items.map((each) => flat(each, style)).join(", ")}]`;
    case "object":
      return `{ ${code.entries.map(([key, value]) => lead(key) + flat(value, style)).join(", ")} }`;
  }
}

function lead(key: string | undefined): string {
  return key === undefined ? "" : key === "..." ? key : `${key}: `;
}

function mustBreak(code: Code): boolean {
  if (code.kind === "object") return code.entries.some(([, value]) => mustBreak(value));
  if (code.kind !== "array") return code.kind === "verbatim" && code.text.includes("\n");
  const isTable = code.items.every((item) => item.kind === "object" && item.entries.length > 1);
  return code.items.length > 1 && isTable;
}

function broken(code: Code, indent: string, style: CodeStyle): string {
  const inner = indent + style.indent;
  if (code.kind === "arrow") return `(${code.parameter}) =>\n${inner}${flat(code.body, style)}`;
  if (code.kind === "array") return `[\n${list(code.items, inner, style)}${indent}]`;
  if (code.kind !== "object") return flat(code, style);
  const [keys, values] = [code.entries.map(([key]) => key), code.entries.map(([, value]) => value)];
  return `{\n${list(values, inner, style, keys)}${indent}}`;
}

function list(items: Code[], indent: string, style: CodeStyle, keys: string[] = []): string {
  const commaAfter = (index: number): string => (style.trailingCommas || index < items.length - 1 ? "," : "");
  return items.map((code, index) => `${item(code, keys[index], commaAfter(index), indent, style)}\n`).join("");
}

function item(code: Code, key: string | undefined, comma: string, indent: string, style: CodeStyle): string {
  const oneLine = indent + lead(key) + flat(code, style) + comma;
  if (fits(oneLine, style) && !mustBreak(code)) return oneLine;
  // A long string moves below its key, unless the key is so short that little would be gained.
  const isShort = key === undefined || key.length < (style.indent === "\t" ? tabWidth : style.indent.length) + 3;
  if (!isShort && (code.kind === "string" || (code.kind === "name" && code.member !== undefined)))
    return `${indent}${key}:\n${indent}${style.indent}${flat(code, style)}${comma}`;
  return indent + lead(key) + broken(code, indent, style) + comma;
}
