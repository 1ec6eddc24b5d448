import { ts } from "ts-morph";
import type { Span } from "../model/span";

/** Undefined for a file that has no text, or is nested too deeply. */
export type Parser = (file: string) => ts.SourceFile | undefined;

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

export function findNode(root: ts.Node, matches: (node: ts.Node) => boolean): ts.Node | undefined {
  return root.forEachChild((child) => (matches(child) ? child : findNode(child, matches)));
}

/** The innermost node of a kind that covers the span. */
export function nodeAround<T extends ts.Node>(
  root: ts.Node,
  at: Span,
  is: (node: ts.Node) => node is T,
): T | undefined {
  const child = root.forEachChild((node) => (node.getStart() <= at.start && at.end <= node.end ? node : undefined));
  return (child && nodeAround(child, at, is)) ?? (is(root) ? root : undefined);
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

export function isIncrement(node: ts.Node): node is ts.PrefixUnaryExpression | ts.PostfixUnaryExpression {
  return (
    (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) &&
    (node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken)
  );
}

/** The one with a body, and so no overload's signature. */
export function constructorOf(node: ts.ClassLikeDeclaration): ts.ConstructorDeclaration | undefined {
  return node.members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
}

export function extendsClauseOf(node: ts.ClassLikeDeclaration): ts.HeritageClause | undefined {
  return node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
}

export function baseExpressionOf(node: ts.ClassLikeDeclaration): ts.Expression | undefined {
  return extendsClauseOf(node)?.types[0]?.expression;
}
