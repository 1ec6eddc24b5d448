/** The builders that are used as promises, as version 6 allowed. */
import { methodCallOn, throughVariables } from "../../../../flow/tree";
import type { CodeNode } from "../../../../model/code";
import type { UsageContext } from "../../../usage";
import { handleAt } from "../api";
import { buildersIn } from "../builders";
import { ormCallOf } from "../calls";

export interface AwaitedBuilder {
  value: CodeNode;
  /** By `await`, or by a call of `then`. */
  how: "await" | "then";
  /** The method that gives what awaiting it gave. Undefined where its kind is not in sight. */
  runner?: string;
}

/** Steps that surely give the builder, and no promise. */
const chaining =
  /^(createQueryBuilder|qb|\w*([sS]elect|[wW]here|[jJ]oin|[hH]aving|By)|insert|update|delete|truncate|count|distinct\w*|limit|offset|onConflict|ignore|merge|returning|withSchema|set(LockMode|Flag)|cache|from|clone)$/;

export function awaitedBuildersIn(context: UsageContext): AwaitedBuilder[] {
  if (!/QueryBuilder|\bqb\b/.test(context.code.text)) return [];
  return context.code.nodes.flatMap((value) => {
    const how = value.parent?.kind === "await" ? "await" : methodCallOn(value)?.callee.name === "then" && "then";
    return how && isBuilder(context, value) ? [{ value, how, runner: runnerOf(context, value) }] : [];
  });
}

function isBuilder(context: UsageContext, node: CodeNode): boolean {
  if (handleAt(context, node) !== "builder") return false;
  const made = ormCallOf(context, throughVariables(node));
  return !made || chaining.test(made.method);
}

function runnerOf(context: UsageContext, node: CodeNode): string | undefined {
  const last = throughVariables(node);
  const builder = buildersIn(context).find(({ source, steps }) => [source, ...steps].some(({ call }) => call === last));
  if (!builder || builder.steps.some(({ method }) => method === "clone")) return undefined;
  const methods = builder.steps.map(({ method }) => method);
  if (methods.some((method) => /^(insert|update|delete|truncate)$/.test(method))) return "execute";
  return methods.includes("count") ? "getCount" : "getResultList";
}
