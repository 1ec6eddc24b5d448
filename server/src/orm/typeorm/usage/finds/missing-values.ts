/** Conditions whose value is, or may be, `null` or `undefined`, and what TypeORM makes of them. */
import { isAlways, mayBeAbsent, type Nothing } from "../../../../flow/absence";
import { isUnknown } from "../../../../model/unknown";
import { asOptions, option, textOption } from "../../../../model/values";
import { absenceReader } from "../../../absence";
import type { UnitModel } from "../../../unit-model";
import type { UsageContext } from "../../../usage";
import { isAtLeast } from "../../../versions";
import { mappedAs } from "../calls";
import { keysIn, type Key } from "./keys";
import type { Entry } from "../../../../flow/written";
import { mayBeOverridden } from "./written";

const setting = "invalidWhereValuesBehavior";

/** `skips` is `drops` where the data source asks for it. `equals` compares with NULL, which no row passes. */
export type Treatment = "throws" | "drops" | "skips" | "equals";

export interface MissingValue extends Key {
  entry: Entry;
  always: boolean;
  treatment: Treatment;
}

export function missingValuesIn(context: UsageContext, nothing: Nothing): MissingValue[] {
  const reader = absenceReader(context, mappedAs);
  return keysIn(context).flatMap((key) => {
    const { entry, role, find, found } = key;
    if (!entry || (role !== "where" && role !== "criteria") || found.kind === "missing") return [];
    const always = isAlways(nothing, entry.value);
    if (!(always || mayBeAbsent(reader, nothing, entry.value, find.call)) || mayBeOverridden(entry)) return [];
    const [treatment, ...others] = find.mapped!.units.map((unit) => treatmentIn(unit, nothing, role === "criteria"));
    // A write that cannot read a relation's key from its object throws for that reason.
    const isSure = others.every((other) => other === treatment) && !(treatment === "equals" && key.outer);
    return treatment && isSure ? [{ ...key, entry, always, treatment }] : [];
  });
}

/** Undefined where it is not known, or where `null` is made `IS NULL`. */
function treatmentIn({ info, environment }: UnitModel, nothing: Nothing, isWrite: boolean): Treatment | undefined {
  const options = environment.options();
  const given = options.entries.has(setting) ? option(options, setting) : undefined;
  // Options that are out of sight can have it only if some file does.
  const isHidden = !given && (options.rest || options.entries.size === 0) && environment.mentions(setting);
  const chosen = textOption(asOptions(given, options.at), nothing);
  if (isHidden || isUnknown(chosen)) return undefined;
  // Before 0.3.27 there was no such setting, so a project that has it has a later version than its range may say.
  if (chosen && (isAtLeast(info, 0, 3, 27) || !environment.knowsExactVersion()))
    return chosen === "throw" ? "throws" : chosen === "ignore" ? "skips" : undefined;
  if (isAtLeast(info, 1, isWrite ? 1 : 0)) return "throws";
  return !isWrite ? "drops" : given ? undefined : "equals";
}
