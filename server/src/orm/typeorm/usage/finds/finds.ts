/** The calls that take find options, conditions or values, with each argument told by what it means. */
import type { Call, CodeNode } from "../../../../model/code";
import type { Mapped, UsageContext } from "../../../usage";
import { isAtLeast } from "../../../versions";
import { buildersIn } from "../builders";
import { conditionMethod } from "../builders/methods";
import { ormCallsIn, type OrmCall } from "../calls";

/** A find's `where`, a write's `criteria` and a builder's `condition` each take their own way through TypeORM. */
export type Part = "options" | "where" | "criteria" | "condition" | "values" | "column";

export interface Find extends Partial<Record<Part, CodeNode>> {
  call: Call;
  method: string;
  /** Undefined for a step of a builder. */
  source?: OrmCall;
  mapped?: Mapped;
}

const signatures: [methods: RegExp, parts: Part[]][] = [
  [/^(find|findAndCount|findOne|findOneOrFail|count|exists?)$/, ["options"]],
  [/^(findBy|findAndCountBy|findOneBy|findOneByOrFail|countBy|existsBy)$/, ["where"]],
  [/^(sum|average|minimum|maximum)$/, ["column", "where"]],
  [/^update$/, ["criteria", "values"]],
  [/^updateAll$/, ["values"]],
  [/^(delete|softDelete|restore)$/, ["criteria"]],
  [/^(increment|decrement)$/, ["criteria", "column"]],
];

/** None before 0.3, where these methods took other arguments. */
export function findsIn(context: UsageContext): Find[] {
  return context.once(listFinds);
}

/** A call on a repository, a manager or an Active Record class. */
export function worksOnRows({ on }: OrmCall): boolean {
  return on === "repository" || on === "manager" || on === "record-class";
}

function listFinds(context: UsageContext): Find[] {
  const direct = ormCallsIn(context).flatMap((source): Find[] => {
    const { call, method, mapped, args } = source;
    const parts = worksOnRows(source) ? signatures.find(([methods]) => methods.test(method))?.[1] : undefined;
    if (!parts || call.args.some(({ kind }) => kind === "spread")) return [];
    return [{ call, method, source, mapped, ...Object.fromEntries(parts.map((part, index) => [part, args[index]])) }];
  });
  const steps = buildersIn(context).flatMap(({ steps, kind, main, arrives }) =>
    steps.flatMap(({ call, method, args }): Find[] => {
      const mapped = arrives ? undefined : main?.mapped;
      if (method === "setFindOptions") return [{ call, method, mapped, options: args[0] }];
      if (conditionMethod.test(method)) return [{ call, method, mapped, condition: args[0] }];
      const isSetting = kind === "update" && (method === "set" || method === "update");
      return isSetting ? [{ call, method, mapped, values: args.at(-1) }] : [];
    }),
  );
  const all = [...direct, ...steps];
  return all.length > 0 && context.units.every(({ info }) => isAtLeast(info, 0, 3)) ? all : [];
}

export function findsOneRow({ method }: Find): boolean {
  return method.startsWith("findOne");
}
