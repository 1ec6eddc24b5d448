import { ts } from "ts-morph";
import type { Span } from "../model/span";
import type { SourceHost } from "./host";
import { parseWithinLimit } from "./nesting";

/** Trees take twenty times the memory of their text, and facts outlive them, so only the recent ones are kept. */
const keptCharacters = 400_000;

/** Undefined for a file that has no text, or is nested too deeply. */
export type Parser = (file: string) => ts.SourceFile | undefined;

export function createParser(host: SourceHost): Parser {
  const recent = new Map<string, { text: string; tree: ts.SourceFile | undefined }>();
  let kept = 0;
  const forget = (file: string): void => {
    kept -= recent.get(file)?.text.length ?? 0;
    recent.delete(file);
  };
  return (file) => {
    const text = host.text(file);
    if (text === undefined) return undefined;
    let parsed = recent.get(file);
    if (parsed?.text !== text) parsed = { text, tree: parseWithinLimit(file, text) };
    forget(file);
    while (kept > keptCharacters) forget(recent.keys().next().value!);
    recent.set(file, parsed);
    kept += text.length;
    return parsed.tree;
  };
}

export function spanOf(node: ts.Node): Span {
  const tree = node.getSourceFile();
  return { file: tree.fileName, start: node.getStart(tree), end: node.end };
}

/** A node's text, short enough for a message. */
export function excerpt(node: ts.Node): string {
  const text = node.getText().replace(/\s+/g, " ");
  return `\`${text.length > 50 ? `${text.slice(0, 49)}…` : text}\``;
}

export interface SyntaxFault {
  message: string;
  at: Span;
}

export function syntaxFaults(tree: ts.SourceFile): SyntaxFault[] {
  // The public way to these is a Program, which costs far more than the parse.
  const { parseDiagnostics } = tree as unknown as { parseDiagnostics: ts.DiagnosticWithLocation[] };
  return parseDiagnostics.map(({ messageText, start, length }) => ({
    message: ts.flattenDiagnosticMessageText(messageText, " "),
    at: { file: tree.fileName, start, end: start + length },
  }));
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (node.modifiers?.some((modifier) => modifier.kind === kind) ?? false);
}

/** Drops what has no effect at run time: parentheses, casts, `!` and `satisfies`. */
export function unwrap(node: ts.Expression): ts.Expression {
  while (
    ts.isParenthesizedExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isTypeAssertionExpression(node) ||
    ts.isExpressionWithTypeArguments(node)
  ) {
    node = node.expression;
  }
  return node;
}

/** Undefined for a computed name. */
export function plainName(name: ts.PropertyName | undefined): string | undefined {
  return name && !ts.isComputedPropertyName(name) ? name.text : undefined;
}
