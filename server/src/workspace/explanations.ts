import { pageOf } from "../rules/page";
import { entityChecks, rules } from "../rules/rules";
import { suggestionFor } from "./suggestion";

export interface Explanation {
  summary: string;
  /** The rule's page, without a heading. */
  markdown: string;
}

export function ruleIds(): string[] {
  return [...new Set(rules.map(({ id }) => id))];
}

export function groupOf(id: string): "mapping" | "database" | "usage" {
  if (!entityChecks.some((rule) => rule.id === id)) return "usage";
  return id.startsWith("db-") ? "database" : "mapping";
}

/** Throws a readable error for an id that no rule has. */
export function explanationOf(id: string): Explanation {
  const namesakes = rules.filter((each) => each.id === id);
  if (namesakes[0]) return { summary: namesakes[0].summary, markdown: pageOf(namesakes) };
  throw new Error(`There is no rule named "${id}".${suggestionFor(id, ruleIds())}`);
}
