/** The listeners that a plain object would have needed. */
import { isAssigned } from "../../../../flow/references";
import { nodesIn, throughVariables } from "../../../../flow/tree";
import type { CodeNode } from "../../../../model/code";
import { columnsOf, type Entity } from "../../../../model/entity";
import type { MemberFact } from "../../../../model/facts";
import type { Mapped, UsageContext } from "../../../usage";
import { findDecorator } from "../../read/decorators";
import { mappedAs } from "../calls";
import type { Entry } from "../../../../flow/written";
import { entriesOf } from "../finds/written";
import { isTransferObject, literalsIn } from "./plain";
import { generatedKeyOf } from "./saves";

export interface Skipped {
  listeners: MemberFact[];
  /** Whether it surely makes a new row. */
  inserts: boolean;
  /** The keys that are written out. */
  keys: string[];
}

/** The members of `this` that a method names. */
interface Uses {
  reads: string[];
  writes: string[];
}

export function listenersSkipped(
  context: UsageContext,
  mapped: Mapped,
  method: string,
  given: CodeNode,
): Skipped | undefined {
  const { entity } = mapped;
  const [onInsert, onUpdate] = [listenersOf(entity, "Insert"), listenersOf(entity, "Update")];
  if (onInsert.length + onUpdate.length === 0) return undefined;
  const literals = literalsIn(given);
  if (literals.length === 0 && !isTransferObject(context, given, mapped)) return undefined;
  const entries = literals.flatMap((literal) => entriesOf(literal));
  const keys = entries.map(({ key }) => key);
  const spreads = literals
    .flatMap((literal) => (literal.kind === "object" ? literal.entries : []))
    .flatMap(({ kind, value }) => (kind === "spread" ? value : []));
  const sources = literals.length > 0 ? spreads : [given];
  const ids = columnsOf(entity).flatMap(({ primary, path }) => (primary ? path : []));

  const declares = (of: CodeNode, name: string): boolean =>
    isTransferObject(context, of, mapped) &&
    context.typeOf({ kind: "member", of, name, at: of.at, nameAt: of.at, optional: false }).kind !== "unknown";
  const isGiven = (name: string): boolean => keys.includes(name) || sources.some((source) => declares(source, name));
  const isNeeded = (listener: MemberFact): boolean => !isDoneByHand(usesOf(context, entity, listener), entries);
  const readsGiven = (listener: MemberFact): boolean =>
    usesOf(context, entity, listener).reads.some((name) => !ids.includes(name) && isGiven(name));
  const skipped = (listeners: MemberFact[], inserts = false): Skipped => ({
    listeners: [...new Set(listeners)].filter(isNeeded),
    inserts,
    keys,
  });

  if (method.startsWith("update")) return skipped(onUpdate.filter(readsGiven));
  if (method !== "save") return skipped(onInsert, method === "insert");
  if (spreads.some((spread) => mappedAs(context, context.typeOf(spread)))) return skipped(onUpdate);
  if (ids.some(isGiven)) return skipped([...(generatedKeyOf(entity) ? [] : onInsert), ...onUpdate].filter(readsGiven));
  if (sources.every((source) => isTransferObject(context, source, mapped))) return skipped(onInsert, true);
  // It may have the key or not, so only a listener of both events is surely missed.
  return skipped(onInsert.filter((listener) => onUpdate.includes(listener)));
}

function listenersOf(entity: Entity, event: "Insert" | "Update"): MemberFact[] {
  return entity.members.filter((member) =>
    [`Before${event}`, `After${event}`].some((name) => {
      const decorator = findDecorator(member, name);
      return decorator && !decorator.condition;
    }),
  );
}

/** All that the listener sets is given, and what it would rework is worked out already: `password: hash(text)`. */
function isDoneByHand({ reads, writes }: Uses, entries: Entry[]): boolean {
  const isSettled = (name: string): boolean =>
    entries.some(
      ({ key, value }) =>
        key === name && (!reads.includes(name) || /^(call|await)$/.test(throughVariables(value).kind)),
    );
  return writes.length > 0 && writes.every(isSettled);
}

/** By `Class.method`. */
function usesIn({ code }: UsageContext): Record<string, Uses> {
  const methods = code.nodes.flatMap((node): [string, Uses][] => {
    if (node.kind !== "function" || node.parent?.kind !== "class") return [];
    const members = nodesIn(node).flatMap((each) => (each.kind === "member" && each.of.kind === "this" ? each : []));
    const namesOf = (assigned: boolean): string[] => [
      ...new Set(members.flatMap((each) => (isAssigned(each) === assigned ? each.name : []))),
    ];
    return [[`${node.parent.name}.${node.name}`, { reads: namesOf(false), writes: namesOf(true) }]];
  });
  return Object.fromEntries(methods);
}

function usesOf(context: UsageContext, entity: Entity, { name, at }: MemberFact): Uses {
  const all = context.ask(at.file, usesIn);
  const found = [entity.ref, ...entity.ancestors].map((ref) => all?.[`${ref.name}.${name}`]).find(Boolean);
  return found ?? { reads: [], writes: [] };
}
