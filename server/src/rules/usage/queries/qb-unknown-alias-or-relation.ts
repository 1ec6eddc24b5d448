import { stepBefore } from "../../../flow/rewrite";
import { alwaysPrecedes } from "../../../flow/order";
import { hole } from "../../../flow/text";
import { ancestorsOf, around } from "../../../flow/tree";
import { relationsOf } from "../../../model/entity";
import type { Fix } from "../../../model/finding";
import { buildersIn, type Alias, type Builder } from "../../../orm/typeorm/usage/builders";
import { scopesOf } from "../../../orm/typeorm/usage/builders/aliases";
import { fragmentsOf } from "../../../orm/typeorm/usage/builders/fragments";
import { hasNoAliases, referencesIn, type Reference } from "../../../orm/typeorm/usage/builders/references";
import { dotted } from "../../../flow/sql";
import type { UsageContext } from "../../../orm/usage";
import { mainTable, mayHide } from "../../../orm/entities";
import { nearest } from "../../nearest";
import { didYouMean, offer, type RuleFinding, type UsageRule } from "../../rule";
import { placeOf, rewrite } from "./edits";
import { examples } from "./example";
import { joinableFrom, meaningOf, relativesOf } from "../../../orm/typeorm/usage/builders/meanings";

export const qbUnknownAliasOrRelation: UsageRule = {
  id: "qb-unknown-alias-or-relation",
  orm: "typeorm",
  summary: "A query string uses an alias that is not declared, or a join names no relation.",
  page: {
    explanation: `A join along something that is no relation, or from an alias that is not yet declared, throws. An unknown alias
elsewhere reaches the database, which refuses the query. An \`UPDATE\` or \`DELETE\` has no alias at all, even where
\`createQueryBuilder\` was given one.

Tables and aliases that the SQL itself declares are legal. Aliases are not checked in a builder that comes from or goes to
other code, which may add joins.

Fixes: change to the nearest name, add the join, or take the alias out of a statement that writes.`,
    ...examples(['leftJoinAndSelect("dog.toy", "toy")'], ['leftJoinAndSelect("dog.toys", "toy")']),
  },
  check: (context) =>
    referencesIn(context).flatMap((reference) => {
      const { fragment, qualifier, alias } = reference;
      if (!fragment.sure || !qualifier) return [];
      if (fragment.role === "relation" && reference.name.end !== fragment.built.text.length) return [];
      if (fragment.role === "relation" && alias) return checkJoin(reference, alias) ?? [];
      return !alias && fragment.role !== "mapping" && isUndeclared(context, reference)
        ? undeclared(context, reference)
        : [];
    }),
};

function checkJoin({ builder, fragment, qualifier, path: words }: Reference, alias: Alias): RuleFinding | undefined {
  const { call, method } = fragment.step;
  const isLater = ({ name, step }: Alias): boolean =>
    name !== alias.name || (step !== undefined && alwaysPrecedes(call, step.call));
  const isStraight =
    around(call, "function") === around(builder.origin, "function") &&
    !ancestorsOf(call).some(({ kind }) => kind === "loop");
  if (!builder.open && builder.aliases.includes(alias) && isStraight && builder.aliases.every(isLater))
    return {
      severity: "error",
      message: `The alias \`${alias.name}\` is declared only after this join, so \`${method}\` throws.`,
      at: placeOf(fragment, qualifier!),
      related: [{ at: alias.node?.at ?? alias.step!.methodAt, message: "It is declared here." }],
      fixes: [],
    };

  const [{ mapped }, path] = [alias, dotted(words)];
  if (!mapped || !path || path.includes(hole) || joinableFrom(mapped).some((each) => each.path === path)) return;
  const relatives = mapped.units.flatMap((unit) => relativesOf(mapped.entity, unit));
  if (relatives.some((each) => mayHide(each, path) || relationsOf(each).some((it) => it.path === path))) return;
  const { entity } = mapped;
  const paths = relationsOf(entity).map((each) => each.path);
  const first = paths.find((each) => path.startsWith(`${each}.`));
  const meant = first ? [] : nearest(path, paths, String);
  const stretch = { start: words[0]!.start, end: words.at(-1)!.end };
  const what = first
    ? `A join follows one relation, and \`${path}\` goes on past \`${entity.name}.${first}\``
    : entity.properties.some((each) => each.path === path)
      ? `\`${entity.name}.${path}\` is a column, not a relation`
      : `\`${entity.name}\` has no relation \`${path}\``;
  return {
    severity: "error",
    message: `${what}, so \`${method}\` throws.${didYouMean(meant[0])}`,
    at: placeOf(fragment, stretch),
    fixes: meant.flatMap((name) => offer(`Change to ${name}`, rewrite(fragment, stretch, name))),
  };
}

