/** Follows a builder from where it is made to every call on it. */
import { alwaysPrecedes, loopsAround, mayPrecede } from "../../../../flow/order";
import { around, methodCallOn, throughVariables, variableGiven } from "../../../../flow/tree";
import type { CodeNode, FunctionNode, Variable } from "../../../../model/code";
import type { UsageContext } from "../../../usage";
import { packageName } from "../../read/decorators";
import { runningMethods } from "../calls";
import type { Builder, Step } from "./builder";
import * as methods from "./methods";

/** Starts another builder, to be followed after this one. */
export type Branch = (origin: CodeNode, ties: Pick<Builder, "parent" | "clonedFrom">) => void;

/** Fills in a builder's own steps and runs, and tells whether it leaves. */
export function follow(context: UsageContext, builder: Builder, branch: Branch): void {
  const { origin, nodes } = builder;
  /** Those whose result goes back to TypeORM. */
  const callbacks = new Set<CodeNode | undefined>(
    origin.kind === "declaration" && builder.parent ? [origin.parent] : [],
  );
  if (builder.parent?.origin.kind === "declaration" && builder.parent.parent)
    callbacks.add(builder.parent.origin.parent);
  const variables = new Set<Variable>();
  const leave = (): void => void (builder.leaves = true);

  function value(node: CodeNode, group?: FunctionNode): void {
    if (nodes.has(node)) return;
    nodes.add(node);
    const call = methodCallOn(node);
    if (call) return step({ call, method: call.callee.name, methodAt: call.callee.nameAt, args: call.args, group });
    const variable = variableGiven(node);
    if (variable) {
      held(variable, node.parent!, group);
      return node.parent!.kind === "assign" ? value(node.parent!, group) : undefined;
    }
    const parent = node.parent!;
    switch (parent.kind) {
      case "statement":
      case "if":
      case "unary":
        return;
      case "await":
        return value(parent, group);
      case "member":
        return /^(alias|connection|dataSource)$/.test(parent.name) ? undefined : leave();
      case "conditional":
      case "binary":
        if (isDropped(parent) || (parent.kind === "conditional" && parent.test === node)) return;
        return parent.kind === "conditional" && rootVariableOf(parent) ? value(parent, group) : leave();
      case "return":
      case "function": {
        const holder = around(node, "function");
        return holder && (callbacks.has(holder) || isResultDropped(holder)) ? undefined : leave();
      }
      case "call":
        if (parent.callee.kind !== "member" || !methods.embeddingMethod.test(parent.callee.name)) return leave();
        builder.embedded = true;
        return;
      default:
        return leave();
    }
  }

  /** Follows the reads that see what `given` put in a variable. */
  function held(variable: Variable, given: CodeNode, group?: FunctionNode): void {
    if (given.kind === "assign" && variables.has(variable) && keeps(variable, given.value)) return;
    variables.add(variable);
    if (variable.exported) leave();
    const rivals = givingsOf(variable).filter((each) => each !== given);
    const reaches = (from: CodeNode, read: CodeNode): boolean =>
      (mayPrecede(from, read) || around(from, "function") !== around(read, "function") || isRepeated(from, variable)) &&
      ![given, ...rivals].some((other) => mayPrecede(from, other) && alwaysPrecedes(other, read));
    for (const read of variable.reads) {
      if (rivals.length > 0 && !reaches(given, read)) continue;
      if (rivals.some((rival) => reaches(rival, read))) leave();
      else value(read, group);
    }
  }

  function step(made: Step): void {
    const { call, method, group } = made;
    if (method === "clone") return branch(call, { clonedFrom: builder, parent: builder.parent });
    if (method === "subQuery") return branch(call, { parent: builder });
    if (method === "createQueryBuilder" || methods.inspectingMethod.test(method)) return;
    if (methods.sqlMethod.test(method)) return void (builder.embedded = true);
    builder.steps.push(made);
    const isRelation = methods.relationMethod.test(method) && builder.steps.some((each) => each.method === "relation");
    if (isRelation || runningMethods.has(method)) return void builder.runs.push(made);
    if (methods.opaqueMethod.test(method) || !methods.isChained(method)) leave();
    if (made.args.some(({ kind }) => kind === "spread")) leave();
    enterCallback(made);
    if (methods.isChained(method)) value(call, group);
  }

  function enterCallback(made: Step): void {
    const isCondition = methods.conditionMethod.test(made.method);
    const takesSubquery = methods.selectMethod.test(made.method) || /^(from|addFrom)$/.test(made.method);
    const argument = isCondition || takesSubquery ? made.args[0] : methods.joinArgumentsOf(made)?.target;
    const callback = argument && callbackOf(context, argument);
    const parameter = callback?.parameters[0];
    if (!callback || !parameter || callbacks.has(callback)) return;
    if (!isCondition) return branch(parameter, { parent: builder });
    callbacks.add(callback);
    declared(parameter, callback);
  }

  function declared(declaration: CodeNode & { kind: "declaration" }, group?: FunctionNode): void {
    const [variable] = declaration.variables;
    if (variable?.path.length === 0) held(variable, declaration, group);
    else leave();
  }

  if (origin.kind === "declaration") declared(origin);
  else value(origin);
}

