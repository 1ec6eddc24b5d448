import { mayPrecede } from "../../../../flow/order";
import type { CodeOf } from "../../../../model/code";
import type { RelationProperty } from "../../../../model/entity";
import { withoutNullish } from "../../../../model/typing";
import type { Mapped, UsageContext } from "../../../usage";
import { keysIn } from "../finds/keys";
import { objectAt } from "./objects";
import { isTransferObject } from "./plain";

/** Whether a variable's object has a to-many relation: it was loaded with it, or is a DTO that declares it. */
export function surelyHolds(
  context: UsageContext,
  node: CodeOf<"name">,
  mapped: Mapped,
  { name, path }: RelationProperty,
): boolean {
  if (!node.variable || name !== path) return false;
  const mayTakeOut = ({ parent }: CodeOf<"name">): boolean =>
    parent?.kind === "member" ? parent.name === name : parent?.kind === "call" || parent?.kind === "index";
  if (node.variable.reads.some((read) => read.parent !== node.parent && mayPrecede(read, node) && mayTakeOut(read)))
    return false;
  const call = objectAt(context, node)?.load?.call;
  if (call)
    return keysIn(context).some(
      ({ find, role, outer, entry, name: named }) =>
        find.call === call &&
        role === "relations" &&
        !outer &&
        named === name &&
        (!entry || entry.value.kind === "object" || (entry.value.kind === "literal" && entry.value.value === true)),
    );
  if (!isTransferObject(context, node, mapped)) return false;
  const type = context.typeOf({ kind: "member", of: node, name, at: node.at, nameAt: node.at, optional: false });
  // An interface is often wider than anything that is passed for it.
  const owner = withoutNullish(context.typeOf(node));
  const isInterface = owner.kind === "instance" && !mapped.unit.classFact(owner.ref);
  return (isInterface ? type : withoutNullish(type)).kind === "array";
}
