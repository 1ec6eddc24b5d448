import { nearest } from "../rules/nearest";
import { pageOf } from "../rules/page";
import { rules, usageOnlyRules } from "../rules/rules";

export interface Explanation {
  summary: string;
  /** The rule's page, without a heading. */
  markdown: string;
}

export function ruleIds(): string[] {
  return rules.map(({ id }) => id);
}

export function groupOf(id: string): "mapping" | "database" | "usage" {
  if (usageOnlyRules.some((rule) => rule.id === id)) return "usage";
  return id.startsWith("db-") ? "database" : "mapping";
}

/** Throws a readable error for an id that no rule has. */
export function explanationOf(id: string): Explanation {
  const rule = rules.find((each) => each.id === id);
  if (rule) return { summary: rule.summary, markdown: pageOf(rule) };
  const [guess] = nearest(id, ruleIds(), String);
  throw new Error(`There is no rule named "${id}".${guess ? ` Did you mean "${guess}"?` : ""}`);
}
