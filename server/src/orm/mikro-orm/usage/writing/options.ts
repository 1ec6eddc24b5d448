/** Reading and writing the options of a transaction or a fork. */
import { knownText } from "../../../../flow/text";
import type { CodeNode } from "../../../../model/code";
import type { Changes } from "../../../spelling";
import { readOption, type Option, type Slot } from "../../../transactions/ambient";
import type { UsageContext } from "../../../usage";
import { exportFor } from "../../spelling/imports";
import { contextOf } from "../../unit";
import { memberOf } from "../api";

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
