import type { UsageRule } from "../../rule";

export const mikroOrmReadingRules: UsageRule[] = [];
