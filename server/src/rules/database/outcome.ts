/** Turns a difference into a finding: what differs, and then what comes of it. */
import type { Difference } from "../../diff/difference";
import type { Fix, Severity } from "../../model/finding";
import type { DecoratorFact, ObjectValue } from "../../model/facts";
import type { ImpliedTable } from "../../model/schema";
import type { Span } from "../../model/span";
import { placeOf } from "../../model/values";
import type { RuleContext } from "../rule";
import { adoptionsOf } from "./adopt";

/** What happens at run time while the database stays as it is. */
export interface Effect {
  severity: Severity;
  text: string;
}

export const error = (text: string): Effect => ({ severity: "error", text });
export const warning = (text: string): Effect => ({ severity: "warning", text });
export const hint = (text: string): Effect => ({ severity: "hint", text });

export function worst(effects: Effect[]): Effect {
  const order: Severity[] = ["error", "warning", "hint"];
  return effects.toSorted((a, b) => order.indexOf(a.severity) - order.indexOf(b.severity))[0]!;
}

export function isSyncedAtStart({ managed }: ImpliedTable, { unit }: RuleContext): boolean {
  return (managed === undefined || managed === true) && unit.sync.runsAtStart();
}

/** `mending` is what a sync does about it, if anything. One that runs at every start leaves no time for the effect. */
export function outcome(
  table: ImpliedTable,
  effect: Effect,
  mending: Effect | undefined,
  context: RuleContext,
): Effect {
  if (!mending || !isSyncedAtStart(table, context)) return effect;
  const text = `With \`synchronize: true\`, ${context.unit.sync.label} ${mending.text} at the next start.`;
  return { severity: mending.severity, text };
}

export function syncDoes(what: string, { unit }: RuleContext): string {
  return `${unit.sync.changers} ${what}.`;
}

/** The first of these options that is written. */
export function optionAt(
  declared: { decorator: DecoratorFact; options: ObjectValue } | undefined,
  ...names: string[]
): Span | undefined {
  const value = names.map((name) => declared?.options.entries.get(name)).find((each) => each !== undefined);
  return value && placeOf(value, declared!.decorator);
}

/** `first`, and then the fixes that adopt these differences. */
export function fixesFor(differences: Difference[], context: RuleContext, first: Fix[] = []): Fix[] {
  const all = [...first, ...differences.flatMap((difference) => adoptionsOf(difference, context))];
  return all.filter(({ title }, index) => all.findIndex((other) => other.title === title) === index);
}

export function code(text: string): string {
  const line = text.replace(/\s+/g, " ");
  return `\`${line.length > 120 ? `${line.slice(0, 119)}…` : line}\``;
}

export function listed(names: readonly string[]): string {
  return names.map(code).join(", ");
}
