/** Where the manager behind a call comes from, which decides whose transaction and unit of work it has. */
import { meaningOf } from "../../../../flow/references";
import { around, throughVariables } from "../../../../flow/tree";
import type { Call, CodeNode, FunctionNode } from "../../../../model/code";
import type { Ambient } from "../../../transactions/ambient";
import { nestDecoratorName } from "../../../transactions/callers";
import type { UsageContext } from "../../../usage";
import { isOrm } from "../api";
import { ormCallOf, type OrmCall } from "../calls";
import { ambientsIn } from "./ambient";
import { mayGive } from "./options";

export type Origin =
  /** `orm.em`, or what Nest injects. It stands for the manager of the transaction or request that it is used in. */
  | { kind: "global" | "injected"; node: CodeNode }
  /** A manager of its own, which knows nothing of the transactions around it. */
  | { kind: "fork"; call: Call }
  | { kind: "callback"; ambient: Ambient; callback: FunctionNode }
  | { kind: "unknown" };

/** Those that give the same manager again, or a repository or builder on it. */
export const leadingOn = /^(persist|remove|getRepository|repo|getEntityManager|createQueryBuilder|qb)$/;
const mostSteps = 100;
const unknown: Origin = { kind: "unknown" };

/** `node` is a manager, a repository or a builder. */
export function originOf(context: UsageContext, node: CodeNode, steps = 0): Origin {
  if (steps > mostSteps) return unknown;
  if (node.kind === "member") return ofMember(context, node, node.of);
  if (node.kind === "name" && node.variable) {
    const { declaration, path, writes } = node.variable;
    const meaning = meaningOf(node.variable);
    if (meaning) return originOf(context, meaning, steps + 1);
    const ambient = ambientsIn(context).find((each) => each.runsAtOnce && each.wrapped?.parameters[0] === declaration);
    return ambient && path.length + writes.length === 0
      ? { kind: "callback", ambient, callback: ambient.wrapped! }
      : unknown;
  }
  const made = ormCallOf(context, node);
  if (!made) return unknown;
  if (made.on === "builder" || leadingOn.test(made.method)) return originOf(context, made.receiver, steps + 1);
  const isPlainFork = made.method === "fork" && !mayGive(made.args[0], "useContext", "keepTransactionContext");
  return isPlainFork ? { kind: "fork", call: made.call } : unknown;
}

function ofMember(context: UsageContext, node: CodeNode & { name: string }, of: CodeNode): Origin {
  if (node.name === "em" && isOrm(context, of)) return { kind: "global", node };
  const owner = of.kind === "this" ? around(of, "class") : undefined;
  if (!owner) return unknown;
  const constructor = owner.members.find((each) => each.kind === "function" && each.role === "constructor");
  const isParameter = (constructor as FunctionNode | undefined)?.parameters.some(
    ({ variables, modifiers }) => modifiers.length > 0 && variables[0]?.name === node.name,
  );
  // `@Transactional` has no effect on a fork, so a class that uses it is given none.
  const isGivenGlobal =
    owner.decorators.some((each) => nestDecoratorName(context, each)) ||
    ambientsIn(context).some(({ wrapped }) => wrapped?.parent === owner);
  return isParameter && isGivenGlobal ? { kind: "injected", node } : unknown;
}

export function followsContext({ kind }: Origin): boolean {
  return kind === "global" || kind === "injected";
}

/** Where the manager of a call, or of the repository or builder that it is on, is named. */
export function managerOf(context: UsageContext, { on, receiver }: OrmCall): CodeNode | undefined {
  const made = ormCallOf(context, on === "manager" ? receiver : throughVariables(receiver));
  if (on !== "manager") return made && managerOf(context, made);
  return (made && leadingOn.test(made.method) ? managerOf(context, made) : undefined) ?? receiver;
}
