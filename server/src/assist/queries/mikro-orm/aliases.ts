/** Where a builder's aliases are written, and renaming them. */
import { hole, isText } from "../../../flow/text";
import { ancestorsOf, isInside, nodesIn, throughVariables } from "../../../flow/tree";
import type { CodeNode } from "../../../model/code";
import { escapeRegExp } from "../../../model/names";
import { contains, type Span } from "../../../model/span";
import { aliasNamed, buildersIn, type Alias, type Builder } from "../../../orm/mikro-orm/usage/builders";
import { namesInQueries } from "../../../orm/mikro-orm/usage/finds/keys";
import type { UsageContext } from "../../../orm/usage";
import { distinctPlaces } from "../../navigation/places";
import { nameSpanOf, objectionTo, type LocalName } from "../shared";

export function aliasAt(context: UsageContext, cursor: Span): { at: Span; builder: Builder; alias: Alias } | undefined {
  const use = namesInQueries(context).aliases.find(
    ({ at, alias, isSpeltOut }) => alias && isSpeltOut && contains(at, cursor),
  );
  if (use) return { at: use.at, builder: use.builder, alias: use.alias! };
  for (const builder of buildersIn(context)) {
    for (const { node, name } of builder.aliases) {
      const at = nameSpanOf(node);
      if (at && name && contains(at, cursor)) return { at, builder, alias: aliasNamed(builder, name)! };
    }
  }
  return undefined;
}

export function localNameAt(context: UsageContext, cursor: Span): LocalName | undefined {
  const found = aliasAt(context, cursor);
  const name = found?.alias.name;
  if (!found || name === undefined) return undefined;
  const { builder } = found;
  const declared = builder.aliases.filter((alias) => alias.name === name).map(({ node }) => nameSpanOf(node));
  const declarations = declared.filter((at) => at !== undefined);
  const uses = namesInQueries(context).aliases.filter((use) => use.builder === builder && use.name === name);
  const places = distinctPlaces([...declarations, ...uses.map(({ at }) => at)]);
  const calls = [builder.source, ...builder.steps].map(({ call }) => call);
  const isShared =
    declared.includes(undefined) ||
    uses.some(({ at, isSpeltOut }) => !isSpeltOut || !calls.some((call) => contains(call.at, at)));
  const reason = isShared ? "its name comes from a constant" : reasonIn(context, builder, name, places);
  const refusal = reason && `The alias "${name}" cannot be renamed safely: ${reason}.`;
  const taken = builder.aliases.map((alias) => alias.name).filter((each) => each !== name);
  return {
    at: found.at,
    declarations,
    places,
    refusal,
    renameTo: (text) => refusal ?? objectionTo(text, taken) ?? places.map((at) => ({ at, text })),
  };
}

function reasonIn(context: UsageContext, builder: Builder, name: string, places: Span[]): string | undefined {
  if (builder.open) return "its builder goes to code that is not followed";
  const args = builder.steps.flatMap((step) => step.args);
  // A subquery may use the aliases of the query around it.
  const home = ancestorsOf(builder.source.call).findLast(({ kind }) => kind === "function") ?? context.code.root;
  const hasSubquery = buildersIn(context).some(({ open, source }) => open && isInside(source.call, home));
  const texts = namesInQueries(context).texts.filter(({ home }) => home.builder === builder);
  const isVague = ({ method, args: [first] }: Builder["steps"][number]): boolean =>
    first !== undefined && /where|having|order|select|group|join/i.test(method) && !isWrittenOut(first);
  if (hasSubquery || builder.steps.some(isVague) || texts.some(({ built }) => built.text.includes(hole)))
    return "a part of the query is only known at run time";
  const written = new RegExp(`(?<![\\w$.])${escapeRegExp(name)}(?=["\`]?\\.|__)`, "g");
  const isMissed = args.some(({ at: { file, start, end } }) =>
    [...context.code.text.slice(start, end).matchAll(written)].some(({ index }) => {
      const at = { file, start: start + index, end: start + index };
      const isCode = context.code.nodes.some(
        (node) => node.kind === "name" && node.at.start === at.start && args.some((each) => isInside(node, each)),
      );
      return !isCode && !places.some((place) => contains(place, at));
    }),
  );
  return isMissed ? "it is also in SQL that is not followed" : undefined;
}

function isWrittenOut(node: CodeNode): boolean {
  if (isText(node)) return true;
  const isHidden = (part: CodeNode): boolean =>
    part.kind === "spread" ||
    (part.kind === "array" && part.parent?.kind !== "entry" && !part.items.every(isWrittenOut));
  const isRaw = node.kind === "call" && node.args[0] !== undefined && throughVariables(node.args[0]).kind === "text";
  return isRaw || ((node.kind === "object" || node.kind === "array") && !nodesIn(node).some(isHidden));
}
