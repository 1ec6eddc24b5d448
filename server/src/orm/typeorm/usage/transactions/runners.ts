/** The query runners that a function makes for itself, and what happens to each where. */
import { ancestorsOf, around, longestWay, methodCallOn, variableGiven } from "../../../../flow/tree";
import type { CodeNode, FunctionNode, Variable } from "../../../../model/code";
import type { UsageContext } from "../../../usage";
import { ormCallsIn, type OrmCall } from "../calls";
import { sourceOf } from "./sources";
import { statementsIn } from "./statements";

/** `use` takes a connection, `lend` gives the runner to a function, and `close` ends the data source or the process. */
export type RunnerEvent = "make" | "use" | "start" | "commit" | "rollback" | "release" | "lend" | "close";

export interface Runner {
  made: OrmCall;
  variable: Variable;
  holder: FunctionNode;
  events: Map<CodeNode, RunnerEvent>;
}

const eventsByMethod = new Map<string, RunnerEvent>([
  ["connect", "use"],
  ["startTransaction", "start"],
  ["commitTransaction", "commit"],
  ["rollbackTransaction", "rollback"],
  ["release", "release"],
]);

/** Without those that are returned, stored, or ended in a callback. */
export function runnersIn(context: UsageContext): Runner[] {
  return context.once(listRunners);
}

export function nodesOf({ events }: Runner, ...wanted: RunnerEvent[]): CodeNode[] {
  return [...events].flatMap(([node, event]) => (wanted.includes(event) ? [node] : []));
}

function listRunners(context: UsageContext): Runner[] {
  return ormCallsIn(context).flatMap((made) => {
    const variable = made.method === "createQueryRunner" ? variableGiven(made.call) : undefined;
    const holder = variable && around(made.call, "function");
    if (!holder || around(variable.declaration, "function") !== holder || !isGivenOnce(variable, made.call)) return [];
    const runner: Runner = { made, variable, holder, events: new Map([[made.call, "make"]]) };
    if (!variable.reads.every((read) => noteRead(runner, read))) return [];
    for (const { call, method, args, head } of statementsIn(context)) {
      const source = around(call, "function") === holder ? sourceOf(context, head) : undefined;
      if (source?.kind !== "runner" || source.variable !== variable) continue;
      const [sql] = args;
      if (method === "query" && sql?.kind === "text" && /^\s*(commit|rollback|end)\b/i.test(sql.pieces[0]!.text))
        return [];
      runner.events.set(call, "use");
    }
    for (const call of context.once(closingCalls)) runner.events.set(call, "close");
    return [runner];
  });
}

function isGivenOnce({ declaration, writes }: Variable, made: CodeNode): boolean {
  if (declaration.kind !== "declaration") return false;
  if (declaration.value === made) return writes.length === 0;
  return writes.length === 1 && (!declaration.value || declaration.value.kind === "literal");
}

/** False if the runner gets out of sight here. */
function noteRead({ holder, events }: Runner, read: CodeNode): boolean {
  const { parent } = read;
  const closure = ancestorsOf(read).find((each) => each.kind === "function" && around(each, "function") === holder);
  if (parent?.kind === "call") return Boolean(events.set(closure ?? parent, "lend"));
  if (parent?.kind !== "member") return isTested(read);
  if (parent.name === "manager") return keepsManager(parent);
  const event = eventsByMethod.get(parent.name);
  if (!event) return true;
  const call = methodCallOn(read);
  if (call && !closure) events.set(call, event);
  return call !== undefined && !closure;
}

function isTested(node: CodeNode): boolean {
  const { parent } = node;
  if (parent?.kind === "if" || parent?.kind === "conditional") return parent.test === node;
  if (parent?.kind !== "binary") return parent?.kind === "unary";
  if (parent.operator === "&&") return parent.left === node || isTested(parent);
  return /^[!=]=/.test(parent.operator) || isTested(parent);
}

/** A manager leads back to its runner, and can release it. */
function keepsManager(manager: CodeNode, depth = 0): boolean {
  const { parent } = manager;
  if (parent?.kind === "member") return !/^(release|queryRunner)$/.test(parent.name);
  if (parent?.kind !== "declaration") return parent?.kind === "call";
  const variable = depth < longestWay ? variableGiven(manager) : undefined;
  return variable?.reads.every((read) => keepsManager(read, depth + 1)) ?? false;
}

function closingCalls(context: UsageContext): CodeNode[] {
  return context.code.nodes.filter((node) => {
    if (node.kind !== "call" || node.callee.kind !== "member") return false;
    const { name, of } = node.callee;
    if (name === "exit") return of.kind === "name" && of.name === "process";
    return name === "destroy" || name === "close";
  });
}
