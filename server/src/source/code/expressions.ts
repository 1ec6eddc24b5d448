import { ts } from "ts-morph";
import type { CodeNode, CodeOf, TextPiece } from "../../model/code";
import { plainName } from "../syntax";
import { make, placeOf, type Builder } from "./builder";
import { readClass, readFunction } from "./declarations";
import { readOther } from "./statements";
import { typingOf, typingsOf } from "./typings";

export function readExpression(builder: Builder, node: ts.Expression): CodeNode {
  const read = (part: ts.Expression): CodeNode => readExpression(builder, part);
  if (ts.isIdentifier(node)) return readName(builder, node);
  if (ts.isPropertyAccessExpression(node)) return readMember(builder, node, node.name);
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
    const callee = read(node.expression);
    const fields = { callee, args: node.arguments?.map(read) ?? [], typeArgs: typingsOf(node.typeArguments) };
    return make(builder, node, ts.isCallExpression(node) ? "call" : "new", fields);
  }
  if (ts.isStringLiteralLike(node)) return make(builder, node, "text", { pieces: [pieceOf(builder, node)], holes: [] });
  if (ts.isTemplateExpression(node)) {
    const pieces = [node.head, ...node.templateSpans.map(({ literal }) => literal)].map((each) =>
      pieceOf(builder, each),
    );
    return make(builder, node, "text", { pieces, holes: node.templateSpans.map(({ expression }) => read(expression)) });
  }
  if (ts.isNumericLiteral(node)) return make(builder, node, "literal", { value: Number(node.text) });
  if (ts.isObjectLiteralExpression(node))
    return make(builder, node, "object", { entries: node.properties.map((entry) => readEntry(builder, entry)) });
  if (ts.isArrayLiteralExpression(node)) return make(builder, node, "array", { items: node.elements.map(read) });
  if (ts.isSpreadElement(node)) return make(builder, node, "spread", { value: read(node.expression) });
  if (ts.isAwaitExpression(node)) return make(builder, node, "await", { value: read(node.expression) });
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return readFunction(builder, node);
  if (ts.isClassExpression(node)) return readClass(builder, node);
  if (ts.isBinaryExpression(node)) {
    const { kind } = node.operatorToken;
    const [operator, left, right] = [ts.tokenToString(kind) ?? "", read(node.left), read(node.right)];
    return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment
      ? make(builder, node, "assign", { operator, target: left, value: right })
      : make(builder, node, "binary", { operator, left, right });
  }
  if (ts.isConditionalExpression(node)) {
    const fields = { test: read(node.condition), then: read(node.whenTrue), otherwise: read(node.whenFalse) };
    return make(builder, node, "conditional", fields);
  }
  if (ts.isElementAccessExpression(node)) {
    const key = node.argumentExpression;
    if (ts.isStringLiteralLike(key)) return readMember(builder, node, key);
    return make(builder, node, "index", { of: read(node.expression), key: read(key) });
  }
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node))
    return make(builder, node, "unary", { operator: ts.tokenToString(node.operator)!, value: read(node.operand) });
  if (ts.isVoidExpression(node) || ts.isTypeOfExpression(node) || ts.isDeleteExpression(node)) {
    const operator = ts.isVoidExpression(node) ? "void" : ts.isTypeOfExpression(node) ? "typeof" : "delete";
    return make(builder, node, "unary", { operator, value: read(node.expression) });
  }
  return readWrapped(builder, node) ?? readKeyword(builder, node) ?? readOther(builder, node);
}

function readName(builder: Builder, node: ts.Identifier): CodeNode {
  if (node.text === "undefined") return make(builder, node, "literal", { value: undefined });
  const name = make(builder, node, "name", { name: node.text });
  builder.names.push([name, builder.scope]);
  return name;
}

function readMember(builder: Builder, node: ts.AccessExpression, name: ts.MemberName | ts.StringLiteralLike): CodeNode {
  const of = readExpression(builder, node.expression);
  const nameAt = ts.isStringLiteralLike(name) ? pieceOf(builder, name).at : placeOf(builder, name);
  return make(builder, node, "member", { of, name: name.text, nameAt, optional: node.questionDotToken !== undefined });
}

function readKeyword(builder: Builder, node: ts.Expression): CodeNode | undefined {
  if (node.kind === ts.SyntaxKind.ThisKeyword) return make(builder, node, "this", {});
  if (node.kind === ts.SyntaxKind.SuperKeyword) return make(builder, node, "super", {});
  if (node.kind === ts.SyntaxKind.NullKeyword) return make(builder, node, "literal", { value: null });
  if (node.kind !== ts.SyntaxKind.TrueKeyword && node.kind !== ts.SyntaxKind.FalseKeyword) return undefined;
  return make(builder, node, "literal", { value: node.kind === ts.SyntaxKind.TrueKeyword });
}

function readWrapped(builder: Builder, node: ts.Expression): CodeNode | undefined {
  const isCast = ts.isAssertionExpression(node);
  if (
    !isCast &&
    !ts.isParenthesizedExpression(node) &&
    !ts.isNonNullExpression(node) &&
    !ts.isSatisfiesExpression(node)
  )
    return undefined;
  const inner = readExpression(builder, node.expression);
  inner.outerAt = placeOf(builder, node);
  if (ts.isNonNullExpression(node)) inner.nonNull = true;
  if (isCast && !ts.isConstTypeReference(node.type)) inner.asserted = typingOf(node.type);
  return inner;
}

function pieceOf(builder: Builder, node: ts.StringLiteralLike | ts.TemplateLiteralLikeNode): TextPiece {
  const { file, start, end } = placeOf(builder, node);
  const closer = node.isUnterminated ? 0 : ts.isTemplateHead(node) || ts.isTemplateMiddle(node) ? "${".length : 1;
  return { text: node.text, at: { file, start: Math.min(start + 1, end), end: Math.max(end - closer, start) } };
}

function readEntry(builder: Builder, node: ts.ObjectLiteralElementLike): CodeOf<"entry"> | CodeOf<"spread"> {
  if (ts.isSpreadAssignment(node))
    return make(builder, node, "spread", { value: readExpression(builder, node.expression) });
  const computed = ts.isComputedPropertyName(node.name) ? readExpression(builder, node.name.expression) : undefined;
  const shorthand = ts.isShorthandPropertyAssignment(node);
  const value = shorthand
    ? readName(builder, node.name)
    : ts.isPropertyAssignment(node)
      ? readExpression(builder, node.initializer)
      : readFunction(builder, node);
  const keyAt = placeOf(builder, node.name);
  return make(builder, node, "entry", { key: plainName(node.name), keyAt, computed, value, shorthand });
}
