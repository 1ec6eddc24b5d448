/** Follows a builder from where it is made to every call on it. */
import { chainStart, createFollower } from "../../../../flow/fluent";
import { throughVariables } from "../../../../flow/tree";
import type { CodeNode, FunctionNode } from "../../../../model/code";
import type { UsageContext } from "../../../usage";
import { packageName } from "../../read/decorators";
import { runningMethods } from "../calls";
import type { Builder, Step } from "./builder";
import * as methods from "./methods";

/** Starts another builder, to be followed after this one. */
export type Branch = (origin: CodeNode, ties: Pick<Builder, "parent" | "clonedFrom">) => void;

/** Fills in a builder's own steps and runs, and tells whether it leaves. */
export function follow(context: UsageContext, builder: Builder, branch: Branch): void {
  const { origin, nodes } = builder;
  /** Those whose result goes back to TypeORM. */
  const callbacks = new Set<CodeNode | undefined>(
    origin.kind === "declaration" && builder.parent ? [origin.parent] : [],
  );
  if (builder.parent?.origin.kind === "declaration" && builder.parent.parent)
    callbacks.add(builder.parent.origin.parent);
  const leave = (): void => void (builder.leaves = true);

  const { value, declared } = createFollower(nodes, {
    isChained: methods.isChained,
    plainMember: /^(alias|connection|dataSource)$/,
    step,
    leave,
    takesBack: (holder) => callbacks.has(holder),
    goesInto({ callee }) {
      const isEmbedded = callee.kind === "member" && methods.embeddingMethod.test(callee.name);
      builder.embedded ||= isEmbedded;
      return isEmbedded;
    },
  });

  function step(made: Step): void {
    const { call, method, group } = made;
    if (method === "clone") return branch(call, { clonedFrom: builder, parent: builder.parent });
    if (method === "subQuery") return branch(call, { parent: builder });
    if (method === "createQueryBuilder" || methods.inspectingMethod.test(method)) return;
    if (methods.sqlMethod.test(method)) return void (builder.embedded = true);
    builder.steps.push(made);
    const isRelation = methods.relationMethod.test(method) && builder.steps.some((each) => each.method === "relation");
    if (isRelation || runningMethods.has(method)) return void builder.runs.push(made);
    if (methods.opaqueMethod.test(method) || !methods.isChained(method)) leave();
    if (made.args.some(({ kind }) => kind === "spread")) leave();
    enterCallback(made);
    if (methods.isChained(method)) value(call, group);
  }

  function enterCallback(made: Step): void {
    const isCondition = methods.conditionMethod.test(made.method);
    const takesSubquery = methods.selectMethod.test(made.method) || /^(from|addFrom)$/.test(made.method);
    const argument = isCondition || takesSubquery ? made.args[0] : methods.joinArgumentsOf(made)?.target;
    const callback = argument && callbackOf(context, argument);
    const parameter = callback?.parameters[0];
    if (!callback || !parameter || callbacks.has(callback)) return;
    if (!isCondition) return branch(parameter, { parent: builder });
    callbacks.add(callback);
    declared(parameter, callback);
  }

  if (origin.kind === "declaration") declared(origin);
  else value(origin);
}

/** The function that an argument is, or that its `Brackets` hold. */
export function callbackOf(context: UsageContext, argument: CodeNode): FunctionNode | undefined {
  const given = throughVariables(argument);
  if (given.kind !== "new") return given.kind === "function" ? given : undefined;
  const made = context.typeOf(given.callee);
  const isBrackets = made.kind === "export" && made.module === packageName && /^(Not)?Brackets$/.test(made.name);
  const callback = isBrackets && given.args[0] ? throughVariables(given.args[0]) : undefined;
  return callback?.kind === "function" ? callback : undefined;
}

/** What a chain of steps starts from. */
export function rootOf(node: CodeNode): CodeNode {
  return chainStart(node, methods.isChained);
}
