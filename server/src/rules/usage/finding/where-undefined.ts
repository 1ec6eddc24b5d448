import { removingEntry } from "../../../flow/layout";
import { wholeOf } from "../../../flow/tree";
import type { Code } from "../../../model/code";
import type { Fix, Severity } from "../../../model/finding";
import { findsOneRow } from "../../../orm/typeorm/usage/finds/finds";
import type { Key } from "../../../orm/typeorm/usage/finds/keys";
import { missingValuesIn, type MissingValue } from "../../../orm/typeorm/usage/finds/missing-values";
import { offer, type UsageRule } from "../../rule";
import { matchNull, outcomeOf, subjectOf } from "./conditions";
import { onlyIfDefined, throwFirst } from "../../shared/undefined-fixes";
import { dogWith, using } from "../dog-examples";

const example = (...guard: string[]): string =>
  using(dogWith(), "show(dogs: Repository<Dog>, id?: number)", ...guard, "return dogs.findOneBy({ id });");

export const whereUndefined: UsageRule = {
  id: "where-undefined",
  summary: "A condition may be `undefined`.",
  orm: "typeorm",
  page: {
    explanation:
      "| TypeORM | In a find | In `update`, `delete` and the like |\n| --- | --- | --- |\n" +
      "| 0.3 | The condition is left out, so `findOneBy({ id })` gives the first row | No row matches |\n" +
      "| 1.0 | Throws | No row matches |\n" +
      "| From 1.1 | Throws | Throws |\n\n" +
      "Code for 0.3 often counts on that. There it is a hint, unless one row is looked up by its key " +
      'or by this condition alone. `invalidWhereValuesBehavior` is honoured: with `undefined: "ignore"` nothing is ' +
      "reported.\n\n" +
      "A value may be `undefined` if the code spells that out, or if its type says so under `strictNullChecks`. " +
      "A test of it, a default, an assertion or `!` silences the rule.\n\n" +
      "The fixes throw first, add the condition only when there is a value, or match NULL in its place.",
    wrong: example(),
    right: example("if (id === undefined) return null;"),
  },
  check: (context) =>
    missingValuesIn(context, "undefined")
      .filter(({ treatment }) => treatment !== "skips")
      .map((missing) => ({
        severity: severityOf(missing),
        message: `${subjectOf(missing, "undefined")} ${outcomeOf(missing, droppedFor(missing))}`,
        at: wholeOf(missing.entry.value),
        fixes: fixesFor(context.code, missing),
      })),
};

function isAlone({ entry, outer }: Key): boolean {
  return entry?.parent?.kind === "object" && entry.parent.entries.length === 1 && (!outer || isAlone(outer));
}

function droppedFor(missing: MissingValue): string {
  if (!isAlone(missing)) return "only the other conditions count";
  return findsOneRow(missing.find) ? "the first row of the table is returned" : "every row matches";
}

function severityOf(missing: MissingValue): Severity {
  const { treatment, always, found, find, outer } = missing;
  if (treatment === "throws") return always ? "error" : "warning";
  const isKey = !outer && found.kind === "column" && found.property.primary === true;
  const isWrong = treatment === "equals" ? always : findsOneRow(find) && (isKey || isAlone(missing));
  return isWrong ? "warning" : "hint";
}

function fixesFor(code: Code, missing: MissingValue): Fix[] {
  const { always, entry, role, find } = missing;
  const matching = offer("Match NULL when it is undefined", matchNull(code, missing, "undefined"));
  // A write, or the search for one row, must not be left without a condition.
  const mayGo = role === "where" && !(findsOneRow(find) && isAlone(missing));
  if (always) return [...offer("Remove the condition", mayGo ? [removingEntry(code, entry)] : undefined), ...matching];
  const optional = offer("Add the condition only when it is defined", mayGo ? onlyIfDefined(code, entry) : undefined);
  const guard = offer("Throw when it is undefined", throwFirst(code, entry));
  return [...(findsOneRow(find) ? [...guard, ...optional] : [...optional, ...guard]), ...matching];
}
