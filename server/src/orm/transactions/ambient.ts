/** Code that a decorator or a call wraps in a transaction, which reaches all that the code calls in turn. */
import { entryOf, hasHiddenKeys, throughVariables, wholeOf } from "../../flow/tree";
import type { Call, CodeNode, CodeOf, FunctionNode } from "../../model/code";
import type { Span } from "../../model/span";
import type { UsageContext } from "../usage";
import type { Propagation } from "./propagations";

export interface Option {
  /** Undefined where it is only known at run time. */
  value?: string;
  entry?: CodeOf<"entry">;
}

export interface Ambient {
  call: Call;
  nameAt: Span;
  wrapped?: FunctionNode;
  /** Whether the call runs what it wraps there and then. */
  runsAtOnce: boolean;
  /** Which of the call's arguments holds the options. */
  optionsIndex: number;
  /** In upper case, as is the level. */
  propagation: Option;
  /** Its value is empty when none is given. */
  level: Option;
  connection: Option;
}

export interface Behaviour extends Propagation {
  /** The class of what it throws. */
  error: string;
  /** In Markdown: why a propagation that is not written is this one, and what else there is to know. */
  whyDefault?: string;
  notes: string[];
  /** Set where the database takes no isolation level. */
  ignoresLevel?: string;
}

/** Where the transaction of wrapped code comes from. */
export interface Enclosure {
  /** What starts it and sets its level. Undefined where that is not known. */
  opener?: Ambient;
  /** The function whose caller's transaction is used in its place, if there is one. */
  joiner?: FunctionNode;
}

/** How an ORM, or its library for that, wraps code in transactions. */
export interface Wrappers {
  ambientsIn(context: UsageContext): Ambient[];
  /** Undefined where the propagation is not known. */
  behaviourOf(context: UsageContext, ambient: Ambient): Behaviour | undefined;
  enclosureOf(context: UsageContext, ambient: Ambient): Enclosure;
  /** Whether an interceptor or middleware may open a transaction around each request. */
  mayWrapRequests(context: UsageContext): boolean;
}

export function ambientOf(context: UsageContext, wrapped: FunctionNode): Ambient | undefined {
  return context.wrappers.ambientsIn(context).find((each) => each.wrapped === wrapped);
}

/** `otherwise` is the value where the options surely leave it out. */
export function readOption(
  given: CodeNode | undefined,
  key: string,
  otherwise: string | undefined,
  valueOf: (node: CodeNode) => string | undefined,
): Option {
  if (!given) return { value: otherwise };
  const options = throughVariables(given);
  if (options.kind !== "object" || hasHiddenKeys(options)) return {};
  const entry = entryOf(options, key);
  return entry ? { value: valueOf(entry.value), entry } : { value: otherwise };
}

/** Where an option's value is written, with what must go around it if the option is not there yet. */
export interface Slot {
  at: Span;
  before: string;
  after: string;
}

export function slotOf({ call, optionsIndex }: Pick<Ambient, "call" | "optionsIndex">, key: string): Slot | undefined {
  const { args, at } = call;
  const options = args[optionsIndex];
  const point = (start: number): Span => ({ file: at.file, start, end: start });
  if (!options) {
    const start = args[0] ? wholeOf(args[0]).end : at.end - 1;
    return { at: point(start), before: `${args[0] ? ", " : ""}{ ${key}: `, after: " }" };
  }
  if (options.kind !== "object") return undefined;
  const entry = entryOf(options, key);
  if (entry) return { at: entry.at, before: `${key}: `, after: "" };
  const last = options.entries.at(-1);
  return last
    ? { at: point(last.at.end), before: `, ${key}: `, after: "" }
    : { at: options.at, before: `{ ${key}: `, after: " }" };
}

/** Whether the wrapped code surely runs in a transaction, or surely in none. */
export function stateOf({ propagation }: Ambient): "inside" | "outside" | undefined {
  if (/^(REQUIRED|REQUIRES_NEW|NESTED|MANDATORY)$/.test(propagation.value ?? "")) return "inside";
  return /^(NEVER|NOT_SUPPORTED)$/.test(propagation.value ?? "") ? "outside" : undefined;
}