/** The function that an argument is, or that its `Brackets` hold. */
export function callbackOf(context: UsageContext, argument: CodeNode): FunctionNode | undefined {
  const given = throughVariables(argument);
  if (given.kind !== "new") return given.kind === "function" ? given : undefined;
  const made = context.typeOf(given.callee);
  const isBrackets = made.kind === "export" && made.module === packageName && /^(Not)?Brackets$/.test(made.name);
  const callback = isBrackets && given.args[0] ? throughVariables(given.args[0]) : undefined;
  return callback?.kind === "function" ? callback : undefined;
}

/** What a chain of steps starts from. */
export function rootOf(node: CodeNode): CodeNode {
  while (node.kind === "call" && node.callee.kind === "member" && methods.isChained(node.callee.name))
    node = node.callee.of;
  return node;
}

/** The one variable that an expression's chains start from. */
function rootVariableOf(node: CodeNode): Variable | undefined {
  const root = rootOf(node);
  if (root.kind !== "conditional") return root.kind === "name" ? root.variable : undefined;
  const variable = rootVariableOf(root.then);
  return variable === rootVariableOf(root.otherwise) ? variable : undefined;
}

/** `qb = qb.where(…)`, and `qb = filtered(qb)`, which also makes it leave. */
function keeps(variable: Variable, value: CodeNode): boolean {
  const root = rootOf(value.kind === "await" ? value.value : value);
  const isPassed = root.kind === "call" && root.args.some((each) => rootVariableOf(each) === variable);
  return isPassed || rootVariableOf(value) === variable;
}

/** The declaration and assignments that put a builder of their own in a variable. */
function givingsOf(variable: Variable): CodeNode[] {
  const { declaration, writes, mode } = variable;
  const starts = mode === "parameter" || (declaration.kind === "declaration" && isObject(declaration.value));
  const assignments = writes
    .map(({ parent }) => parent!)
    .filter((each) => each.kind !== "assign" || (isObject(each.value) && !keeps(variable, each.value)));
  return starts ? [declaration, ...assignments] : assignments;
}

function isObject(node: CodeNode | undefined): boolean {
  return node !== undefined && node.kind !== "literal";
}

/** Whether a loop may carry what is assigned into its next round. */
function isRepeated(assignment: CodeNode, { declaration }: Variable): boolean {
  return loopsAround(assignment, declaration).length > 0;
}

function isDropped({ parent }: CodeNode): boolean {
  return parent?.kind === "conditional" || parent?.kind === "binary" ? isDropped(parent) : parent?.kind === "statement";
}

function isResultDropped({ parent }: FunctionNode): boolean {
  if (parent?.kind !== "call" || parent.callee.kind !== "member") return false;
  return parent.callee.name === "forEach" || (parent.callee.name === "map" && isDropped(parent));
}
