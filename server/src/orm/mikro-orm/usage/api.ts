/** Which of MikroORM's exports or types an expression is. */
import { throughVariables } from "../../../flow/tree";
import type { CodeNode } from "../../../model/code";
import { withoutNullish } from "../../../model/typing";
import type { UsageContext } from "../../usage";
import { apiName } from "../packages";
import { handleOfType, type Handle } from "./library";

/** `Transactional`, or `LockMode.OPTIMISTIC`. */
export function exportNamed(context: UsageContext, node: CodeNode): string | undefined {
  const type = context.typeOf(throughVariables(node));
  return type.kind === "export" ? apiName(type) : undefined;
}

export function decoratorName(context: UsageContext, decorator: CodeNode): string | undefined {
  return decorator.kind === "call" ? exportNamed(context, decorator.callee) : undefined;
}

export function memberOf(context: UsageContext, node: CodeNode, owner: string): string | undefined {
  const [name, member] = exportNamed(context, node)?.split(".") ?? [];
  return name === owner ? member : undefined;
}

export function handleAt(context: UsageContext, node: CodeNode): Handle | undefined {
  return handleOfType(withoutNullish(context.typeOf(node)));
}

export function isOrm(context: UsageContext, node: CodeNode): boolean {
  return handleAt(context, node) === "orm";
}

export function isConnection(context: UsageContext, node: CodeNode): boolean {
  const type = withoutNullish(context.typeOf(node));
  return type.kind === "package" && /Connection$/.test(apiName(type) ?? "");
}
