/** All that a function does with a fork that it makes. */
import { methodCallOn, variableGiven } from "../../../../flow/tree";
import type { Call, CodeNode, Variable } from "../../../../model/code";
import type { UsageContext } from "../../../usage";
import { listedMethods, makesBuilder, ormCallOf, type OrmCall } from "../calls";
import { leadingOn } from "./origins";

export interface Fork {
  call: Call;
  variable?: Variable;
  /** The calls on it and on its repositories, in the order of the text. */
  uses: OrmCall[];
  /** Where it is handed to code that is not followed. */
  escapes: CodeNode[];
}

/** These neither flush the manager nor begin a transaction on it. */
const harmless = /^(getEntityManager|getConnection|getKnex|getKysely|getDriver|getPlatform|getMetadata|\w+Filter\w*)$/;

export function forkAt(context: UsageContext, call: Call): Fork {
  const fork: Fork = { call, variable: variableGiven(call), uses: [], escapes: [] };
  const seen = new Set<Variable>();

  function follow(node: CodeNode): void {
    if (node.parent?.kind === "statement") return;
    if (node.parent?.kind === "await") return follow(node.parent);
    const variable = node.parent?.kind === "declaration" ? variableGiven(node) : undefined;
    if (variable && !variable.exported && variable.writes.length === 0) {
      if (seen.has(variable)) return;
      seen.add(variable);
      return variable.reads.forEach(follow);
    }
    const next = methodCallOn(node);
    const use = next && ormCallOf(context, next);
    if (!use || !(listedMethods.has(use.method) || harmless.test(use.method))) return void fork.escapes.push(node);
    fork.uses.push(use);
    if (leadingOn.test(use.method) && !makesBuilder(use)) follow(use.call);
  }

  follow(call);
  fork.uses.sort((a, b) => a.call.at.end - b.call.at.end);
  return fork;
}
