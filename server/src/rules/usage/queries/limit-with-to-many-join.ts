import { isToMany } from "../../../model/entity";
import { buildersIn, type Alias, type Builder } from "../../../orm/typeorm/usage/builders";
import { joinArgumentsOf } from "../../../orm/typeorm/usage/builders/methods";
import type { UsageContext } from "../../../orm/usage";
import { label, offer, type RuleFinding, type UsageRule } from "../../rule";
import { renameStep } from "./edits";
import { examples } from "./example";
import { entityRunsOf, mayAllRun } from "./step-order";

export const limitWithToManyJoin: UsageRule = {
  id: "limit-with-to-many-join",
  orm: "typeorm",
  summary: "`limit` or `offset` pages a query that selects a to-many join.",
  page: {
    explanation: `They count joined rows, not entities. Pages silently come out short, and the last entity's collection is cut.
\`take\` and \`skip\` count entities.

Raw results, grouped queries and joins with a condition of their own are exempt.

Fix: change to \`take\` and \`skip\`.`,
    ...examples(
      ['leftJoinAndSelect("dog.toys", "toy")', "limit(10)"],
      ['leftJoinAndSelect("dog.toys", "toy")', "take(10)"],
    ),
  },
  check: (context) => buildersIn(context).flatMap((builder) => check(context, builder) ?? []),
};

function check({ code }: UsageContext, builder: Builder): RuleFinding | undefined {
  const { steps, aliases } = builder;
  const paging = steps.filter(({ method }) => method === "limit" || method === "offset");
  const isCleared = paging.some(
    ({ args: [count] }) => !count || (count.kind === "literal" && count.value === undefined),
  );
  if (paging.length === 0 || isCleared || steps.some(({ method }) => /^(groupBy|addGroupBy|distinctOn)$/.test(method)))
    return undefined;
  const join = aliases
    .filter(({ selected }) => selected === "whole" || selected === "part")
    .flatMap((alias) => multiplierOf(alias) ?? [])
    .find(({ step }) => entityRunsOf(builder).some((run) => mayAllRun(code, [step!, paging[0]!, run])));
  if (!join) return undefined;
  const counterpart = (method: string): string => (method === "limit" ? "take" : "skip");
  const counterparts = [...new Set(paging.map(({ method }) => counterpart(method)))];
  return {
    severity: "warning",
    message:
      `\`${paging[0]!.method}\` counts rows, and the join of ${label(join.joined!.relation)} gives an entity several. ` +
      "Pages come out short, and collections are cut.",
    at: paging[0]!.methodAt,
    related: [{ at: join.step!.methodAt, message: "The join." }],
    fixes: offer(
      `Change to ${counterparts.join(" and ")}`,
      ...paging.map((step) => renameStep(step, counterpart(step.method))),
    ),
  };
}

/** The to-many join on the way to an alias. One with a condition may well match a single row. */
function multiplierOf(alias: Alias): Alias | undefined {
  const { joined, step } = alias;
  if (!joined || !step) return undefined;
  return isToMany(joined.relation) && !joinArgumentsOf(step)?.condition ? alias : multiplierOf(joined.from);
}
