/**
 * The state of one evaluation. The evaluator reads syntax and computes with values of its own:
 * the user's code is never loaded or run, and nothing that it names can reach the outside.
 */
import type { ExternalRef } from "../../model/facts";
import type { Span } from "../../model/span";
import { unknown, type Maybe, type Unknown } from "../../model/unknown";
import type { Links } from "../links";
import type { Parser } from "../syntax";
import { Heap, type Plain } from "./heap";
import type { Slot } from "./journal";
import type { Scope } from "./scope";
import type { Live } from "./values";

/** Far above what a real decorator or data source takes, and a few milliseconds of work. */
const mostSteps = 50_000;
const deepestCall = 48;
export const largestValue = 100_000;

export interface Surroundings {
  /** What `process.env` holds. Without it every variable is unknown. */
  env?: { values: Readonly<Record<string, string>>; othersAreUnset: boolean };
  /** What `process.cwd()` gives. */
  cwd?: string;
  /** Stands in for a package's function. Undefined leaves the call as it is. */
  callPackage?(callee: ExternalRef, args: Plain[], at: Span): { result: Maybe<Plain> } | undefined;
}

export interface AppliedDecorator extends ExternalRef {
  args: Live[];
  /** The member that it is applied to, or undefined for the class. */
  key: string | undefined;
  /** The run-time choices that decide whether it is applied, the innermost first. */
  conditions: Unknown[];
}

/** What applying one written decorator has done so far. */
export interface Application {
  key: string | undefined;
  applied: Slot<AppliedDecorator[]>;
  /** Set once the decorated class reaches code that cannot be followed. */
  escaped?: Unknown;
}

/** Stands in for a call of, or `new` on, a package's export. Undefined leaves it as it is. */
export type StandIn = (callee: ExternalRef, args: Live[], at: Span) => Live | undefined;

export interface Machine {
  parse: Parser;
  links: Links;
  surroundings: Surroundings;
  standIn?: StandIn;
  heap: Heap;
  /** Not shared between evaluations, since a wrapper may change the constant that it is given. */
  modules: Map<string, Scope>;
  /** The code being read. Values that its expressions fetch from elsewhere take their place from it. */
  home?: Span;
  application?: Application;
  steps: number;
  depth: number;
}

export function createMachine(parse: Parser, links: Links, surroundings: Surroundings = {}): Machine {
  return { parse, links, surroundings, heap: new Heap(), modules: new Map(), steps: 0, depth: 0 };
}

class LimitReached extends Error {}

export function step(machine: Machine): void {
  if (++machine.steps > mostSteps) throw new LimitReached();
}

export function nested<T>(machine: Machine, run: () => T): T {
  if (machine.depth >= deepestCall) throw new LimitReached();
  machine.depth++;
  try {
    return run();
  } finally {
    machine.depth--;
  }
}

/** Reads one piece of code with a fresh allowance of steps. */
export function withinLimits<T>(machine: Machine, home: Span, run: () => T): Maybe<T> {
  machine.home = home;
  machine.steps = 0;
  try {
    return run();
  } catch (error) {
    // A RangeError is the stack, a string or an array growing past what the engine allows.
    if (!(error instanceof LimitReached || error instanceof RangeError)) throw error;
    return unknown(`following it takes more than ${mostSteps} steps or ${deepestCall} nested calls`, home);
  }
}

/** The value of whichever side a run-time condition picks. */
export function choose(machine: Machine, condition: Unknown, sides: (() => Live)[]): Live {
  return machine.heap.fork(condition, sides).reduce((a, b) => machine.heap.join(a, b, condition));
}
