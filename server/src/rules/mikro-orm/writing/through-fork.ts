/** Sends what a function does with a manager through a fork of it instead. */
import { freeName, inserting, layoutAt, replacing, statementIn } from "../../../flow/layout";
import { sourceOf } from "../../../flow/rewrite";
import { isInside, nodesIn, wholeOf } from "../../../flow/tree";
import type { Code, CodeNode } from "../../../model/code";
import type { Changes } from "../../../orm/spelling";

/** `scope` is a block. Every place in it that spells the manager as `manager` does gets the fork. */
export function throughFork(code: Code, scope: CodeNode | undefined, manager: CodeNode, options = ""): Changes {
  if (scope?.kind !== "block") return undefined;
  const made = `.fork(${options})`;
  const declaration = manager.kind === "name" ? manager.variable?.declaration : undefined;
  if (
    declaration?.kind === "declaration" &&
    isInside(declaration, scope) &&
    declaration.variables[0]!.path.length === 0
  )
    return declaration.value && [inserting(manager.at, wholeOf(declaration.value).end, made)];

  const written = sourceOf(code, manager);
  const uses = nodesIn(scope).filter(
    (node) => node.kind === manager.kind && sourceOf(code, node) === written && node.parent?.kind === "member",
  );
  const first = uses[0] && statementIn(scope, uses[0]);
  // The fork could not be made before what it is made from.
  const root = nodesIn(manager).find((node) => node.kind === "name")?.variable?.declaration;
  if (!first || isInside(root ?? scope, first) || uses.length !== countOf(code, scope, written)) return undefined;
  const name = freeName(scope.parent ?? scope, "em", "fork");
  const { line, end } = layoutAt(code, first);
  const opening = `const ${name} = ${written}${made}${end}${line}`;
  const [lead] = uses.filter((use) => wholeOf(use).start === first.at.start);
  return [
    ...(lead ? [] : [inserting(first.at, first.at.start, opening)]),
    ...uses.map((use) => replacing(wholeOf(use), use === lead ? opening + name : name)),
  ];
}

/** Its uses of any kind. One that is passed on would go on with the old manager. */
function countOf(code: Code, scope: CodeNode, written: string): number {
  return nodesIn(scope).filter((node) => /^(name|member)$/.test(node.kind) && sourceOf(code, node) === written).length;
}
