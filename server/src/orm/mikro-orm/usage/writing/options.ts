/** MikroORM's own names in code, and the enums that its transactions and locks are set with. */
import { knownText } from "../../../../flow/text";
import { throughVariables } from "../../../../flow/tree";
import type { CodeNode } from "../../../../model/code";
import type { Changes } from "../../../spelling";
import { readOption, type Option, type Slot } from "../../../transactions/ambient";
import type { UsageContext } from "../../../usage";
import { apiName } from "../../packages";
import { exportFor } from "../../spelling/imports";
import { contextOf } from "../../unit";

/** `Transactional`, or `LockMode.OPTIMISTIC`. */
export function exportNamed(context: UsageContext, node: CodeNode): string | undefined {
  const type = context.typeOf(throughVariables(node));
  return type.kind === "export" ? apiName(type) : undefined;
}

export function decoratorName(context: UsageContext, decorator: CodeNode): string | undefined {
  return decorator.kind === "call" ? exportNamed(context, decorator.callee) : undefined;
}

export function memberOf(context: UsageContext, node: CodeNode, owner: string): string | undefined {
  const [name, member] = exportNamed(context, node)?.split(".") ?? [];
  return name === owner ? member : undefined;
}

export function propagationIn(context: UsageContext, options: CodeNode | undefined, otherwise?: string): Option {
  return readOption(
    options,
    "propagation",
    otherwise,
    (node) => memberOf(context, node, "TransactionPropagation") ?? knownText(context, node)?.toUpperCase(),
  );
}

export function levelIn(context: UsageContext, options: CodeNode | undefined): Option {
  return readOption(
    options,
    "isolationLevel",
    "",
    (node) => memberOf(context, node, "IsolationLevel")?.replace("_", " ") ?? knownText(context, node)?.toUpperCase(),
  );
}

/** Whether options that are passed to a call may hold one of these keys as anything but `false`. */
export function mayGive(options: CodeNode | undefined, ...keys: string[]): boolean {
  const isOff = (node: CodeNode): string | undefined => (node.kind === "literal" && !node.value ? "off" : undefined);
  return keys.some((key) => readOption(options, key, "off", isOff).value !== "off");
}

export function fillSlot(
  { units }: UsageContext,
  slot: Slot | undefined,
  owner: "TransactionPropagation" | "IsolationLevel",
  value: string,
): Changes {
  if (!slot) return undefined;
  const name = exportFor(contextOf(units[0]!), slot.at.file, owner);
  return [{ kind: "write", at: slot.at, code: [slot.before, name, `.${value.replace(" ", "_")}`, slot.after] }];
}
