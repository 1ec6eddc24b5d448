/** Which units a `--db` or `--dialect` flag is meant for. */
import type { DialectId } from "../../model/schema";
import { isSameEngine } from "./same-engine";
import { memberOf, type UnitPlan } from "./plan";

/**
 * Where some units are written for the engine, the flag picks those. A unit for another engine then goes if they have
 * all of its entities, and otherwise stays as it is. With no such unit, the flag converts them all.
 */
export function unitsFor(plans: UnitPlan[], dialect: DialectId): Map<UnitPlan, "flagged" | "untouched"> {
  const exact = plans.filter((plan) => plan.dialect === dialect);
  const isInExact = memberOf(exact);
  const akin = plans.filter((plan) => isSameEngine(plan.dialect, dialect) && !plan.members.every(isInExact));
  const matching = [...exact, ...akin];
  const isInMatching = memberOf(matching);
  const isOnlyUnsupported = plans.every(({ unsupported }) => unsupported);
  const converted = new Set<UnitPlan>();
  const choice = new Map<UnitPlan, "flagged" | "untouched">();
  for (const plan of plans) {
    const isCovered =
      plan.members.length > 0 && plan.members.every(matching.length > 0 ? isInMatching : memberOf([...converted]));
    if (matching.includes(plan)) choice.set(plan, "flagged");
    else if (isCovered) continue;
    else if (plan.unsupported ? !isOnlyUnsupported : plan.dialect && matching.length > 0) choice.set(plan, "untouched");
    else {
      converted.add(plan);
      choice.set(plan, "flagged");
    }
  }
  return choice;
}
