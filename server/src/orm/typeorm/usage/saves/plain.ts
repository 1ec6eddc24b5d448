/** Values that are no instance of an entity's class. */
import { returnedBy, soleValueOf } from "../../../../flow/tree";
import type { CodeNode } from "../../../../model/code";
import { sameRef, type ClassFact, type DeclarationRef } from "../../../../model/facts";
import { withoutNullish } from "../../../../model/typing";
import type { Mapped, UsageContext } from "../../../usage";

const deepest = 8;

/** The object literals that a value is, or is a list of. */
export function literalsIn(node: CodeNode, depth = 0): CodeNode[] {
  const inner = (part: CodeNode | undefined): CodeNode[] =>
    part && depth < deepest ? literalsIn(part, depth + 1) : [];
  if (node.kind === "object") return [node];
  if (node.kind === "name") return inner(node.variable && soleValueOf(node.variable));
  if (node.kind === "array") return node.items.flatMap(inner);
  const isMap = node.kind === "call" && node.callee.kind === "member" && node.callee.name === "map";
  return isMap && node.args[0]?.kind === "function" ? returnedBy(node.args[0]).flatMap(inner) : [];
}

/** A parameter whose type is a class or shape of its own. One that an entity may well be passed for is none. */
export function isTransferObject(context: UsageContext, node: CodeNode, { entity, unit }: Mapped): boolean {
  const variable = node.kind === "name" && !node.asserted ? node.variable : undefined;
  if (variable?.mode !== "parameter" || variable.writes.length > 0) return false;
  const given = withoutNullish(context.typeOf(node));
  const type = given.kind === "array" ? given.element : given;
  if (type.kind !== "instance") return type.kind === "object";
  if ([entity.ref, ...entity.ancestors].some((ref) => sameRef(ref, type.ref))) return false;
  if (!unit.classFact(type.ref)) return /(dto|input|payload|request|body)$/i.test(type.ref.name);
  const lineage: DeclarationRef[] = [];
  for (let ref: DeclarationRef | undefined = type.ref; ref && lineage.length < deepest;) {
    lineage.push(ref);
    const base: ClassFact["base"] = unit.classFact(ref)?.base;
    if (base?.kind === "mixin") return false;
    ref = base?.kind === "class" ? base.ref : undefined;
  }
  return !lineage.some((ref) => unit.entity(ref));
}
