/** Aliases and parameters, which mean something only within one query: where they are, and renaming them. */
import { hole } from "../../../flow/text";
import { ancestorsOf, textAt } from "../../../flow/tree";
import type { CodeNode } from "../../../model/code";
import { contains, spanKey, type Span } from "../../../model/span";
import { alternativesOf } from "../../../model/typing";
import { buildersIn, type Builder } from "../../../orm/typeorm/usage/builders";
import { aliasNamed } from "../../../orm/typeorm/usage/builders/aliases";
import { fragmentsOf, isSql, isWrittenOut, type Fragment } from "../../../orm/typeorm/usage/builders/fragments";
import { selectMethod } from "../../../orm/typeorm/usage/builders/methods";
import { builderAsked, queriesIn } from "../../../orm/typeorm/usage/builders/parameters";
import { referencesIn } from "../../../orm/typeorm/usage/builders/references";
import type { UsageContext } from "../../../orm/usage";
import { distinctPlaces } from "../../navigation/places";
import { targetAt } from "./cursor";
import { nameSpanOf, objectionTo, type LocalName } from "../shared";

interface Found {
  /** Undefined for one that is not written out in this file. */
  declarations: (Span | undefined)[];
  uses: (Span | undefined)[];
  shorthands: Span[];
  taken: (string | undefined)[];
  refusal?: string;
}

export function localNameAt(context: UsageContext, cursor: Span): LocalName | undefined {
  const target = targetAt(context, cursor);
  if (!target || target.kind === "property") return undefined;
  const name = target.kind === "alias" ? target.alias.name : target.name;
  if (name === undefined) return undefined;
  const builders = tiedTo(context, target.kind === "alias" ? target.builder : target.query.root);
  const found = (target.kind === "alias" ? aliasIn : parameterIn)(context, builders, name);
  const written = [...found.declarations, ...found.uses];
  const places = distinctPlaces(written);
  const isShared = written.includes(undefined) || places.some((at) => isSharedText(context, builders, at));
  const reason =
    reasonIn(context, builders) ??
    found.refusal ??
    (isShared ? "its name comes from a constant or a default" : undefined);
  const refusal = reason && `The ${target.kind} "${name}" cannot be renamed safely: ${reason}.`;
  return {
    at: target.at,
    declarations: distinctPlaces(found.declarations),
    places,
    refusal,
    renameTo(text) {
      if (refusal) return refusal;
      const objection = objectionTo(
        text,
        found.taken.filter((each) => each !== name),
      );
      if (objection) return objection;
      const shorthands = new Set(found.shorthands.map(spanKey));
      return places.map((at) => ({ at, text: shorthands.has(spanKey(at)) ? `${text}: ${name}` : text }));
    },
  };
}

/** A builder with its clones, its subqueries, and those that share SQL or parameters with any of them. */
function tiedTo(context: UsageContext, builder: Builder): Builder[] {
  const groups = [
    ...queriesIn(context).map(({ builders }) => builders),
    ...buildersIn(context).flatMap((each) => (each.clonedFrom ? [[each, each.clonedFrom]] : [])),
  ];
  const tied = new Set([builder]);
  for (const each of tied) for (const group of groups) if (group.includes(each)) group.forEach((it) => tied.add(it));
  return [...tied];
}

