import { ts } from "ts-morph";
import type { TextEdit } from "../../model/change";
import type { Span } from "../../model/span";
import { nodeAround } from "../syntax";
import { insert, replace } from "./file";
import type { Printer } from "./print";

function isAssigning(node: ts.Node): node is ts.PropertyDeclaration | ts.ExpressionStatement {
  return ts.isPropertyDeclaration(node) || ts.isExpressionStatement(node);
}

/** Removes the field initializer, or the statement, that has the value at `at`. */
export function removeAssignment({ source }: Printer, at: Span): TextEdit[] | undefined {
  const node = nodeAround(source, at, isAssigning);
  if (!node) return undefined;
  if (ts.isPropertyDeclaration(node)) {
    const before = node.type ?? node.questionToken ?? node.name;
    return node.initializer && [replace(source, before.end, node.initializer.end, "")];
  }
  const start = node.getStart();
  const rest = /^[ \t]*\r?\n/.exec(source.text.slice(node.end))?.[0];
  const lineStart = source.text.lastIndexOf("\n", start) + 1;
  const hasOwnLine = rest !== undefined && source.text.slice(lineStart, start).trim() === "";
  return [hasOwnLine ? replace(source, lineStart, node.end + rest.length, "") : replace(source, start, node.end, "")];
}

export function markDefinite({ source }: Printer, on: Span): TextEdit[] | undefined {
  const field = nodeAround(source, on, ts.isPropertyDeclaration);
  if (!field) return undefined;
  const isDeclared = ts.getCombinedModifierFlags(field) & ts.ModifierFlags.Ambient;
  return field.questionToken || field.exclamationToken || isDeclared ? [] : [insert(source, field.name.end, "!")];
}
