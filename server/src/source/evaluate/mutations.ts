/** A variable that is read without executing the statements around it may have been changed by any of them. */
import { ts } from "ts-morph";
import { attached } from "../../model/attached";
import { unknown, type Unknown } from "../../model/unknown";
import { isAssignment, isIncrement, spanOf, unwrap } from "../syntax";
import type { Machine } from "./machine";
import type { Live } from "./values";

interface Change {
  node: ts.Node;
  /** `assign` replaces the variable, `append` adds items, and `alter` changes `member`, or else anything. */
  how: "assign" | "append" | "alter";
  member?: string;
}

const changesIn = attached(findChanges);

export function withLaterChanges(machine: Machine, container: ts.Node, name: string, initial: Live): Live {
  return (changesIn(container).get(name) ?? []).reduce((value: Live, { node, how, member }) => {
    const cause: Unknown = unknown(`\`${name}\` is changed at run time`, spanOf(node));
    if (how === "assign") return cause;
    if (value.kind === "array") {
      const { items, optional } = value.slot.value;
      const sure = how === "append" ? items : [];
      return machine.heap.array(sure, value.at, { optional: sure === items ? optional : items, rest: cause });
    }
    if (value.kind !== "object" || how === "append") return value;
    const { entries, rest } = value.slot.value;
    if (member === undefined) return machine.heap.object(new Map(), value.at, cause);
    return { ...value, slot: machine.heap.object(new Map(entries).set(member, cause), value.at, rest).slot };
  }, initial);
}

function findChanges(container: ts.Node): Map<string, Change[]> {
  const changes = new Map<string, Change[]>();

  function note(written: ts.Expression, how: Change["how"]): void {
    let target = unwrap(written);
    const change: Change = { node: written, how };
    while (ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target)) {
      change.how = "alter";
      change.member = ts.isPropertyAccessExpression(target) ? target.name.text : undefined;
      target = unwrap(target.expression);
    }
    if (ts.isIdentifier(target)) changes.set(target.text, [...(changes.get(target.text) ?? []), change]);
  }

  function visit(node: ts.Node): void {
    if (isAssignment(node)) note(node.left, "assign");
    else if (ts.isDeleteExpression(node)) note(node.expression, "assign");
    else if (isIncrement(node)) note(node.operand, "assign");
    else if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
      const { expression: receiver, name } = node.expression;
      if (name.text === "push") note(receiver, "append");
      else if (/^(unshift|splice|pop|shift)$/.test(name.text)) note(receiver, "alter");
      else if (name.text === "assign" && node.arguments[0]) note(node.arguments[0], "alter");
    }
    ts.forEachChild(node, visit);
  }

  visit(container);
  return changes;
}
