/** Sends a statement through a transaction's manager instead. */
import { isInside, textAt, wholeOf } from "../../../flow/tree";
import type { Code, CodeNode, FunctionNode } from "../../../model/code";
import type { Fix } from "../../../model/finding";
import { ormCallOf, type OrmCall } from "../../../orm/typeorm/usage/calls";
import type { Transaction } from "../../../orm/typeorm/usage/transactions/scopes";
import type { UsageContext } from "../../../orm/usage";
import { offer } from "../../rule";
import { freeName, inserting, replacing, type Replacement } from "../../../flow/layout";

/** Undefined where the call lies outside the stretch that knows the manager. */
export function rerouted(
  context: UsageContext,
  { on, receiver, call, method, args, mapped }: OrmCall,
  manager: string,
  stretch: CodeNode[],
): Replacement[] | undefined {
  if (!stretch.some((each) => isInside(call, each))) return undefined;
  const at = wholeOf(receiver);
  const written = textAt(context.code, at);
  if (on === "manager" || on === "data-source") return [replacing(at, manager)];
  if (on === "record-class") return [replacing(at, `${manager}.getRepository(${written})`)];
  if (on === "record")
    return [
      replacing(at, manager),
      inserting(at, args[0] ? wholeOf(args[0]).start : call.at.end - 1, written + (args[0] ? ", " : "")),
    ];
  if (on !== "repository" || method === "reload") return undefined;
  const made = ormCallOf(context, receiver);
  if (made && /^get(Tree)?Repository$/.test(made.method) && made.on !== "record-class")
    return [replacing(wholeOf(made.receiver), manager)];
  const name = mapped?.entity.ref.name;
  const isInScope = context.code.nodes.some(
    (node) => node.kind === "name" && node.name === name && context.declarationOf(node)?.name === name,
  );
  return [replacing(at, `${manager}.getRepository(${isInScope ? name : `${written}.target`})`)];
}

export function joinTransaction(context: UsageContext, head: OrmCall, { holder, runner, opener }: Transaction): Fix[] {
  const title = "Use the transaction's manager";
  if (runner) {
    const isAfterStart = head.call.at.start > opener.call.at.end;
    return offer(
      title,
      isAfterStart ? rerouted(context, head, `${runner.variable.name}.manager`, [holder]) : undefined,
    );
  }
  const [parameter] = holder.parameters;
  if (parameter && parameter.variables[0]?.path.length !== 0) return [];
  const name = parameter?.variables[0]!.name ?? freeName(holder, "manager", "transactionManager");
  return offer(
    title,
    parameter ? [] : [firstParameter(context.code, holder, name)],
    rerouted(context, head, name, [holder]),
  );
}

function firstParameter({ text }: Code, { at }: FunctionNode, name: string): Replacement {
  return inserting(at, text.indexOf("(", at.start) + 1, name);
}
