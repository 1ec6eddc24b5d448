import { ts } from "ts-morph";
import type { Unknown } from "../../model/unknown";
import { spanOf, unwrap } from "../syntax";
import { bindPattern, forget } from "./bindings";
import { evaluate } from "./expressions";
import { step, type Machine } from "./machine";
import { areEqual, conditionAt } from "./operators";
import { childScope, type Scope } from "./scope";
import { isTruthy, literal, whyUnknown, type Live } from "./values";

/** The ways in which a statement may end. After a run-time choice there can be several; after a `throw`, none. */
export interface Ending {
  fallsThrough?: boolean;
  breaks?: boolean;
  continues?: boolean;
  returns?: Live;
  /** The choice that decides between them. */
  condition?: Unknown;
}

const normally: Ending = { fallsThrough: true };

export function execute(machine: Machine, scope: Scope, node: ts.Statement): Ending {
  step(machine);
  if (ts.isBlock(node)) return executeAll(machine, childScope(scope, node), node.statements);
  if (ts.isReturnStatement(node)) {
    return { returns: node.expression ? evaluate(machine, scope, node.expression) : literal(undefined, spanOf(node)) };
  }
  if (ts.isThrowStatement(node)) return {};
  if (ts.isBreakStatement(node)) return { breaks: true };
  if (ts.isContinueStatement(node)) return { continues: true };
  if (ts.isLabeledStatement(node)) return execute(machine, scope, node.statement);
  if (ts.isIfStatement(node)) {
    const sides = [node.thenStatement, node.elseStatement].map(
      (side) => () => (side ? execute(machine, scope, side) : normally),
    );
    const truth = isTruthy(evaluate(machine, scope, node.expression));
    return truth === undefined ? branch(machine, conditionAt(node.expression), sides) : sides[truth ? 0 : 1]!();
  }
  if (ts.isSwitchStatement(node)) return switchOn(machine, scope, node);
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return forEach(machine, scope, node);
  if (ts.isForStatement(node) || ts.isWhileStatement(node) || ts.isDoStatement(node))
    return repeat(machine, scope, node);
  if (ts.isTryStatement(node)) {
    const tried = execute(machine, scope, node.tryBlock);
    const ending = node.catchClause && !isAlive(tried) ? execute(machine, scope, node.catchClause.block) : tried;
    if (node.finallyBlock) execute(machine, scope, node.finallyBlock);
    return ending;
  }
  if (ts.isVariableStatement(node)) declareAll(machine, scope, node.declarationList);
  else if (ts.isExpressionStatement(node)) forEffect(machine, scope, node.expression);
  return normally;
}

function declareAll(machine: Machine, scope: Scope, list: ts.VariableDeclarationList): void {
  for (const { name, initializer } of list.declarations) {
    const value = initializer ? evaluate(machine, scope, initializer) : literal(undefined, spanOf(name));
    bindPattern(machine, scope, name, value);
  }
}

/** A package's function whose result is dropped, such as `merge(options, more)`, is called to change its argument. */
function forEffect(machine: Machine, scope: Scope, expression: ts.Expression): void {
  const result = evaluate(machine, scope, expression);
  const isMutator = result.kind === "call" && !/^(console|Reflect)\./.test(result.callee.name);
  if (isMutator && result.args[0] && ts.isCallExpression(unwrap(expression)))
    forget(machine, result.args[0], expression);
}

function executeAll(machine: Machine, scope: Scope, statements: readonly ts.Statement[]): Ending {
  return inTurn(
    machine,
    statements.map((statement) => () => execute(machine, scope, statement)),
  );
}

/** What follows a step that only sometimes falls through is itself one side of that step's choice. */
function inTurn(machine: Machine, steps: (() => Ending)[]): Ending {
  for (const [index, run] of steps.entries()) {
    const ending = run();
    if (!ending.fallsThrough) return ending;
    const leaving = { ...ending, fallsThrough: false };
    if (isAlive(leaving)) {
      return branch(machine, ending.condition!, [() => leaving, () => inTurn(machine, steps.slice(index + 1))]);
    }
  }
  return normally;
}

function isAlive({ fallsThrough, breaks, continues, returns }: Ending): boolean {
  return Boolean(fallsThrough || breaks || continues || returns);
}

