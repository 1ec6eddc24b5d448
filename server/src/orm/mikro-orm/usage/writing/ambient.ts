/** What MikroORM wraps in a transaction: `@Transactional` methods, and the callbacks of `em.transactional`. */
import { sourceOf } from "../../../../flow/rewrite";
import { knownText } from "../../../../flow/text";
import type { Call, CodeNode, FunctionNode } from "../../../../model/code";
import { readOption, type Ambient, type Option } from "../../../transactions/ambient";
import type { UsageContext } from "../../../usage";
import { isAtLeast } from "../../../versions";
import { decoratorName } from "../api";
import { ormCallOf } from "../calls";
import { levelIn, mayGive, propagationIn } from "./options";

export const defaultConnection = "default";

export function ambientsIn(context: UsageContext): Ambient[] {
  return context.once(listAmbients);
}

function listAmbients(context: UsageContext): Ambient[] {
  if (!context.code.text.includes("ransactional")) return [];
  return context.code.nodes.flatMap((node) => {
    if (node.kind === "function") return node.decorators.flatMap((each) => ofDecorator(context, each, node) ?? []);
    return (node.kind === "call" && ofCall(context, node)) || [];
  });
}

function ofDecorator(context: UsageContext, call: CodeNode, wrapped: FunctionNode): Ambient | undefined {
  if (call.kind !== "call" || decoratorName(context, call) !== "Transactional") return undefined;
  const [options] = call.args;
  return {
    call,
    nameAt: call.callee.kind === "member" ? call.callee.nameAt : call.callee.at,
    wrapped,
    runsAtOnce: false,
    optionsIndex: 0,
    propagation: propagationIn(context, options, isAtLeast(context.units[0]!.info, 7) ? "REQUIRED" : "NESTED"),
    level: levelIn(context, options),
    connection: connectionIn(context, options),
  };
}

/** Two methods that say in different ways where their manager is may have different databases. */
function connectionIn(context: UsageContext, options: CodeNode | undefined): Option {
  const provider = readOption(options, "context", undefined, (node) => sourceOf(context.code, node)).value;
  if (provider) return { value: provider };
  return readOption(options, "contextName", defaultConnection, (node) => knownText(context, node));
}

function ofCall(context: UsageContext, call: Call): Ambient | undefined {
  if (call.callee.kind !== "member" || call.callee.name !== "transactional") return undefined;
  if (ormCallOf(context, call)?.on !== "manager") return undefined;
  const [callback, options] = call.args;
  return {
    call,
    nameAt: call.callee.nameAt,
    wrapped: callback?.kind === "function" ? callback : undefined,
    runsAtOnce: true,
    optionsIndex: 1,
    propagation: propagationIn(context, options, "NESTED"),
    level: levelIn(context, options),
    connection: { value: mayGive(options, "ctx") ? undefined : defaultConnection },
  };
}
