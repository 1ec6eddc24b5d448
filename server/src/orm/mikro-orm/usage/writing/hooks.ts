/** The hooks and subscribers that run in the middle of a flush. */
import { referenceOf } from "../../../../flow/references";
import { knownText } from "../../../../flow/text";
import { ancestorsOf } from "../../../../flow/tree";
import type { CodeNode, FunctionNode } from "../../../../model/code";
import { lowerFirst } from "../../../code-names";
import type { UsageContext } from "../../../usage";
import { packageWord } from "../../packages";
import { decoratorName, memberOf } from "../api";

export interface Hook {
  /** As a subscriber's method is called: `afterCreate`. */
  event: string;
  /** Whether it runs for some entities only. */
  isNarrow: boolean;
}

const duringFlush = /^((before|after)(Create|Update|Delete|Flush)|onFlush)$/;

export function hookOf(context: UsageContext, node: FunctionNode): Hook | undefined {
  const decorated = node.decorators.map((each) => lowerFirst(decoratorName(context, each) ?? ""));
  const event = [...decorated, eventInSchema(context, node)].find((name) => duringFlush.test(name ?? ""));
  if (event) return { event, isNarrow: true };
  const name = node.name ?? (node.parent?.kind === "entry" ? node.parent.key : undefined);
  if (!name || !duringFlush.test(name) || !takesEvent(node) || !context.code.text.includes(packageWord))
    return undefined;
  return { event: name, isNarrow: !name.endsWith("Flush") && context.code.text.includes("getSubscribedEntities") };
}

function takesEvent({ parameters: [first] }: FunctionNode): boolean {
  return first?.type?.kind === "named" && /^(Flush)?EventArgs$/.test(first.type.path.at(-1)!);
}

/** `hooks: { afterCreate: [callback] }`, or `addHook("afterCreate", callback)`. */
function eventInSchema(context: UsageContext, node: FunctionNode): string | undefined {
  if (!context.code.text.includes(packageWord)) return undefined;
  const [parent, entry, , outer] = ancestorsOf(node);
  if (parent?.kind === "call" && parent.callee.kind === "member" && parent.callee.name === "addHook")
    return knownText(context, parent.args[0]) ?? memberOf(context, parent.args[0]!, "EventType");
  const isListed = parent?.kind === "array" && outer?.kind === "entry" && outer.key === "hooks";
  return isListed && entry?.kind === "entry" ? entry.key : undefined;
}

/** Whether a node is the `em` of the event that a hook is given. */
export function isManagerOf({ parameters: [first] }: FunctionNode, node: CodeNode): boolean {
  const reference = referenceOf(node);
  if (!reference || reference.root === "this" || reference.root.declaration !== first) return false;
  return reference.root.writes.length === 0 && [...reference.root.path, ...reference.keys].join(".") === "em";
}
