import type { Rule } from "../../rule";

export const columnRules: Rule[] = [];
