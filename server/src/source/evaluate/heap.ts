/** Makes arrays, objects and variables, and merges the values that the two sides of a choice give. */
import { sameRef, type Primitive } from "../../model/facts";
import type { Span } from "../../model/span";
import type { Unknown } from "../../model/unknown";
import { Journal, type Slot } from "./journal";
import { literal, type ArrayContents, type Live, type LiveArray, type LiveObject, type ObjectContents } from "./values";

const mostCandidates = 32;
const deepestMerge = 16;

export type Plain = Primitive | RegExp | Plain[] | { [key: string]: Plain };

export class Heap extends Journal {
  private mergeDepth = 0;

  variable(value: Live): Slot<Live> {
    return this.slot(value, (a, b, condition) => this.join(a, b, condition));
  }

  array(items: Live[], at: Span, more?: Omit<ArrayContents, "items">): LiveArray {
    const contents = { optional: [], ...more, items };
    return { kind: "array", slot: this.slot<ArrayContents>(contents, joinArrays), at };
  }

  object(entries: ReadonlyMap<string, Live>, at: Span, rest?: Unknown): LiveObject {
    const slot = this.slot<ObjectContents>({ entries, rest }, (a, b, condition) => this.joinObjects(a, b, condition));
    return { kind: "object", slot, at };
  }

  fromPlain(value: Plain, at: Span): Live {
    if (typeof value !== "object" || value === null) return literal(value, at);
    if (value instanceof RegExp) return { kind: "regexp", value, at };
    if (Array.isArray(value)) {
      return this.array(
        value.map((item) => this.fromPlain(item, at)),
        at,
      );
    }
    return this.object(new Map(Object.entries(value).map(([key, item]) => [key, this.fromPlain(item, at)])), at);
  }

  /** Keeps what two values share, so that only the part in which they differ is unknown. */
  join(a: Live, b: Live, condition: Unknown): Live {
    if (isSame(a, b)) return a;
    if (this.mergeDepth >= deepestMerge) return condition;
    this.mergeDepth++;
    try {
      return this.joinAlike(a, b, condition) ?? eitherOf([a, b], condition);
    } finally {
      this.mergeDepth--;
    }
  }

  joinArguments(a: Live[], b: Live[], condition: Unknown): Live[] {
    const absent = literal(undefined, condition.at);
    return (a.length > b.length ? a : b).map((_, i) => this.join(a[i] ?? absent, b[i] ?? absent, condition));
  }

  private joinAlike(a: Live, b: Live, condition: Unknown): Live | undefined {
    if (a.kind === "object" && b.kind === "object" && !a.instanceOf && !b.instanceOf) {
      const { entries, rest } = this.joinObjects(a.slot.value, b.slot.value, condition);
      return this.object(entries, a.at, rest);
    }
    if (a.kind === "array" && b.kind === "array") {
      const { items, ...more } = joinArrays(a.slot.value, b.slot.value, condition);
      return this.array(items, a.at, more);
    }
    if (a.kind === "call" && b.kind === "call" && a.callee.module === b.callee.module) {
      return a.callee.name === b.callee.name
        ? { ...a, args: this.joinArguments(a.args, b.args, condition) }
        : undefined;
    }
    return undefined;
  }

  private joinObjects(a: ObjectContents, b: ObjectContents, condition: Unknown): ObjectContents {
    const absent = literal(undefined, condition.at);
    const entries = new Map<string, Live>();
    for (const key of new Set([...a.entries.keys(), ...b.entries.keys()])) {
      const [left, right] = [a, b].map((side) => side.entries.get(key) ?? side.rest ?? absent);
      entries.set(key, this.join(left!, right!, condition));
    }
    return { entries, rest: a.rest ?? b.rest };
  }
}

function joinArrays(a: ArrayContents, b: ArrayContents, condition: Unknown): ArrayContents {
  let shared = 0;
  while (shared < a.items.length && shared < b.items.length && isSame(a.items[shared]!, b.items[shared]!)) shared++;
  const differing = [...a.items.slice(shared), ...b.items.slice(shared)];
  return {
    items: a.items.slice(0, shared),
    optional: [...new Set([...differing, ...a.optional, ...b.optional])],
    rest: a.rest ?? b.rest ?? (differing.length > 0 ? condition : undefined),
  };
}

function eitherOf(values: Live[], condition: Unknown): Live {
  const candidates: Live[] = [];
  for (const value of values.flatMap((each) => (each.kind === "unknown" && each.candidates) || [each])) {
    if (!candidates.some((known) => isSame(known, value))) candidates.push(value);
  }
  return candidates.length > mostCandidates ? condition : { ...condition, candidates };
}

/** Whether two values are surely one and the same. */
export function isSame(a: Live, b: Live): boolean {
  if (a === b) return true;
  if (a.kind === "literal") return b.kind === "literal" && a.value === b.value;
  if (a.kind === "array" || a.kind === "object") return b.kind === a.kind && b.slot === a.slot;
  if (a.kind === "external") return b.kind === "external" && a.module === b.module && a.name === b.name;
  if (a.kind === "closure") return b.kind === "closure" && a.node === b.node && a.scope === b.scope;
  if (a.kind === "class" && b.kind === "class") return a.ref && b.ref ? sameRef(a.ref, b.ref) : a.made === b.made;
  return false;
}

/** The JavaScript value, or else the first part that has none. */
export function toPlain(value: Live, depth = 0): { plain: Plain } | { obstacle: Live } {
  if (value.kind === "literal" || value.kind === "regexp") return { plain: value.value };
  if ((value.kind !== "array" && value.kind !== "object") || value.slot.value.rest || depth > deepestMerge) {
    return { obstacle: value };
  }
  const parts: [string, Plain][] = [];
  for (const [key, item] of value.kind === "array" ? value.slot.value.items.entries() : value.slot.value.entries) {
    const part = toPlain(item, depth + 1);
    if ("obstacle" in part) return part;
    parts.push([String(key), part.plain]);
  }
  return { plain: value.kind === "array" ? parts.map(([, item]) => item) : Object.fromEntries(parts) };
}
