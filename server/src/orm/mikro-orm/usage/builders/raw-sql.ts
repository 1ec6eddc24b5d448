/** The SQL that MikroORM passes on as it is written. */
import type { Step } from "../../../../flow/fluent";
import { isText } from "../../../../flow/text";
import { nodesIn } from "../../../../flow/tree";
import type { Call, CodeNode } from "../../../../model/code";
import type { UsageContext } from "../../../usage";
import { apiName } from "../../packages";
import { isConnection } from "../api";
import { ormCallOf, ormCallsIn } from "../calls";
import { conditionMethod, havingMethod } from ".";

function isRaw(context: UsageContext, node: CodeNode): node is Call {
  if (node.kind !== "call" || node.callee.kind !== "name" || !node.args[0]) return false;
  const callee = context.typeOf(node.callee);
  return callee.kind === "export" && apiName(callee) === "raw";
}

function takesSql(method: string): boolean {
  return conditionMethod.test(method) || havingMethod.test(method);
}

/** The strings of SQL that are written in a step of a builder. */
export function sqlIn(context: UsageContext, { method, args }: Step): CodeNode[] {
  const raws = args.flatMap((each) => nodesIn(each)).filter((node) => isRaw(context, node));
  return [...(takesSql(method) ? args.slice(0, 1) : []), ...raws.map((call) => call.args[0]!)].filter((node) =>
    isText(node),
  );
}

/** The calls that take SQL, and after it a list of values. */
export function sqlCallsIn(context: UsageContext): Call[] {
  const others = context.code.nodes.filter((node): node is Call => {
    if (node.kind !== "call" || node.callee.kind !== "member") return isRaw(context, node);
    const { name, of } = node.callee;
    return name === "execute"
      ? isConnection(context, of)
      : takesSql(name) && ormCallOf(context, node)?.on === "builder";
  });
  const executions = ormCallsIn(context).filter(({ on, method }) => on === "manager" && method === "execute");
  return [...executions.map(({ call }) => call), ...others];
}
