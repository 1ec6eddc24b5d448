/** Between the evaluator's values and facts, which are plain data. */
import type { Value } from "../../model/facts";
import { unknown } from "../../model/unknown";
import { invoke } from "./calls";
import { chainOf } from "./chains";
import { classNameOf, construct } from "./classes";
import { step, type Machine } from "./machine";
import { causeOf, whyUnknown, type Live } from "./values";

const deepestValue = 14;

/** `inFunction` is for what a function returns, which is how declarations refer to one another in circles. */
export function freeze(machine: Machine, value: Live, depth = 0, inFunction = false): Value {
  step(machine);
  const { at } = value;
  if (depth > deepestValue) return unknown("it is nested too deeply", at);
  const inner = (part: Live): Value => freeze(machine, part, depth + 1, inFunction || value.kind === "closure");
  switch (value.kind) {
    case "literal":
    case "external":
    case "parameter":
      return value;
    case "unknown":
      if (value.fluent) {
        const { from, calls, member } = value.fluent;
        const frozen = calls.map(({ name, args }) => ({ name, args: args.map(inner) }));
        return { ...causeOf(value), fluent: { from: inner(from), calls: frozen, member } };
      }
      return value.candidates ? { ...causeOf(value), candidates: value.candidates.map(inner) } : (value as Value);
    case "array": {
      const { items, optional, rest } = value.slot.value;
      return { kind: "array", items: items.map(inner), rest, optional: rest && optional.map(inner), at };
    }
    case "object": {
      const ref = value.instanceOf?.type.ref;
      if (ref) return { kind: "instance", ref, args: value.instanceOf!.args.map(inner), at };
      if (value.instanceOf) return unknown("its class is made at run time", at);
      const { entries, rest } = value.slot.value;
      return { kind: "object", entries: new Map([...entries].map(([key, entry]) => [key, inner(entry)])), rest, at };
    }
    case "class":
      if (value.ref) return { kind: "class", ref: value.ref, at };
      return { className: classNameOf(value), ...unknown("the class is made at run time", at) };
    case "call":
      return { ...value, args: inFunction && value.ref ? [] : value.args.map(inner) };
    case "closure": {
      const others = value.node.parameters.slice(1).map(() => unknown("the argument is only known at run time", at));
      const returns = invoke(machine, value, [{ kind: "parameter", path: [], at }, ...others]);
      const calls = returns.kind === "unknown" ? chainOf(machine, value) : undefined;
      const chain = calls?.map(({ name, args }) => ({ name, args: args.map(inner) }));
      return { kind: "function", returns: inner(returns), chain, at };
    }
    default:
      return whyUnknown(value);
  }
}

/** Functions do not come back, since a fact keeps only what they return. */
export function thaw(machine: Machine, value: Value): Live {
  const { at } = value;
  const inner = (part: Value): Live => thaw(machine, part);
  switch (value.kind) {
    case "array":
      return machine.heap.array(value.items.map(inner), at, { optional: [], rest: value.rest });
    case "object":
      return machine.heap.object(new Map([...value.entries].map(([key, part]) => [key, inner(part)])), at, value.rest);
    case "instance":
      return construct(machine, { kind: "class", ref: value.ref, at }, value.args.map(inner), at);
    case "call":
      return { ...value, args: value.args.map(inner) };
    case "function":
      return unknown("a function that is passed on is not followed", at);
    case "unknown":
      return causeOf(value);
    default:
      return value;
  }
}