function reasonIn(context: UsageContext, builders: Builder[]): string | undefined {
  if (builders.some(({ open }) => open)) return "its builder comes from, or goes to, code that is not followed";
  const hosts = queriesIn(context).filter(({ root }) => root.runs.length > 0);
  if (builders.some((each) => each.embedded && !hosts.some((host) => host.builders.includes(each))))
    return "its SQL is taken out of the builder";
  const isVague = (builder: Builder, { built }: Fragment): boolean =>
    [...built.holes].some(([index, part]) => {
      const isName = built.text[index - 1] === "." || (built.text[index + 1] === "." && aliasNamed(builder, part));
      const isPlain = alternativesOf(context.typeOf(part)).every((it) => it.kind === "keyword" && it.name === "number");
      return !isName && !isPlain && !builderAsked(context, part, "getQuery") && !isWrittenOut(part);
    });
  // The SQL of a `Raw` is not read.
  const hasRaw = ({ steps }: Builder): boolean =>
    steps.some(({ args }) => args.some(({ at }) => /\bRaw\(/.test(textAt(context.code, at))));
  const hasUnknown = builders.some(
    (each) => hasRaw(each) || fragmentsOf(context, each).some((fragment) => isVague(each, fragment)),
  );
  return hasUnknown ? "a part of the query is only known at run time" : undefined;
}

/** Whether other code may use the string that a place is in. */
function isSharedText(context: UsageContext, builders: Builder[], at: Span): boolean {
  const homeOf = (node: CodeNode): CodeNode => ancestorsOf(node).findLast(({ kind }) => kind === "function") ?? node;
  const isInStep = builders.some(({ steps }) => steps.some(({ call }) => contains(call.at, at)));
  if (isInStep || builders.some(({ origin }) => contains(origin.at, at))) return false;
  if (!builders.some(({ origin }) => contains(homeOf(origin).at, at))) return true;
  return buildersIn(context)
    .filter((other) => !builders.includes(other))
    .some((other) => fragmentsOf(context, other).some(({ built }) => built.indexAt(at.start) !== undefined));
}

function aliasIn(context: UsageContext, builders: Builder[], name: string): Found {
  const aliases = builders.flatMap((each) => each.aliases);
  const own = aliases.filter((alias) => alias.name === name);
  const references = referencesIn(context).filter(
    ({ builder, qualifier, alias }) =>
      builders.includes(builder) && qualifier?.text === name && (!alias || alias.name === name),
  );
  const fragments = builders.flatMap((each) => fragmentsOf(context, each));
  const known = new Set(references.map((each) => each.name));
  const firstWords = fragments.flatMap(({ sql }) =>
    sql.names.filter((each) => !known.has(each)).map(({ words }) => words[0]!.text),
  );
  // TypeORM names a selected column `alias_column`, and a link table `alias_other`.
  const isDerived = firstWords.some(
    (word) =>
      word === name ||
      aliases.some((other) => word === `${other.name}_${name}`) ||
      (word.startsWith(`${name}_`) && !aliases.some((other) => other.name === word)),
  );
  const isRead = builders.some(({ runs }) => runs.some(({ method }) => /^(getRaw|execute|stream)/.test(method)));
  const namesColumns =
    own.some(({ selected }) => selected === "whole") ||
    references.some(
      ({ fragment: { step, role } }) => role === "selection" && selectMethod.test(step.method) && !step.args[1],
    );
  return {
    declarations: own.map(({ node }) => nameSpanOf(node)),
    uses: references.map(({ fragment, qualifier }) => fragment.built.spanOf(qualifier!.start, qualifier!.end)),
    shorthands: [],
    taken: [...aliases.map((each) => each.name), ...firstWords],
    refusal: isDerived
      ? "the SQL has another name that may depend on it"
      : isRead && namesColumns && builders.some(({ kind }) => kind === "select")
        ? "the keys of the raw results are named after it"
        : undefined,
  };
}

function parameterIn(context: UsageContext, builders: Builder[], name: string): Found {
  const queries = queriesIn(context).filter(({ root }) => builders.includes(root));
  const [bindings, uses] = [queries.flatMap((each) => each.bindings), queries.flatMap((each) => each.uses)];
  const keys = bindings.filter((each) => each.name === name).map(({ key }) => key);
  const isComputed = uses.some((use) => use.name.includes(hole) && name.startsWith(use.name.split(hole)[0]!));
  const isQuoted = builders
    .flatMap((each) => fragmentsOf(context, each).filter(isSql))
    .some(({ sql, built }) => sql.strings.some(({ start, end }) => built.text.slice(start, end).includes(`:${name}`)));
  return {
    declarations: keys.map(nameSpanOf),
    uses: uses.filter((use) => use.name === name).map(({ fragment, start, end }) => fragment.built.spanOf(start, end)),
    shorthands: keys.flatMap((key) => (key.kind === "entry" && key.shorthand ? key.keyAt : [])),
    taken: [...bindings, ...uses].map((each) => each.name),
    refusal:
      isComputed || queries.some(({ bindsMore }) => bindsMore)
        ? "some of the query's parameters are only known at run time"
        : isQuoted
          ? "it is also in quoted text"
          : undefined,
  };
}
