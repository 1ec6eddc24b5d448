import { knownText } from "../../../flow/text";
import { around, isInside, textAt } from "../../../flow/tree";
import { buildersIn, type Builder, type Step } from "../../../orm/typeorm/usage/builders";
import type { UsageContext } from "../../../orm/usage";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { renameStep } from "./edits";
import { examples } from "./example";
import { forksAround, isReadBetween, mayAllRun, repetitionOf } from "./step-order";

export const qbWhereOverwrites: UsageRule = {
  id: "qb-where-overwrites",
  orm: "typeorm",
  summary: "A second `.where()` discards the conditions before it.",
  page: {
    explanation: `\`where\`, \`whereInIds\` and \`whereExists\` start the conditions afresh, so the query silently matches more rows than
it should.

It is fine to start afresh after the builder has been run, cloned or handed on, and after a placeholder such as \`1 = 1\`.

Fixes: change to \`andWhere\` or \`orWhere\`.`,
    ...examples(
      ['where("dog.birthYear > 2020")', 'where("dog.name IS NOT NULL")'],
      ['where("dog.birthYear > 2020")', 'andWhere("dog.name IS NOT NULL")'],
    ),
  },
  check: (context) =>
    buildersIn(context).flatMap((builder) => {
      const conditions = builder.steps.filter(({ method }) => /^(where|andWhere|orWhere)(InIds|Exists)?$/.test(method));
      return conditions.flatMap((step) => (startsAfresh(step) && check(context, builder, conditions, step)) || []);
    }),
};

function startsAfresh({ method }: Step): boolean {
  return method.startsWith("where");
}

function check(context: UsageContext, builder: Builder, conditions: Step[], step: Step): RuleFinding | undefined {
  const { code } = context;
  const beside = conditions.filter(({ group }) => group === step.group);
  // `isFirst ? qb.where(…) : qb.andWhere(…)` knows what came before.
  const isChosen = forksAround(step.call).some(({ then, otherwise }) => {
    const other = isInside(step.call, then) ? otherwise : then;
    return beside.some((each) => !startsAfresh(each) && isInside(each.call, other));
  });
  if (isChosen || isTrivial(context, step)) return undefined;
  const argumentsOf = ({ args }: Step): string => args.map(({ at }) => textAt(code, at)).join();
  const lost = beside
    .slice(0, beside.indexOf(step))
    .findLast(
      (other) =>
        around(other.call, "function") === around(step.call, "function") &&
        !isTrivial(context, other) &&
        !isRepeatedLater(other) &&
        mayAllRun(code, [other, step]) &&
        !isReadBetween(builder, other, step),
    );
  function isRepeatedLater(other: Step): boolean {
    return beside.slice(beside.indexOf(step)).some((each) => argumentsOf(each) === argumentsOf(other));
  }
  const loop = lost ? undefined : repetitionOf(builder, step);
  const isLooped = loop && !isInside(step.group ?? builder.origin, loop) && !isConditionalIn(step, loop.at.start);
  if (!lost && !isLooped) return undefined;
  const rest = step.method.slice(1);
  return {
    severity: "warning",
    message: `\`${step.method}\` discards the conditions ${lost ? "before it" : "of the loop's earlier rounds"}, so they do not filter the rows.`,
    at: step.methodAt,
    related: lost ? [{ at: lost.methodAt, message: "This condition is lost." }] : [],
    fixes: ["and", "or"].flatMap((word) => offer(`Change to ${word}W${rest}`, renameStep(step, `${word}W${rest}`))),
  };
}

function isConditionalIn({ call }: Step, start: number): boolean {
  return [...forksAround(call), around(call, "switch")].some((fork) => fork && fork.at.start > start);
}

function isTrivial(context: UsageContext, { args: [first] }: Step): boolean {
  if (first?.kind === "object") return first.entries.length === 0;
  return /^\s*(|true|1|(\d)\s*=\s*\d)\s*$/i.test(knownText(context, first) ?? "?");
}
