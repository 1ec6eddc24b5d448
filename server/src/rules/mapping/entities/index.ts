import type { Rule } from "../../rule";

export const entityRules: Rule[] = [];
