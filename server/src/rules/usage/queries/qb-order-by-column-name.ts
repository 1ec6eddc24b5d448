import { stepBefore } from "../../../flow/rewrite";
import { alwaysPrecedes } from "../../../flow/order";
import { hole } from "../../../flow/text";
import { textAt } from "../../../flow/tree";
import type { Fix } from "../../../model/finding";
import { unusedName } from "../../../orm/code-names";
import { buildersIn, type Builder, type Step } from "../../../orm/typeorm/usage/builders";
import { pathIn } from "../../../orm/typeorm/usage/builders/aliases";
import { fragmentsOf, type Fragment } from "../../../orm/typeorm/usage/builders/fragments";
import { joinMethod } from "../../../orm/typeorm/usage/builders/methods";
import { isAtLeast } from "../../../orm/versions";
import type { UsageContext } from "../../../orm/usage";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { placeOf, rewrite } from "./edits";
import { examples } from "./example";
import { meaningOf } from "../../../orm/typeorm/usage/builders/meanings";
import { entityRunsOf, mayAllRun } from "./step-order";

export const qbOrderByColumnName: UsageRule = {
  id: "qb-order-by-column-name",
  orm: "typeorm",
  summary: "A query with a join and `take` or `skip` is ordered by something that TypeORM cannot page by.",
  page: {
    explanation: `With a join, TypeORM finds the page in a query of its own, which can sort only by what the main one selects. It throws
on an expression or a quoted name, and in version 0.3 on a column's name. The database refuses a property that is not
selected.

Fixes: use the property's name, select the property, or select the expression under a name and sort by that.`,
    ...examples(
      ['leftJoinAndSelect("dog.toys", "toy")', 'orderBy("LOWER(dog.name)")', "take(10)"],
      [
        'leftJoinAndSelect("dog.toys", "toy")',
        'addSelect("LOWER(dog.name)", "sort_key")',
        'orderBy("sort_key")',
        "take(10)",
      ],
    ),
  },
  check: (context) =>
    buildersIn(context).flatMap((builder) =>
      fragmentsOf(context, builder).flatMap((fragment) => {
        const isSuspect = fragment.role === "order" && fragment.sure && fragment.built.text.includes(".");
        return (isSuspect && isPaged(context, builder, fragment.step) && check(context, builder, fragment)) || [];
      }),
    ),
};

function isPaged({ code }: UsageContext, builder: Builder, order: Step): boolean {
  const { steps } = builder;
  const pages = steps.filter(({ method }) => method === "take" || method === "skip");
  const isCleared = ({ args: [count] }: Step): boolean => !count || (count.kind === "literal" && !count.value);
  const later = steps.slice(steps.indexOf(order) + 1).filter(({ method }) => method === "orderBy");
  return entityRunsOf(builder).some(
    (run) =>
      order.call.at.end < run.call.at.end &&
      !later.some(({ call }) => alwaysPrecedes(call, run.call)) &&
      pages.some(
        (page) =>
          !isCleared(page) &&
          page.call.at.end < run.call.at.end &&
          steps.some((join) => joinMethod.test(join.method) && mayAllRun(code, [join, page, order, run])),
      ),
  );
}

const paged = "With a join and `take` or `skip`,";

function check(context: UsageContext, builder: Builder, fragment: Fragment): RuleFinding | undefined {
  const { built, sql, step } = fragment;
  const whole = { start: 0, end: built.text.length };
  const [name] = sql.names;
  const isName = name?.start === 0 && name.end === whole.end;
  const isQuoted = isName && name.words.some(({ quoted }) => quoted);
  const found = { severity: "error", at: placeOf(fragment, whole) } as const;
  if (!isName || isQuoted) {
    const plain = name?.words.map(({ text }) => text).join(".") ?? "";
    return {
      ...found,
      message: `${paged} TypeORM cannot sort by ${isQuoted ? "a quoted name" : "an expression"}. The query fails.`,
      fixes: isQuoted
        ? offer(`Change to ${plain}`, rewrite(fragment, whole, plain))
        : selectExpression(context, builder, fragment),
    };
  }

  const { alias, property: path = "" } = pathIn(builder, built) ?? {};
  if (!alias?.mapped || path.includes(hole)) return undefined;
  const { entity, unit, units } = alias.mapped;
  const meaning = meaningOf(path, entity, unit);
  if (meaning.kind !== "column" || !meaning.property) return undefined;
  const { property, column } = meaning;
  const referenced = column?.origin?.join?.referenced;
  const proper = property.kind === "relation" && referenced ? `${property.path}.${referenced}` : property.path;
  if (meaning.named && units.every(({ info }) => !isAtLeast(info, 1))) {
    const stretch = { start: name.words[1]!.start, end: whole.end };
    return {
      ...found,
      message: `${paged} TypeORM 0.3 sorts by properties alone. \`${path}\` is a column's name, so it throws.`,
      fixes: offer(`Change to ${proper}`, rewrite(fragment, stretch, proper)),
    };
  }
  const isKey = property.kind !== "column" || property.primary !== false;
  const isSelected = alias.columns.includes(proper) || (alias.selected === "part" && isKey);
  if (builder.open || isSelected || alias.selected === "whole" || alias.selected === "unknown") return undefined;
  // Selected under the name that TypeORM would give it, it is found all the same.
  if (builder.steps.some(({ method, args }) => /elect$/.test(method) && !joinMethod.test(method) && args[1]))
    return undefined;
  const selecting = ["addSelect(", { literal: `${alias.name}.${proper}` }, ")"];
  return {
    ...found,
    message: `${paged} TypeORM sorts only by what is selected, and \`${entity.name}.${proper}\` is not. The query fails.`,
    fixes: alias.name ? offer(`Select ${alias.name}.${proper}`, stepBefore(context.code, step.call, ...selecting)) : [],
  };
}

function selectExpression({ code }: UsageContext, { steps }: Builder, { step, node, built }: Fragment): Fix[] {
  const isReplaced = steps.slice(steps.indexOf(step)).some(({ method }) => method === "select");
  if (step.args[0] !== node || isReplaced || /\s(asc|desc)\b/i.test(built.text)) return [];
  const taken = new Set(code.text.match(/sort_key\d*/g));
  const key = unusedName("sort_key", (name) => taken.has(name));
  return offer(
    `Select it as ${key}`,
    stepBefore(code, step.call, `addSelect(${textAt(code, node.at)}, `, { literal: key }, ")"),
    [{ kind: "write", at: node.at, code: [{ literal: key }] }],
  );
}
