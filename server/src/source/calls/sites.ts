/** Finds where a file calls a package, and reads the arguments there. */
import { ts } from "ts-morph";
import type { ExternalRef, Value } from "../../model/facts";
import type { Span } from "../../model/span";
import { evaluate } from "../evaluate/expressions";
import { freeze } from "../evaluate/freeze";
import { withinLimits, type Machine } from "../evaluate/machine";
import { scopeAt } from "../evaluate/scope";
import type { Live } from "../evaluate/values";
import { spanOf } from "../syntax";

export interface CallSite {
  args: Value[];
  at: Span;
}

export type CallNode = ts.CallExpression | ts.NewExpression;

export function sameExport(a: ExternalRef, b: ExternalRef): boolean {
  return a.module === b.module && a.name === b.name;
}

/** Values keep the place where they are written, since the code being read is no range of the file. */
export function inPlace(machine: Machine, node: ts.Node, run: () => Live): Value {
  const { file, start } = spanOf(node);
  return withinLimits(machine, { file, start, end: start }, () => freeze(machine, run()));
}

/** The calls and `new` expressions, anywhere in a file, of any of these exports of packages. */
export function callNodes(
  machine: Machine,
  file: string,
  wanted: ExternalRef[],
): { node: CallNode; callee: ExternalRef }[] {
  const { links } = machine;
  const nodes: { node: CallNode; callee: ExternalRef }[] = [];
  const namesPackageExport = (callee: ts.Expression): boolean => {
    if (ts.isPropertyAccessExpression(callee)) return namesPackageExport(callee.expression);
    const link =
      ts.isIdentifier(callee) && links.outline(file).imports.has(callee.text) && links.local(file, callee.text);
    return (
      !!link &&
      (link.kind === "namespace" || (link.kind === "external" && wanted.some(({ module }) => module === link.module)))
    );
  };
  const visit = (node: ts.Node): void => {
    ts.forEachChild(node, visit);
    if (!(ts.isCallExpression(node) || ts.isNewExpression(node)) || !namesPackageExport(node.expression)) return;
    // Only the name is followed, so a fresh machine leaves the caller's state as it is.
    const probe: Machine = { ...machine, modules: new Map(), standIn: undefined };
    const callee = withinLimits(probe, spanOf(node), () => evaluate(probe, scopeAt(probe, node), node.expression));
    const found = callee.kind === "external" && wanted.find((each) => sameExport(callee, each));
    if (found) nodes.push({ node, callee: found });
  };
  const tree = machine.parse(file);
  if (tree) visit(tree);
  return nodes;
}

export function callsIn(machine: Machine, file: string, wanted: ExternalRef): CallSite[] {
  return callNodes(machine, file, [wanted]).map(({ node }) => ({
    args: (node.arguments ?? []).map((arg) =>
      inPlace(machine, node, () => evaluate(machine, scopeAt(machine, node), arg)),
    ),
    at: spanOf(node),
  }));
}

/** The variable or property that receives a call's result. */
export function labelOf({ parent }: ts.Node): string | undefined {
  if (ts.isAwaitExpression(parent)) return labelOf(parent);
  const isNamed = ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent);
  const target = isNamed ? parent.name : ts.isBinaryExpression(parent) ? parent.left : undefined;
  const name = target && ts.isPropertyAccessExpression(target) ? target.name : target;
  return name && ts.isIdentifier(name) ? name.text : undefined;
}
