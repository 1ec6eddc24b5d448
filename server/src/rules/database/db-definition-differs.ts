import type { DifferenceOf, TableAspect } from "../../diff/difference";
import type { ImpliedTable, Table } from "../../model/schema";
import { ifKnown } from "../../model/unknown";
import type { Rule, RuleContext, RuleFinding } from "../rule";
import { columnFindings } from "./column-findings";
import { constraintsToReport, constraintFinding, isOnlyUndeclaredOrRenamed } from "./constraint-findings";
import { differencesOf } from "./live-names";
import { code, fixesFor, hint, optionAt, outcome, warning } from "./outcome";

export const dbDefinitionDiffers: Rule = {
  id: "db-definition-differs",
  summary: "A table, column, key, index or check is defined otherwise in the database.",
  check: (entity, context) => [
    ...differencesOf("table-differs", entity, context).flatMap((difference) =>
      difference.aspects.flatMap((aspect) => tableFinding(difference, aspect, context)),
    ),
    ...columnFindings(entity, context, { recreating: false }),
    ...constraintsToReport(entity, context)
      .filter((difference) => !isOnlyUndeclaredOrRenamed(difference))
      .map((difference) => constraintFinding(difference, context)),
  ],
};

function kindOf({ kind, materialized }: Table | ImpliedTable): string {
  return materialized === true ? "materialized view" : kind;
}

function tableFinding(
  difference: DifferenceOf<"table-differs">,
  aspect: TableAspect,
  context: RuleContext,
): RuleFinding[] {
  const { implied, live } = difference;
  const { origin } = implied;
  if (!origin) return [];
  const { entity } = origin;
  const there = `${code(live.name)} in ${context.database!.label}`;
  const comment = (text: string | undefined): string => (text ? `the comment ${code(text)}` : "no comment");
  const cases = {
    kind: {
      fact: `\`${entity.name}\` maps a ${kindOf(implied)}, but ${there} is a ${kindOf(live)}.`,
      effect: hint(live.kind === "view" ? "Loading works, but the view may refuse writes." : "Loading works."),
      options: ["materialized"],
      mending: undefined,
    },
    definition: {
      fact: `\`${entity.name}\` has the query ${code(ifKnown(implied.definition) ?? "")}, but ${there} has ${code(live.definition ?? "")}.`,
      effect: warning("Rows come from the database's query."),
      options: ["expression"],
      // The ORM compares with the query that it has on record, which need not be the view's.
      mending: undefined,
    },
    comment: {
      fact: `\`${entity.name}\` has ${comment(ifKnown(implied.comment))}, but ${there} has ${comment(live.comment)}.`,
      effect: hint("Queries are not affected."),
      options: ["comment"],
      mending: hint("changes it"),
    },
  };
  const { fact, effect, options, mending } = cases[aspect];
  const { severity, text } = outcome(implied, effect, mending, context);
  const at = origin.role === "entity" ? (optionAt(entity, ...options) ?? entity.decorator.nameAt) : origin.at;
  const fixes = fixesFor([{ ...difference, aspects: [aspect] }], context);
  return [{ severity, message: `${fact} ${text}`, at, subject: aspect, fixes }];
}
