import { ts } from "ts-morph";
import type { Code, CodeNode, CodeOf } from "../../model/code";
import { syntaxFaults } from "../syntax";
import { bindNames, inScope, make, type Builder } from "./builder";
import { readDeclaration, readDeclarations, readNamed } from "./declarations";
import { readExpression } from "./expressions";
import { typesIn } from "./typings";

export function readCode(tree: ts.SourceFile): Code {
  const builder: Builder = { tree, nodes: [], scope: { isFunction: true, variables: new Map() }, names: [] };
  const root = make(builder, tree, "block", { statements: readStatements(builder, tree.statements) });
  bindNames(builder);
  return {
    file: tree.fileName,
    text: tree.text,
    root,
    nodes: builder.nodes,
    types: typesIn(tree),
    variables: builder.scope.variables,
    faults: syntaxFaults(tree).map(({ at }) => at),
  };
}

function readStatements(builder: Builder, statements: readonly ts.Statement[]): CodeNode[] {
  const hasNoCode = (node: ts.Node): boolean =>
    ts.isImportDeclaration(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
  return statements.filter((each) => !hasNoCode(each)).map((each) => readStatement(builder, each));
}

export function readBlock(builder: Builder, node: ts.Block | ts.ModuleBlock): CodeOf<"block"> {
  return inScope(builder, false, () =>
    make(builder, node, "block", { statements: readStatements(builder, node.statements) }),
  );
}

function readStatement(builder: Builder, node: ts.Statement): CodeNode {
  const read = (part: ts.Expression): CodeNode => readExpression(builder, part);
  if (ts.isExpressionStatement(node)) return make(builder, node, "statement", { value: read(node.expression) });
  if (ts.isVariableStatement(node)) return readDeclarations(builder, node, node.declarationList);
  if (ts.isReturnStatement(node))
    return make(builder, node, "return", { value: node.expression && read(node.expression) });
  if (ts.isThrowStatement(node)) return make(builder, node, "throw", { value: read(node.expression) });
  if (ts.isBlock(node)) return readBlock(builder, node);
  if (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) return readNamed(builder, node);
  if (ts.isIfStatement(node)) {
    const [test, then] = [read(node.expression), readStatement(builder, node.thenStatement)];
    const otherwise = node.elseStatement && readStatement(builder, node.elseStatement);
    return make(builder, node, "if", { test, then, otherwise });
  }
  if (ts.isIterationStatement(node, false)) return inScope(builder, false, () => readLoop(builder, node));
  if (ts.isSwitchStatement(node)) return inScope(builder, false, () => readSwitch(builder, node));
  if (ts.isTryStatement(node)) return readTry(builder, node);
  if (ts.isLabeledStatement(node)) return readStatement(builder, node.statement);
  if (ts.isBreakOrContinueStatement(node))
    return make(builder, node, "jump", {
      word: ts.isBreakStatement(node) ? "break" : "continue",
      label: node.label?.text,
    });
  return readOther(builder, node);
}

function readLoop(builder: Builder, node: ts.IterationStatement): CodeNode {
  const written: ts.Node[] = [];
  node.forEachChild(
    (part) => void (part !== node.statement && part.kind !== ts.SyntaxKind.AwaitKeyword && written.push(part)),
  );
  const head = written.map((part) =>
    ts.isVariableDeclarationList(part)
      ? readDeclarations(builder, part, part)
      : readExpression(builder, part as ts.Expression),
  );
  const over = ts.isForOfStatement(node) ? head.pop() : undefined;
  return make(builder, node, "loop", { head, over, body: readStatement(builder, node.statement) });
}

function readSwitch(builder: Builder, node: ts.SwitchStatement): CodeNode {
  const value = readExpression(builder, node.expression);
  const cases = node.caseBlock.clauses.map((clause) => {
    const test = ts.isCaseClause(clause) ? readExpression(builder, clause.expression) : undefined;
    return make(builder, clause, "case", { test, statements: readStatements(builder, clause.statements) });
  });
  return make(builder, node, "switch", { value, cases });
}

function readTry(builder: Builder, node: ts.TryStatement): CodeNode {
  const block = readBlock(builder, node.tryBlock);
  const { catchClause: clause, finallyBlock } = node;
  const { caught, handler } = inScope(builder, false, () => ({
    caught: clause?.variableDeclaration && readDeclaration(builder, clause.variableDeclaration, "caught"),
    handler: clause && readBlock(builder, clause.block),
  }));
  return make(builder, node, "try", {
    block,
    caught,
    handler,
    finalizer: finallyBlock && readBlock(builder, finallyBlock),
  });
}

export function readOther(builder: Builder, node: ts.Node): CodeOf<"other"> {
  const parts: CodeNode[] = [];
  node.forEachChild((part) => {
    if (ts.isTypeNode(part) || ts.isModifier(part)) return;
    if (ts.isBlock(part) || ts.isModuleBlock(part)) parts.push(readBlock(builder, part));
    else if (ts.isExpression(part)) parts.push(readExpression(builder, part));
    else parts.push(ts.isStatement(part) ? readStatement(builder, part) : readOther(builder, part));
  });
  return make(builder, node, "other", { parts });
}
