import type { Rule } from "../../rule";

export const mikroOrmMappingRules: Rule[] = [];
