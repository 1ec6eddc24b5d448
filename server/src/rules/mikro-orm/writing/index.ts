import type { UsageRule } from "../../rule";

export const mikroOrmWritingRules: UsageRule[] = [];
