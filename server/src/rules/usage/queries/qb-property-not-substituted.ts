import { hole } from "../../../flow/text";
import type { Fix } from "../../../model/finding";
import { ifKnown } from "../../../model/unknown";
import type { Changes } from "../../../orm/spelling";
import {
  obstaclesTo,
  referencesIn,
  type Obstacle,
  type Reference,
} from "../../../orm/typeorm/usage/builders/references";
import { dotted } from "../../../flow/sql";
import type { UnitModel } from "../../../orm/unit-model";
import type { UsageContext } from "../../../orm/usage";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { placeOf, rewrite } from "./edits";
import { examples } from "./example";
import { columnNamesOf, mayReach, meaningOf } from "../../../orm/typeorm/usage/builders/meanings";

export const qbPropertyNotSubstituted: UsageRule = {
  id: "qb-property-not-substituted",
  orm: "typeorm",
  summary: "`alias.property` touches an operator or is in quotes, so TypeORM does not translate it.",
  page: {
    explanation: `TypeORM turns a property into its column only after a space, \`=\` or \`(\`, and before a space, \`=\`, \`)\` or \`,\`.
Version 0.3 does not take a tab, or a line end after the name, for a space. In quotes a name is never translated.

This is reported where the database then refuses the query: the column has another name, or PostgreSQL folds the alias or
the name to lower case, or the alias is a reserved word such as \`user\`.

Fixes: add the spaces, or take the quotes away.`,
    ...examples(['where("dog.birthYear>2020")'], ['where("dog.birthYear > 2020")']),
  },
  check: (context) => referencesIn(context).flatMap((reference) => check(context, reference) ?? []),
};

function check(context: UsageContext, reference: Reference): RuleFinding | undefined {
  const { fragment, alias, name, path, qualifier } = reference;
  const mapped = alias?.mapped;
  if (!mapped || !fragment.sure || path.length === 0 || dotted(path).includes(hole)) return undefined;
  // Quotes around a bare word make it text in MySQL, and in SQLite where it is no column.
  if (!qualifier && path[0]!.quoted) return undefined;
  const obstacles = obstaclesTo(reference, mapped.unit.info);
  if (obstacles.length === 0 || obstacles.includes("unknown")) return undefined;
  const failures = mapped.units.map((unit) => failureIn(context, reference, unit));
  if (failures.includes(undefined)) return undefined;
  return {
    severity: "error",
    message:
      `TypeORM does not translate \`${dotted(qualifier?.text === hole ? path : name.words)}\` ` +
      `${situation(reference, obstacles)}. ${failures[0]}, so the database refuses the query.`,
    at: placeOf(fragment, fragment.built.spanOf(name.start, name.end) ? name : path[0]!),
    fixes: fixesFor(reference, obstacles),
  };
}

function failureIn(context: UsageContext, reference: Reference, unit: UnitModel): string | undefined {
  const { alias, qualifier, path } = reference;
  const { entity } = alias!.mapped!;
  const meaning = meaningOf(dotted(path), entity, unit);
  if (meaning.kind !== "column" || obstaclesTo(reference, unit.info).length === 0) return undefined;
  const isPostgres = unit.info.dialect === "postgres";
  if (qualifier && !qualifier.quoted && qualifier.text !== hole) {
    if ((isPostgres ? /^(user|order|group)$/i : /^(order|group)$/i).test(qualifier.text))
      return `Without quotes \`${qualifier.text}\` is a reserved word`;
    if (isPostgres && qualifier.text === alias!.name && /[A-Z]/.test(qualifier.text))
      return `PostgreSQL reads \`${qualifier.text}\` in lower case`;
  }
  const column = ifKnown(meaning.column?.name);
  const columns = [...columnNamesOf(entity, unit), ...context.liveColumnsOf(entity)];
  if (!column || columns.some((each) => mayReach(dotted(path), path[0]!.quoted, each, unit))) return undefined;
  return column === dotted(path) ? `PostgreSQL reads \`${column}\` in lower case` : `Its column is \`${column}\``;
}

function situation({ fragment: { built }, name }: Reference, [obstacle]: Obstacle[]): string {
  if (obstacle === "quotes") return "in quotes";
  if (obstacle === "table") return "in a statement that writes";
  const neighbour = built.text[obstacle === "before" ? name.start - 1 : name.end]!;
  const what = neighbour === "\t" ? "a tab" : /\s/.test(neighbour) ? "a line end" : `\`${neighbour}\``;
  return `right ${obstacle === "before" ? "after" : "before"} ${what}`;
}

function fixesFor({ fragment, name, path }: Reference, obstacles: Obstacle[]): Fix[] {
  const { text } = fragment.built;
  const gap = (index: number): Changes => rewrite(fragment, { start: index, end: index }, " ");
  const [isOpen, isClosed] = [/[ =(]/.test(text[name.start - 1] ?? " "), /[ =),]/.test(text[name.end] ?? " ")];
  const spaced = (words: string): string => (isOpen ? "" : " ") + words + (isClosed ? "" : " ");
  if (obstacles[0] === "table") return offer("Remove the table's name", rewrite(fragment, name, spaced(dotted(path))));
  if (obstacles[0] === "quotes") return offer("Remove the quotes", rewrite(fragment, name, spaced(dotted(name.words))));
  // A formatter would take away a space at the end of a line, but not parentheses.
  if (/[\r\n]/.test(text[name.end] ?? "") && obstacles.includes("after"))
    return offer("Put it in parentheses", rewrite(fragment, name, `(${dotted(name.words)})`));
  const operator = /^(?:[<>!]=?|<>)(?=[\w:'(])/.exec(text.slice(name.end))?.[0];
  const isSpaced = operator !== undefined && obstacles.includes("after");
  return offer(
    "Add spaces",
    obstacles.includes("before") ? gap(name.start) : [],
    obstacles.includes("after") ? gap(name.end) : [],
    (isSpaced && gap(name.end + operator.length)) || [],
  );
}
