import type { Difference } from "../../../diff/difference";
import type { Fix } from "../../../model/finding";
import type { RuleContext } from "../../rule";

/** The fixes that make the code follow the database, the likeliest first. */
export const adoptionsOf: (difference: Difference, context: RuleContext) => Fix[] = () => [];
