import type { Span } from "../../model/span";
import { unknown } from "../../model/unknown";
import { computeOnPlain } from "./builtins";
import { call } from "./calls";
import { noteEscape } from "./decorators";
import type { Plain } from "./heap";
import { choose, type Machine } from "./machine";
import { isTruthy, literal, whyUnknown, type ArrayContents, type Live, type LiveArray } from "./values";

const onPlainItems = new Set(["join", "includes", "indexOf", "toString"]);
const inPlace = new Set(["sort", "reverse", "pop", "shift", "unshift", "splice"]);

export function arrayMember(machine: Machine, array: LiveArray, key: string, at: Span): Live {
  const { items, rest } = array.slot.value;
  if (key === "length") return rest ?? literal(items.length, at);
  if (/^\d+$/.test(key)) return rest ?? items[Number(key)] ?? literal(undefined, at);
  if (!(key in Array.prototype)) return literal(undefined, at);
  return { kind: "builtin", call: (args, site) => callMethod(machine, array, key, args, site), at };
}

function callMethod(machine: Machine, array: LiveArray, method: string, args: Live[], at: Span): Live {
  const { heap } = machine;
  const contents = array.slot.value;
  const { items, optional, rest } = contents;
  const [first = literal(undefined, at)] = args;
  const callback = (item: Live, index: number): Live => call(machine, first, [item, literal(index, at), array], at);
  const make = ({ items: made, ...more }: ArrayContents): Live => heap.array(made, at, more);
  machine.steps += items.length;

  switch (method) {
    case "push":
      if (array.slot.born === 0) noteEscape(machine, args, () => "it keeps the class in a list for later");
      heap.write(array.slot, { ...contents, items: [...items, ...args] });
      return rest ?? literal(items.length + args.length, at);
    case "concat":
      return make(flatten([array, ...args]));
    case "flat":
      return make(flatten(items, contents));
    case "forEach":
    case "map":
    case "flatMap": {
      const results = items.map(callback);
      const perhaps = (item: Live): Live =>
        choose(machine, rest!, [() => call(machine, first, [item, rest!], at), () => rest!]);
      // Optional items stand for the rest where there are any.
      if (rest) (optional.length > 0 ? optional : [rest]).forEach(perhaps);
      if (method === "forEach") return literal(undefined, at);
      return make(method === "map" ? { items: results, optional: [], rest } : flatten(results, { optional: [], rest }));
    }
    case "filter":
    case "find":
    case "some":
    case "every":
      return select(method, contents, items.map(callback), make, at);
    case "reduce": {
      const all = args[1] ? [args[1], ...items] : items;
      if (rest || all.length === 0) return whyUnknown(array);
      return all.reduce((sum, item) => call(machine, first, [sum, item], at));
    }
    case "slice": {
      if (args.length === 0) return make(contents);
      const known = args.every((bound) => bound.kind === "literal");
      if (rest || !known) return rest ?? whyUnknown(first);
      return make({ items: items.slice(...args.map((bound) => bound.value as number)), optional: [] });
    }
  }
  if (!onPlainItems.has(method) && !inPlace.has(method)) return unknown(`\`${method}\` is not followed`, at);

  let changed: Plain[] | undefined;
  const result = computeOnPlain(machine, [array, ...args], at, (list, ...more) => {
    changed = list as Plain[];
    return (Array.prototype[method as "join"] as (...given: unknown[]) => Plain).apply(list, more);
  });
  if (inPlace.has(method)) {
    const unsure = { items: [], optional: [...items, ...optional], rest: whyUnknown(result) };
    heap.write(array.slot, changed ? { items: changed.map((item) => heap.fromPlain(item, at)), optional: [] } : unsure);
  }
  return result;
}

function flatten(parts: Live[], more: Omit<ArrayContents, "items"> = { optional: [] }): ArrayContents {
  const flat: ArrayContents = { items: [], optional: [...more.optional], rest: more.rest };
  for (const part of parts) {
    if (part.kind === "array") {
      flat.items.push(...part.slot.value.items);
      flat.optional.push(...part.slot.value.optional);
      flat.rest ??= part.slot.value.rest;
    } else if (part.kind === "unknown") flat.rest ??= whyUnknown(part);
    else flat.items.push(part);
  }
  return flat;
}

function select(
  method: string,
  { items, optional, rest }: ArrayContents,
  verdicts: Live[],
  make: (contents: ArrayContents) => Live,
  at: Span,
): Live {
  const truths = verdicts.map(isTruthy);
  const undecided = verdicts.find((_, index) => truths[index] === undefined);
  const doubt = rest ?? (undecided && whyUnknown(undecided));
  const kept = items.filter((_, index) => truths[index]);
  if (method === "filter") {
    const unsure = items.filter((_, index) => truths[index] === undefined);
    return make({ items: kept, optional: [...optional, ...unsure], rest: doubt });
  }
  if (doubt) return doubt;
  if (method === "find") return kept[0] ?? literal(undefined, at);
  return literal(method === "some" ? kept.length > 0 : kept.length === items.length, at);
}
