import type { UsageRule } from "../../rule";

export const loadingRules: UsageRule[] = [];
