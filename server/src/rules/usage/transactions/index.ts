import type { UsageRule } from "../../rule";

export const transactionRules: UsageRule[] = [];