function branch(machine: Machine, condition: Unknown, sides: (() => Ending)[]): Ending {
  return machine.heap.fork(condition, sides, isAlive).reduce((a, b) => ({
    fallsThrough: a.fallsThrough || b.fallsThrough,
    breaks: a.breaks || b.breaks,
    continues: a.continues || b.continues,
    returns: a.returns && b.returns ? machine.heap.join(a.returns, b.returns, condition) : (a.returns ?? b.returns),
    condition,
  }));
}

function afterBreak(ending: Ending): Ending {
  return { ...ending, fallsThrough: ending.fallsThrough || ending.breaks, breaks: false };
}

function afterContinue(ending: Ending): Ending {
  return { ...ending, fallsThrough: ending.fallsThrough || ending.continues, continues: false };
}

function switchOn(machine: Machine, outer: Scope, node: ts.SwitchStatement): Ending {
  const subject = evaluate(machine, outer, node.expression);
  const { clauses } = node.caseBlock;
  const from = (start: number) => (): Ending => {
    const statements = start < 0 ? [] : clauses.slice(start).flatMap((clause) => clause.statements);
    return afterBreak(executeAll(machine, childScope(outer), statements));
  };
  const sides: (() => Ending)[] = [];
  let matched = false;
  for (const [index, clause] of clauses.entries()) {
    if (matched || !ts.isCaseClause(clause)) continue;
    const equal = areEqual(subject, evaluate(machine, outer, clause.expression), false);
    if (equal !== false) sides.push(from(index));
    matched = equal === true;
  }
  if (!matched) sides.push(from(clauses.findIndex(ts.isDefaultClause)));
  return sides.length === 1 ? sides[0]!() : branch(machine, conditionAt(node.expression), sides);
}

function forEach(machine: Machine, outer: Scope, node: ts.ForOfStatement | ts.ForInStatement): Ending {
  const subject = evaluate(machine, outer, node.expression);
  const round = (item: Live) => (): Ending => {
    const scope = childScope(outer);
    const [declaration] = ts.isVariableDeclarationList(node.initializer) ? node.initializer.declarations : [];
    if (declaration) bindPattern(machine, scope, declaration.name, item);
    return afterContinue(execute(machine, scope, node.statement));
  };
  let items: Live[] = [];
  let rest: Unknown | undefined = whyUnknown(subject);
  if (ts.isForOfStatement(node) && subject.kind === "array") ({ items, rest } = subject.slot.value);
  else if (ts.isForInStatement(node) && subject.kind === "object") {
    items = [...subject.slot.value.entries.keys()].map((key) => literal(key, subject.at));
    rest = subject.slot.value.rest;
  }
  const rounds = items.map(round);
  if (rest) rounds.push(() => branch(machine, rest, [round(rest), () => normally]));
  return afterBreak(inTurn(machine, rounds));
}

function repeat(machine: Machine, outer: Scope, node: ts.ForStatement | ts.WhileStatement | ts.DoStatement): Ending {
  const scope = childScope(outer);
  const { initializer, incrementor, condition } = ts.isForStatement(node)
    ? node
    : { initializer: undefined, incrementor: undefined, condition: node.expression };
  if (initializer && ts.isVariableDeclarationList(initializer)) declareAll(machine, scope, initializer);
  else if (initializer) evaluate(machine, scope, initializer);

  const round = (): Ending => {
    const ending = afterContinue(execute(machine, scope, node.statement));
    if (incrementor) evaluate(machine, scope, incrementor);
    return ending;
  };
  for (let first = true; ; first = false) {
    const goesOn = !condition || (first && ts.isDoStatement(node)) || isTruthy(evaluate(machine, scope, condition));
    if (goesOn === false) return normally;
    // One round that may or may not happen makes unknown all that any number of them would change.
    if (goesOn === undefined) return afterBreak(branch(machine, conditionAt(condition!), [round, () => normally]));
    const ending = round();
    if (!ending.fallsThrough) return afterBreak(ending);
    if (ending.breaks || ending.returns) {
      return afterBreak(branch(machine, ending.condition!, [() => ending, round]));
    }
  }
}
