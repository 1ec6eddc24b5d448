/** The methods of a QueryBuilder, by what they do. */
import type { CodeNode } from "../../../../model/code";
import type { BuilderKind, Step } from "./builder";

export const conditionMethod = /^(where|andWhere|orWhere)$/;
export const havingMethod = /^(having|andHaving|orHaving)$/;
export const orderMethod = /^(orderBy|addOrderBy)$/;
export const selectMethod = /^(select|addSelect)$/;
export const joinMethod = /^(inner|left)Join(AndSelect|AndMapOne|AndMapMany)?$/;
/** Those that take another builder. */
export const embeddingMethod = /^((where|andWhere|orWhere)Exists|addCommonTableExpression|valuesFromSelect)$/;
export const sqlMethod = /^(getQuery|getSql|getQueryAndParameters)$/;
export const inspectingMethod = /^(getParameters|hasParameter|hasRelation|escape)$/;
/** Those with which a relation builder runs. */
export const relationMethod = /^(set|add|remove|addAndRemove|loadOne|loadMany)$/;

export const kindsByMethod = new Map<string, BuilderKind>([
  ["update", "update"],
  ["delete", "delete"],
  ["softDelete", "soft-delete"],
  ["restore", "soft-delete"],
  ["insert", "insert"],
  ["relation", "relation"],
]);

const otherSteps = new Set([
  ...["from", "addFrom", "fromDummy", "into", "of", "set", "values", "orIgnore", "orUpdate", "onConflict"],
  ...["whereInIds", "andWhereInIds", "orWhereInIds", "whereEntity", "groupBy", "addGroupBy", "distinct", "distinctOn"],
  ...["limit", "offset", "take", "skip", "setParameter", "setParameters", "returning", "output", "updateEntity"],
  ...["setLock", "setOnLocked", "withDeleted", "setQueryRunner", "useTransaction", "callListeners", "cache"],
  ...["comment", "printSql", "disableEscaping", "maxExecutionTime", "useIndex", "timeTravelQuery", "setOption"],
  ...["loadRelationIdAndMap", "loadRelationCountAndMap", "loadAllRelationIds"],
]);
const families = [conditionMethod, havingMethod, orderMethod, selectMethod, joinMethod, embeddingMethod];

/** They return the builder, but add joins, conditions or parameters that are not followed. */
export const opaqueMethod = /^(setFindOptions|setNativeParameters)$/;

/** Whether a method returns the builder that it is called on. */
export function isChained(method: string): boolean {
  return (
    otherSteps.has(method) ||
    kindsByMethod.has(method) ||
    opaqueMethod.test(method) ||
    families.some((family) => family.test(method))
  );
}

export type JoinArguments = Partial<Record<"mapsTo" | "target" | "alias" | "condition" | "parameters", CodeNode>>;

export function joinArgumentsOf({ method, args }: Step): JoinArguments | undefined {
  if (!joinMethod.test(method)) return undefined;
  const maps = method.includes("AndMap");
  const [target, alias, condition, parameters] = maps ? args.slice(1) : args;
  return { mapsTo: maps ? args[0] : undefined, target, alias, condition, parameters };
}
