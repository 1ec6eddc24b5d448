import type { Finding } from "./finding";

/** What one comment silences: the findings that start in a stretch of its file. */
export interface Suppression {
  /** Empty for all rules. */
  rules: string[];
  start: number;
  end: number;
}

export type SuppressionScope = "line" | "file";

export function silences({ rules, start, end }: Suppression, { rule, at }: Finding): boolean {
  return start <= at.start && at.start <= end && (rules.length === 0 || rules.includes(rule));
}