function isUndeclared(context: UsageContext, { builder, fragment, name, qualifier, path }: Reference): boolean {
  const scopes = scopesOf(builder);
  const root = scopes.at(-1)!;
  if (name.nested || qualifier!.text.includes(hole) || /^(next|curr)val$/i.test(dotted(path))) return false;
  if (root.runs.length === 0 || root.embedded || (builder !== root && hasNoAliases(root))) return false;
  const addsTables = (each: Builder): boolean => fragmentsOf(context, each).some(({ sql }) => sql.addsTables);
  if (fragment.role !== "relation" && scopes.some(addsTables)) return false;
  if (hasNoAliases(builder)) return !builder.open && isTableKnown(builder, qualifier!.text);
  // A subquery's SQL may be put into that of another subquery.
  const family = builder === root ? scopes : buildersIn(context).filter((each) => scopesOf(each).includes(root));
  const names = family.flatMap(({ aliases }) => aliases.map((alias) => alias.name?.toLowerCase()));
  if (family.some(({ open }) => open) || names.includes(undefined)) return false;
  if (fragment.role === "relation") return true;
  const written = name.words.map(({ text }) => text.toLowerCase());
  // A schema may come first, and a link table's alias is made of those of its two ends.
  if (written.slice(0, -1).some((each) => names.includes(each))) return false;
  if (names.some((a) => names.some((b) => written[0]!.startsWith(`${a}_${b}`)))) return false;
  return !family.some(({ steps }) => steps.some(({ method }) => /^load\w*Relation/.test(method)));
}

function isTableKnown({ main }: Builder, qualifier: string): boolean {
  const tables = main?.mapped?.units.map((unit) => mainTable(main.mapped!.entity, unit)) ?? [];
  const differs = (name: unknown): boolean =>
    typeof name === "string" && name.toLowerCase() !== qualifier.toLowerCase();
  const isSchema = /^(public|main|dbo)$/i.test(qualifier);
  if (isSchema || tables.length === 0 || mayHide(main!.mapped!.entity, `${qualifier}.`)) return false;
  return tables.every((table) => differs(table?.name) && (table?.schema === undefined || differs(table.schema)));
}

function undeclared(context: UsageContext, reference: Reference): RuleFinding {
  const { builder, fragment, name, path } = reference;
  const qualifier = reference.qualifier!;
  const found = { severity: "error", at: placeOf(fragment, qualifier), subject: qualifier.text } as const;
  if (hasNoAliases(builder)) {
    const statement = builder.kind === "delete" ? "A `DELETE`" : "An `UPDATE`";
    const lead = { start: name.start, end: path[0]!.start - Number(path[0]!.quoted) };
    return {
      ...found,
      message: `${statement} has no aliases, so the database does not know \`${qualifier.text}\` and refuses it.`,
      fixes: offer("Remove the alias", rewrite(fragment, lead, "")),
    };
  }
  const aliases = scopesOf(builder).flatMap((each) => each.aliases);
  const fitting = aliases.filter(({ mapped }) => {
    if (!mapped) return false;
    if (fragment.role === "relation") return joinableFrom(mapped).some((each) => each.path === dotted(path));
    return meaningOf(dotted(path), mapped.entity, mapped.unit).kind === "column";
  });
  const join = missingJoin(context, reference);
  const near = nearest(qualifier.text, aliases, (each) => each.name!);
  const meant = [...new Set((near.length > 0 || join.length > 0 ? near : fitting).map((each) => each.name!))];
  const outcome = fragment.role === "relation" ? `\`${fragment.step.method}\` throws` : "the database refuses it";
  return {
    ...found,
    message: `The query has no alias \`${qualifier.text}\`, so ${outcome}.${didYouMean(meant[0])}`,
    fixes: [
      ...meant.slice(0, 3).flatMap((each) => offer(`Change to ${each}`, rewrite(fragment, qualifier, each))),
      ...join,
    ],
  };
}

function missingJoin({ code }: UsageContext, { builder, fragment: { step }, qualifier }: Reference): Fix[] {
  const inGroup =
    step.group && builder.steps.find(({ call, group }) => !group && ancestorsOf(step.call).includes(call));
  const next = step.group ? inGroup : step;
  if (!next) return [];
  const unjoined = builder.aliases
    .filter((alias) => !alias.step || alwaysPrecedes(alias.step.call, next.call))
    .flatMap((from) => (from.mapped ? relationsOf(from.mapped.entity) : []).map((relation) => ({ from, relation })))
    .filter(({ relation }) => !builder.aliases.some(({ joined }) => joined?.relation === relation));
  return nearest(qualifier!.text, unjoined, ({ relation }) => relation.name).flatMap(({ from, relation }) => {
    const path = `${from.name}.${relation.path}`;
    const join = ["leftJoin(", { literal: path }, ", ", { literal: qualifier!.text }, ")"];
    return offer(`Join ${path} as ${qualifier!.text}`, stepBefore(code, next.call, ...join));
  });
}
