/** Follows an object whose methods return it, such as a query builder, to every call on it. */
import type { Call, CodeNode, CodeOf, FunctionNode, Variable } from "../model/code";
import type { Span } from "../model/span";
import { alwaysPrecedes, loopsAround, mayPrecede } from "./order";
import { around, longestWay, methodCallOn, variableGiven } from "./tree";

export interface Step {
  call: Call;
  method: string;
  methodAt: Span;
  args: CodeNode[];
  /** The callback, such as one that groups conditions, that it is made in. */
  group?: FunctionNode;
}

export interface FluentHabits {
  isChained: (method: string) => boolean;
  /** The members that can be read without letting the object out of sight. */
  plainMember: RegExp;
  /** Is told of each call on it, and follows the result if that is the object again. */
  step(made: Step): void;
  /** Is told when it goes where it is not followed. */
  leave: () => void;
  /** Whether what a function returns goes back to the object's own library. */
  takesBack?(holder: FunctionNode): boolean;
  /** Whether a call that is given the object leaves it as it is. */
  goesInto?(call: Call): boolean;
}

export interface Follower {
  value: (node: CodeNode, group?: FunctionNode) => void;
  declared: (declaration: CodeOf<"declaration">, group?: FunctionNode) => void;
}

/** `nodes` gathers every expression that is the object. */
export function createFollower(nodes: Set<CodeNode>, habits: FluentHabits): Follower {
  const { leave, isChained } = habits;
  const variables = new Set<Variable>();
  const rootOf = (node: CodeNode): CodeNode => chainStart(node, isChained);
  let depth = 0;

  function value(node: CodeNode, group?: FunctionNode): void {
    if (nodes.has(node)) return;
    if (depth >= longestWay) return leave();
    nodes.add(node);
    depth++;
    used(node, group);
    depth--;
  }

  function used(node: CodeNode, group?: FunctionNode): void {
    const call = methodCallOn(node);
    if (call)
      return habits.step({ call, method: call.callee.name, methodAt: call.callee.nameAt, args: call.args, group });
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
        return habits.plainMember.test(parent.name) ? undefined : leave();
      case "conditional":
      case "binary":
        if (isDropped(parent) || (parent.kind === "conditional" && parent.test === node)) return;
        return parent.kind === "conditional" && rootVariableOf(parent) ? value(parent, group) : leave();
      case "return":
      case "function": {
        const holder = around(node, "function");
        return holder && (habits.takesBack?.(holder) || isResultDropped(holder)) ? undefined : leave();
      }
      case "call":
        return habits.goesInto?.(parent) ? undefined : leave();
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

  function declared(declaration: CodeOf<"declaration">, group?: FunctionNode): void {
    const [variable] = declaration.variables;
    if (variable?.path.length === 0) held(variable, declaration, group);
    else leave();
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

  return { value, declared };
}

/** What a chain of steps starts from. */
export function chainStart(node: CodeNode, isChained: FluentHabits["isChained"]): CodeNode {
  while (node.kind === "call" && node.callee.kind === "member" && isChained(node.callee.name)) node = node.callee.of;
  return node;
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
