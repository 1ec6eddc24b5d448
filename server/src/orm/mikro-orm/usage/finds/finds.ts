/** The calls that take conditions, find options or paths to populate, with each argument told by what it means. */
import type { CodeNode } from "../../../../model/code";
import type { UsageContext } from "../../../usage";
import { isAtLeast } from "../../../versions";
import { ormCallsIn, type OrmCall } from "../calls";
import type { Handle } from "../library";

type Part = "where" | "options" | "values" | "populate" | "subject";

export interface Find extends OrmCall, Partial<Record<Part, CodeNode>> {
  /** Where `options` is, or would be, among `args`. */
  optionsIndex: number;
}

type Signatures = [methods: RegExp, parts: Part[]][];

const ofManagers: Signatures = [
  [/^(find|findOne|findOneOrFail|findAndCount|count|nativeDelete)$/, ["where", "options"]],
  [/^(findAll|stream|findByCursor)$/, ["options"]],
  [/^nativeUpdate$/, ["where", "values"]],
  [/^populate$/, ["subject", "populate", "options"]],
  [/^refresh(OrFail)?$/, ["subject", "options"]],
];

const signatures: Partial<Record<Handle, Signatures>> = {
  manager: ofManagers,
  repository: ofManagers,
  collection: [[/^(init|load|loadItems|matching)$/, ["options"]]],
  reference: [[/^load(OrFail)?$/, ["options"]]],
  wrapped: [
    [/^init$/, ["options"]],
    [/^populate$/, ["populate"]],
  ],
};

export function findsIn(context: UsageContext): Find[] {
  return context.once(listFinds);
}

function listFinds(context: UsageContext): Find[] {
  return ormCallsIn(context).flatMap((source): Find[] => {
    const { call, on, method, args } = source;
    const takesWhere = method === "findByCursor" && !isAtLeast(context.units[0]!.info, 7);
    const parts = signatures[on]?.find(([methods]) => methods.test(takesWhere ? "find" : method))?.[1];
    if (!parts || call.args.some(({ kind }) => kind === "spread")) return [];
    const given = Object.fromEntries(parts.map((part, index) => [part, args[index]]));
    // The options of `populate` are about the relations that it loads.
    if (method === "populate") delete given.options;
    return [{ ...source, ...given, optionsIndex: parts.indexOf("options") }];
  });
}

export function findsOneRow({ method }: OrmCall): boolean {
  return method.startsWith("findOne");
}

export function writesRows({ method }: OrmCall): boolean {
  return method.startsWith("native");
}
