import type { Rule } from "../../rule";

export const relationRules: Rule[] = [];
