/** What `new` with no arguments is sure to do, read from syntax alone. */
import { ts } from "ts-morph";
import type { ArrayAssignment, Construction, ParameterRead } from "../model/facts";
import { constructorOf, hasModifier, isAssignment, plainName, spanOf, unwrap } from "./syntax";

export function readConstruction(node: ts.ClassLikeDeclaration): Construction {
  const declared = constructorOf(node);
  const statements = declared ? alwaysRun(declared.body!.statements) : [];
  return {
    declared: declared !== undefined,
    parameterRead: declared?.parameters.map((parameter) => readOf(parameter, statements)).find(Boolean),
    arrays: [...node.members.flatMap(arrayInitializer), ...statements.flatMap(arrayAssignment)],
  };
}

/** Those before the first one that could leave the constructor. */
function alwaysRun(statements: readonly ts.Statement[]): ts.Statement[] {
  const end = statements.findIndex((statement) => has(statement, (node) => ts.isReturnStatement(node)));
  return statements.slice(0, end < 0 ? undefined : end);
}

function has(node: ts.Node, test: (node: ts.Node) => boolean): boolean {
  return test(node) || (!ts.isFunctionLike(node) && ts.forEachChild(node, (child) => has(child, test)) === true);
}

function readOf(parameter: ts.ParameterDeclaration, statements: ts.Statement[]): ParameterRead | undefined {
  if (parameter.initializer || parameter.dotDotDotToken) return undefined;
  const { name } = parameter;
  if (!ts.isIdentifier(name)) return { at: spanOf(name) };
  const isIt = (node: ts.Expression): boolean => {
    const bare = unwrap(node);
    return ts.isIdentifier(bare) && bare.text === name.text;
  };
  for (const statement of statements) {
    if (has(statement, (node) => isAssignment(node) && isIt(node.left))) return undefined;
    const read = firstRead(statement, isIt);
    if (read) return { parameter: name.text, at: spanOf(read) };
  }
  return undefined;
}

const shortCircuits = /^(&&|\|\||\?\?)=?$/;

/** Looks only where control is sure to go. */
function firstRead(node: ts.Node, isIt: (node: ts.Expression) => boolean): ts.Node | undefined {
  const within = (part: ts.Node): ts.Node | undefined => firstRead(part, isIt);
  if (ts.isFunctionLike(node) || ts.isClassLike(node)) return undefined;
  if (ts.isOptionalChain(node) || ts.isIfStatement(node)) return within(node.expression);
  if (ts.isConditionalExpression(node)) return within(node.condition);
  if (ts.isBinaryExpression(node) && shortCircuits.test(node.operatorToken.getText())) return within(node.left);
  if ((ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) && isIt(node.expression)) return node;
  if (ts.isVariableDeclaration(node)) {
    if (!node.initializer) return undefined;
    return !ts.isIdentifier(node.name) && isIt(node.initializer) ? node : within(node.initializer);
  }
  if (ts.isStatement(node) && !ts.isExpressionStatement(node) && !ts.isVariableStatement(node)) return undefined;
  return ts.forEachChild(node, within);
}

function arrayInitializer(node: ts.ClassElement): ArrayAssignment[] {
  if (!ts.isPropertyDeclaration(node) || !node.initializer || hasModifier(node, ts.SyntaxKind.StaticKeyword)) return [];
  const member = plainName(node.name);
  if (member === undefined || !ts.isArrayLiteralExpression(unwrap(node.initializer))) return [];
  return [{ member, at: spanOf(node.initializer) }];
}

function arrayAssignment(node: ts.Statement): ArrayAssignment[] {
  if (!ts.isExpressionStatement(node) || !ts.isBinaryExpression(node.expression)) return [];
  const { left, operatorToken, right } = node.expression;
  if (operatorToken.kind !== ts.SyntaxKind.EqualsToken || !ts.isArrayLiteralExpression(unwrap(right))) return [];
  if (!ts.isPropertyAccessExpression(left) || left.expression.kind !== ts.SyntaxKind.ThisKeyword) return [];
  return [{ member: left.name.text, at: spanOf(right) }];
}
