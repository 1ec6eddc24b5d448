/** A strategy that the project defines. Its methods are evaluated, and what it inherits from a package is ours. */
import type { Graph } from "../../../incremental/graph";
import type { Value } from "../../../model/facts";
import { unknown, type Maybe } from "../../../model/unknown";
import { asOptions, option, whyUnknown } from "../../../model/values";
import type { Plain, Source, Surroundings } from "../../../source/source";
import { callHelper } from "./helpers";
import { ask, packagedStrategy, strategyFrom, type Strategy } from "./strategies";

type Method = keyof Strategy;

/** The strategy's fields, which are asked for like methods. */
const fields: Partial<Record<Method, string>> = {
  materializedPathColumnName: "materializedPathColumnName",
  nestedSetColumnName: "nestedSetColumnNames",
};

export function customStrategy(graph: Graph, source: Source, instance: Value, isLegacy: boolean): Strategy {
  /** Calls one of a package's methods on the project's object, so that it meets the project's overrides. */
  function callInherited(module: string, path: string, args: unknown[]): Maybe<string> | undefined {
    const [name = "", member = ""] = path.split(".").slice(-2);
    const base = packagedStrategy({ module, name }, isLegacy);
    return base && Object.hasOwn(base, member) ? ask(base, member as Method, args, direct) : undefined;
  }

  const surroundings: Surroundings = {
    callPackage(callee, args, at) {
      try {
        const result = callInherited(callee.module, callee.name, args) ?? callHelper(source, callee, args, isLegacy);
        return result === undefined ? undefined : { result };
      } catch (error) {
        if (!(error instanceof TypeError || error instanceof URIError)) throw error;
        return { result: unknown("the call throws", at) };
      }
    },
  };

  const memberOf = graph.derived((method: Method) => source.member(instance, fields[method] ?? method, undefined, {}));
  const running = new Set<Method>();

  function compute(method: Method, args: unknown[]): Maybe<string> {
    const member = memberOf(method);
    if (member.kind === "external") {
      const path = member.name.replace(/\w+$/, method);
      return callInherited(member.module, path, args) ?? whyUnknown(member);
    }
    if (method === "nestedSetColumnName")
      return nameIn(option(asOptions(member, member.at), String(args[0])) ?? member);
    if (fields[method]) return nameIn(member);
    if (running.has(method)) return unknown(`\`${method}\` calls itself`, member.at);
    running.add(method);
    try {
      return nameIn(source.member(instance, method, args as Plain[], surroundings));
    } finally {
      running.delete(method);
    }
  }

  const direct = strategyFrom(compute);
  const cached = graph.derived(([method, args]: [Method, unknown[]]) => compute(method, args), {
    key: (call) => JSON.stringify(call),
  });
  return strategyFrom((method, args) => cached([method, args]));
}

function nameIn(value: Value): Maybe<string> {
  if (value.kind !== "literal") return whyUnknown(value);
  return typeof value.value === "string" && value.value
    ? value.value
    : unknown("the naming strategy gives no name", value.at);
}
