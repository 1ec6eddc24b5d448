/** The QueryBuilders of a file, each followed through its function. */
import { mayPrecede } from "../../../../flow/order";
import { longestWay } from "../../../../flow/tree";
import type { CodeNode } from "../../../../model/code";
import { withoutNullish } from "../../../../model/typing";
import type { UsageContext } from "../../../usage";
import { ormCallsIn, runningMethods } from "../calls";
import { handleOf } from "../library";
import { declareAliases } from "./aliases";
import type { Builder } from "./builder";
import { follow, rootOf } from "./follow";
import { isChained, kindsByMethod } from "./methods";

export type { Alias, Builder, BuilderKind, Step } from "./builder";

/** A subquery and a clone come after the builder that they are made from. */
export function buildersIn(context: UsageContext): Builder[] {
  return context.once(listBuilders);
}

/** The builder that an expression is, or that a call such as `getMany()` runs. */
export function builderAt(context: UsageContext, node: CodeNode): Builder | undefined {
  return context.once(buildersByNode).get(node);
}

function buildersByNode(context: UsageContext): Map<CodeNode, Builder> {
  return new Map(
    buildersIn(context).flatMap((builder) =>
      [...builder.nodes, ...builder.runs.map(({ call }) => call)].map((node) => [node, builder] as const),
    ),
  );
}

function listBuilders(context: UsageContext): Builder[] {
  const builders: Builder[] = [];
  const seen = new Set<CodeNode>();

  function start(origin: CodeNode, known: Partial<Builder>, depth = 0): void {
    if (seen.has(origin)) return;
    seen.add(origin);
    const flags = { arrives: false, leaves: false, open: false, embedded: false };
    const builder: Builder = { origin, kind: "select", steps: [], runs: [], aliases: [], nodes: new Set(), ...flags };
    builders.push(Object.assign(builder, known));
    const branches: Parameters<typeof start>[] = [];
    follow(context, builder, (node, ties) => {
      if (depth < longestWay) branches.push([node, { source: builder.source, ...ties }, depth + 1]);
      else builder.leaves = true;
    });
    for (const node of builder.nodes) seen.add(node);
    complete(context, builder);
    for (const branch of branches) start(...branch);
  }

  for (const source of ormCallsIn(context)) if (source.method === "createQueryBuilder") start(source.call, { source });
  for (const node of context.code.nodes) {
    if (node.kind !== "call" || node.callee.kind !== "member" || seen.has(node.callee.of)) continue;
    const { name } = node.callee;
    if (!isChained(name) && !runningMethods.has(name) && name !== "clone" && name !== "subQuery") continue;
    const callee = withoutNullish(context.typeOf(node.callee));
    if (callee.kind === "package-member" && handleOf(callee) === "builder")
      start(arrivalOf(rootOf(node.callee.of), seen), { arrives: true });
  }
  return builders;
}

/** A variable that several builders may have reached stands for none of them. */
function arrivalOf(root: CodeNode, seen: Set<CodeNode>): CodeNode {
  const { declaration, mode, path } = (root.kind === "name" && root.variable) || {};
  if (declaration?.kind !== "declaration" || path?.length !== 0 || seen.has(declaration)) return root;
  const isOwn = mode === "parameter" || (declaration.value && !seen.has(declaration.value));
  return isOwn ? declaration : root;
}

function complete(context: UsageContext, builder: Builder): void {
  const { clonedFrom, origin } = builder;
  builder.steps.sort((a, b) => a.call.at.end - b.call.at.end);
  builder.runs.sort((a, b) => a.call.at.end - b.call.at.end);
  if (clonedFrom) {
    const earlier = clonedFrom.steps.filter((step) => !clonedFrom.runs.includes(step) && mayPrecede(step.call, origin));
    builder.steps.unshift(...earlier);
    builder.arrives = clonedFrom.open;
  }
  const kinds = new Set(builder.steps.flatMap(({ method }) => kindsByMethod.get(method) ?? []));
  builder.kind = [...kinds][0] ?? "select";
  const isAlsoRead = kinds.size > 0 && builder.runs.some(({ method }) => method.startsWith("get"));
  builder.leaves ||= kinds.size > 1 || isAlsoRead;
  builder.open = builder.arrives || builder.leaves;
  builder.embedded ||= builder.parent !== undefined;
  declareAliases(context, builder);
}
