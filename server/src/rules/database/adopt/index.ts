import type { Difference } from "../../../diff/difference";
import type { Fix } from "../../../model/finding";
import type { RuleContext } from "../../rule";
import { adoptions, removals } from "./proposals";
import { rightForAll } from "./shared-code";

/** The fixes that make the code follow the database, the likeliest first. Names are left to the rules. */
export function adoptionsOf(difference: Difference, context: RuleContext): Fix[] {
  return [...rightForAll(difference, context, adoptions), ...rightForAll(difference, context, removals)];
}
