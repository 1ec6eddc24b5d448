/** The calls that send something to the database. */
import { builtText } from "../../../../flow/text";
import type { UsageContext } from "../../../usage";
import { builderAt } from "../builders";
import { ormCallsIn, readingMethods, runningMethods, writingMethods, type OrmCall } from "../calls";

export interface Statement extends OrmCall {
  /** False also where it cannot be told. */
  writes: boolean;
  /** The call that is given its connection: itself, or the one that makes its builder. */
  head: OrmCall;
}

export function statementsIn(context: UsageContext): Statement[] {
  return context.once(listStatements);
}

function listStatements(context: UsageContext): Statement[] {
  return ormCallsIn(context).flatMap((found): Statement[] => {
    const { on, method, args, call } = found;
    if (on === "builder") {
      if (!runningMethods.has(method)) return [];
      const builder = builderAt(context, call);
      const writes = builder !== undefined && builder.kind !== "select";
      const isRerouted = builder?.steps.some((step) => step.method === "setQueryRunner");
      return [
        {
          writes,
          head: (!isRerouted && builder?.source) || found,
          ...found,
          mapped: builder?.main?.mapped ?? found.mapped,
        },
      ];
    }
    if (method === "query") {
      const sql = args[0] ? builtText(context, args[0]).text : "";
      const writes = /^\s*(insert|update|delete|replace|merge|truncate|create|alter|drop)\b/i.test(sql);
      return [{ writes, head: found, ...found }];
    }
    const writes = writingMethods.has(method);
    return writes || readingMethods.has(method) ? [{ writes, head: found, ...found }] : [];
  });
}
