import type { UsageRule } from "../../rule";

export const queryRules: UsageRule[] = [];
