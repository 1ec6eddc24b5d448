/** Request contexts, which give the global manager an identity map to work with. */
import type { CodeNode } from "../../../../model/code";
import type { UsageContext } from "../../../usage";
import { decoratorName } from "../api";

/** The decorators that look for a manager on their class, and wrap their method in a context. */
export function contextDecoratorName(context: UsageContext, decorator: CodeNode): string | undefined {
  const name = decoratorName(context, decorator);
  return name && /^(Transactional|(Create|Ensure)RequestContext)$/.test(name) ? name : undefined;
}

/** Whether anything in the project may make one. Nest's module does so for each request. */
export function mayHaveRequestContext({ filesContaining }: UsageContext): boolean {
  return ["RequestContext", "TransactionContext", "MikroOrmModule", "MikroOrmMiddleware"].some(
    (word) => filesContaining(word).length > 0,
  );
}

export function mayAllowGlobalContext({ filesContaining, units }: UsageContext): boolean {
  return (
    units.some(({ environment }) => environment.options().entries.has("context")) ||
    ["allowGlobalContext", "ALLOW_GLOBAL_CONTEXT"].some((word) => filesContaining(word).length > 0)
  );
}
