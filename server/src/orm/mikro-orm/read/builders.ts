/** The options that a property builder of `defineEntity` gathers: `p.string().length(80).nullable()`. */
import type { ChainedCall, ObjectValue, Value } from "../../../model/facts";
import { contains, type Span } from "../../../model/span";
import { upperFirst } from "../../code-names";
import { apiName, corePackage } from "../packages";
import { schemaKinds } from "./decorators";

/** The methods that take the items of their option as arguments. */
export const spreadingMethods = new Set(
  `fieldNames columnTypes groups customOrder ignoreSchemaChanges cascade where orderBy joinColumns inverseJoinColumns
  referencedColumnNames ownColumns`.split(/\s+/),
);

/** Undefined for a value that is no builder. */
export function builderOptions(value: Value): ObjectValue | undefined {
  const [first, ...others] = callsOf(value) ?? [];
  if (!first) return undefined;
  const { at } = value;
  // A chain may go on from a builder in a constant, and its first options are then written there.
  const from = value.kind === "unknown" ? value.fluent?.from : undefined;
  const entries = new Map(startOf(first, from?.kind === "call" && !contains(at, from.at) ? from.at : at));
  for (const { name, args } of others) {
    const given: Value = spreadingMethods.has(name) ? { kind: "array", items: args, at } : (args[0] ?? flag(at));
    if (!/^(\$type|lazyRef|trim|lowercase|uppercase)$/.test(name))
      entries.set(name === "strictNullable" ? "nullable" : name, given);
  }
  return { kind: "object", entries, at };
}

function callsOf(value: Value): ChainedCall[] | undefined {
  if (value.kind === "parameter") return value.path.length === 0 ? [] : undefined;
  if (value.kind === "call") {
    const name = /^(?:p|defineEntity\.properties)\.(\w+)$/.exec(apiName(value.callee) ?? "")?.[1];
    return name === undefined ? undefined : [{ name, args: value.args }];
  }
  const fluent = value.kind === "unknown" && !value.fluent?.member ? value.fluent : undefined;
  const start = fluent && callsOf(fluent.from);
  return start && [...start, ...fluent.calls];
}

function startOf({ name, args }: ChainedCall, at: Span): [string, Value][] {
  const withFirst = (key: string): [string, Value][] => (args[0] ? [[key, args[0]]] : []);
  const kind = schemaKinds.get(upperFirst(name));
  if (kind) return [["kind", { kind: "literal", value: kind, at }], ...withFirst("entity")];
  if (name === "enum") return [["enum", flag(at)], ...withFirst("items")];
  if (name === "type" || name === "formula") return withFirst(name);
  const type: Value = { kind: "call", callee: { module: corePackage, name: `types.${name}` }, args, at };
  return [["type", type], ...(name === "datetime" || name === "time" ? withFirst("length") : [])];
}

function flag(at: Span): Value {
  return { kind: "literal", value: true, at };
}
