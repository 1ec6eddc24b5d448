import { stepBefore } from "../../../flow/rewrite";
import { hole } from "../../../flow/text";
import type { Fix } from "../../../model/finding";
import { unusedName } from "../../../orm/code-names";
import { isSql } from "../../../orm/typeorm/usage/builders/fragments";
import { referencesIn, type Reference } from "../../../orm/typeorm/usage/builders/references";
import { dotted } from "../../../flow/sql";
import type { Mapped, UsageContext } from "../../../orm/usage";
import { targetEntity } from "../../../orm/entities";
import { nearest } from "../../nearest";
import { didYouMean, offer, type RuleFinding, type UsageRule } from "../../rule";
import { placeOf, rewrite } from "./edits";
import { examples } from "./example";
import {
  columnNamesOf,
  mayReach,
  meaningOf,
  usableIn,
  type Meaning,
} from "../../../orm/typeorm/usage/builders/meanings";

export const qbUnknownProperty: UsageRule = {
  id: "qb-unknown-property",
  orm: "typeorm",
  summary: "A query string has `alias.name`, where the name is neither a property nor a column.",
  page: {
    explanation: `TypeORM translates the names that it knows and passes the rest on, so the database refuses the query. The same goes
for a relation that has no column in the table, and for a path through a relation to anything but its key.

Column names are legal, and so is a column that no entity maps if the connected database has it. Views, and entities with
\`synchronize: false\`, may have any column.

Fixes: change to the nearest property, or read a related entity through its join.`,
    ...examples(['where("dog.nmae IS NOT NULL")'], ['where("dog.name IS NOT NULL")']),
  },
  check: (context) => referencesIn(context).flatMap((reference) => check(context, reference) ?? []),
};

const systemColumn = /^(rowid|_rowid_?|oid|ctid|[xc]m(in|ax)|tableoid|row_(start|end)|ora_rowscn)$/i;

function check(context: UsageContext, reference: Reference): RuleFinding | undefined {
  const { fragment, qualifier, alias, path: words } = reference;
  const [mapped, path] = [alias?.mapped, dotted(words)];
  if (!mapped || !path || !fragment.sure || !isSql(fragment) || path.includes(hole)) return undefined;
  // A bare word in a statement that writes may be a keyword.
  if ((!qualifier && words.length === 1) || fragment.built.text[reference.name.end] === ".") return undefined;
  const { entity, units } = mapped;
  const meanings = units.map((unit) => meaningOf(path, entity, unit));
  if (meanings.some(({ kind }) => kind === "unknown" || kind === "column") || systemColumn.test(path)) return undefined;
  const isColumn = units.some((unit) =>
    [...columnNamesOf(entity, unit), ...context.liveColumnsOf(entity)].some((column) =>
      mayReach(path, words[0]!.quoted, column, unit),
    ),
  );
  if (isColumn) return undefined;

  const meaning = meanings[0]!;
  const stretch = { start: words[0]!.start, end: words.at(-1)!.end };
  const names = words[0]!.quoted ? columnNamesOf(entity, mapped.unit) : usableIn(mapped).map((each) => each.path);
  const meant =
    meaning.kind === "embedded"
      ? names.filter((name) => name.startsWith(`${path}.`)).slice(0, 3)
      : meaning.kind === "missing"
        ? nearest(path, names, String)
        : [];
  return {
    severity: "error",
    message: `${diagnose(path, meaning, mapped)} The database refuses the query.${didYouMean(meant[0])}`,
    at: placeOf(fragment, stretch),
    subject: path,
    fixes: [
      ...meant.flatMap((name) => offer(`Change to ${name}`, rewrite(fragment, stretch, name))),
      ...(meaning.kind === "beyond" ? throughJoin(context, reference, meaning) : []),
    ],
  };
}

function diagnose(path: string, meaning: Meaning, { entity }: Mapped): string {
  const name = `\`${entity.name}.${path}\``;
  if (meaning.kind === "beyond")
    return `${name} goes through the relation \`${meaning.relation.path}\`, which takes a join and its alias.`;
  if (meaning.kind === "relation") return `${name} is a relation with no column in this table.`;
  if (meaning.kind === "embedded") return `${name} is a whole embedded, not a column.`;
  return entity.members.some((member) => member.name === path)
    ? `${name} is not mapped to a column.`
    : `\`${entity.name}\` has no property or column \`${path}\`.`;
}

function throughJoin(
  context: UsageContext,
  reference: Reference,
  { relation, rest }: Meaning & { kind: "beyond" },
): Fix[] {
  const { builder, fragment, alias, name, qualifier } = reference;
  const { unit } = alias!.mapped!;
  const target = targetEntity(relation, unit);
  if (!qualifier || !target || builder.kind !== "select" || meaningOf(rest, target, unit).kind !== "column") return [];
  const joined = builder.aliases.find(({ joined }) => joined?.from === alias && joined?.relation === relation);
  if (joined?.name) return offer(`Change to ${joined.name}.${rest}`, rewrite(fragment, name, `${joined.name}.${rest}`));
  const { step } = fragment;
  const isDeclared = !alias!.step || alias!.step.call.at.end < step.methodAt.start;
  if (joined || !alias!.name || step.group || !isDeclared || !builder.aliases.includes(alias!)) return [];
  const added = unusedName(relation.name, (other) => builder.aliases.some((each) => each.name === other));
  const join = ["leftJoin(", { literal: `${alias!.name}.${relation.path}` }, ", ", { literal: added }, ")"];
  return offer(
    `Join ${alias!.name}.${relation.path} as ${added}`,
    stepBefore(context.code, step.call, ...join),
    rewrite(fragment, name, `${added}.${rest}`),
  );
}
