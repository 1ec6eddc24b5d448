import { ts } from "ts-morph";
import type { Expression, NewDecorator, NewMember, Reference, TypeText } from "../../model/change";
import { isIdentifier } from "../../model/names";
import type { EditedFile } from "./file";

export interface Printer extends EditedFile {
  /** How the file spells a reference. Asking for one is what gets it imported. */
  nameOf(reference: Reference, use: "value" | "type"): string;
}

export function printString(value: string, quote: string): string {
  const escaped = JSON.stringify(value).slice(1, -1);
  return quote === '"' ? `"${escaped}"` : `'${escaped.replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

export function printKey(file: EditedFile, key: string): string {
  return isIdentifier(key) ? key : printString(key, file.quote);
}

export function printAccess(file: EditedFile, path: string[]): string {
  return path.map((name) => (isIdentifier(name) ? `.${name}` : `[${printString(name, file.quote)}]`)).join("");
}

export function printEntry(file: Printer, key: string, value: Expression): string {
  return `${printKey(file, key)}: ${printExpression(file, value)}`;
}

export function printExpression(file: Printer, value: Expression): string {
  if (typeof value === "string") return printString(value, file.quote);
  if (typeof value !== "object") return String(value);
  switch (value.kind) {
    case "object": {
      const entries = Object.entries(value.entries).map(([key, entry]) => printEntry(file, key, entry));
      return entries.length > 0 ? `{ ${entries.join(", ")} }` : "{}";
    }
    case "array":
      return `[${printList(file, value.items)}]`;
    case "reference":
      return file.nameOf(value.to, "value");
    case "thunk":
      return `() => ${file.nameOf(value.returns, "value")}`;
    case "lazy-text":
      return `() => ${printString(value.text, file.quote)}`;
    case "undefined":
      return "undefined";
    case "code":
      return printCode(file, value.pieces);
    case "chain": {
      const calls = value.calls.map(({ name, args }) => `.${name}(${printList(file, args)})`);
      return printCode(file, value.start) + calls.join("");
    }
    case "verbatim":
      return value.code;
    case "unchecked":
      return `${printString(value.text, file.quote)} as never`;
    case "selector": {
      const parameter = parameterName(value.parameter);
      const type = value.type ? `: ${file.nameOf(value.type, "type")}` : "";
      return `(${parameter}${type}) => ${parameter}${printAccess(file, value.path)}`;
    }
  }
}

export function printDecorator(file: Printer, decorator: NewDecorator): string {
  return `@${file.nameOf(decorator, "value")}(${printList(file, decorator.args)})`;
}

/** `definite` is the mark for a field that nothing assigns. */
export function printField(file: Printer, { name, type, optional, initializer }: NewMember, definite = "!"): string {
  const mark = optional ? "?" : initializer ? "" : definite;
  const annotation = type.length > 0 ? `: ${printType(file, type)}` : "";
  const value = initializer ? ` = ${printCode(file, initializer)}` : "";
  return printKey(file, name) + mark + annotation + value + file.semicolon;
}

export function printCode(file: Printer, code: TypeText): string {
  return printType(file, code, "value").replace(/\r?\n/g, file.newline);
}

export function printType(file: Printer, type: TypeText, use: "value" | "type" = "type"): string {
  const printPiece = (piece: TypeText[number]): string => {
    if (typeof piece === "string") return piece;
    return "literal" in piece ? printString(piece.literal, file.quote) : file.nameOf(piece, use);
  };
  return type.map(printPiece).join("");
}

export function printList(file: Printer, items: Expression[]): string {
  return items.map((item) => printExpression(file, item)).join(", ");
}

/** An entity may well be called `Class`, `Package` or `Case`. */
export function parameterName(wanted: string, otherwise = "entity"): string {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, true, ts.LanguageVariant.Standard, wanted);
  const token = scanner.scan();
  // Words such as `type` and `module` are keywords only in their own places.
  const isFree = token === ts.SyntaxKind.Identifier || token > ts.SyntaxKind.LastFutureReservedWord;
  return isIdentifier(wanted) && isFree && !/^(await|eval|arguments|undefined)$/.test(wanted) ? wanted : otherwise;
}
