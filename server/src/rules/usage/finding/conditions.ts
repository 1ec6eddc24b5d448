/** What the rules on `null` and `undefined` in conditions share. */
import { isAlways, type Nothing } from "../../../flow/absence";
import { operandOf, sourceOf } from "../../../flow/rewrite";
import { wholeOf } from "../../../flow/tree";
import type { Code, CodeNode } from "../../../model/code";
import { pathOf } from "../../../orm/lookup";
import type { Changes } from "../../../orm/spelling";
import { packageName } from "../../../orm/typeorm/read/decorators";
import type { MissingValue } from "../../../orm/typeorm/usage/finds/missing-values";
import { hasJoinColumns } from "../../../orm/entities";

const isNull = { module: packageName, name: "IsNull" };

export function subjectOf(missing: MissingValue, nothing: string): string {
  const condition = `The condition on \`${missing.find.mapped!.entity.name}.${pathOf(missing)}\``;
  return missing.always
    ? `${condition} is \`${nothing}\`. TypeORM`
    : `${condition} may be \`${nothing}\`. TypeORM then`;
}

export function outcomeOf({ treatment }: MissingValue, dropped: string): string {
  if (treatment === "throws") return "throws.";
  return treatment === "equals" ? "compares with `= NULL`, which matches no row." : `leaves it out, so ${dropped}.`;
}

/** Undefined for a relation that has no column on this side. */
export function matchNull(code: Code, { entry, found, always }: MissingValue, nothing: Nothing): Changes {
  if (found.kind === "embedded" || (found.kind === "relation" && !hasJoinColumns(found.property))) return undefined;
  const { value, shorthand, key } = entry;
  const written = outcomesOf(value).filter((each) => each.kind === "literal" && isAlways(nothing, each));
  if (written.length > 0) return written.map((each) => ({ kind: "write", at: wholeOf(each), code: [isNull, "()"] }));
  const kept = always ? "" : `${value.kind === "name" ? sourceOf(code, value) : operandOf(code, value)} ?? `;
  return [{ kind: "write", at: wholeOf(value), code: [shorthand ? `${key}: ` : "", kept, isNull, "()"] }];
}

/** The parts that an expression may end in: both sides of a choice, and the right one of `??`, `||` and `&&`. */
function outcomesOf(node: CodeNode): CodeNode[] {
  if (node.kind === "conditional") return [node.then, node.otherwise].flatMap(outcomesOf);
  return node.kind === "binary" && /^(\?\?|\|\||&&)$/.test(node.operator) ? outcomesOf(node.right) : [node];
}
