/** What a cursor is on within a builder's strings. */
import { contains, type Span } from "../../../model/span";
import { buildersIn, type Alias, type Builder } from "../../../orm/typeorm/usage/builders";
import { fragmentsOf, type Fragment } from "../../../orm/typeorm/usage/builders/fragments";
import { queriesIn, type Query } from "../../../orm/typeorm/usage/builders/parameters";
import { referencesIn, type Reference } from "../../../orm/typeorm/usage/builders/references";
import type { UsageContext } from "../../../orm/usage";
import { nameSpanOf } from "../shared";

export type Target =
  | { kind: "alias"; at: Span; builder: Builder; alias: Alias }
  | { kind: "parameter"; at: Span; query: Query; name: string }
  /** `length` counts the words of the path up to the cursor's. */
  | { kind: "property"; at: Span; reference: Reference; length: number };

export function fragmentAt(
  context: UsageContext,
  offset: number,
): { builder: Builder; fragment: Fragment; index: number } | undefined {
  for (const builder of buildersIn(context)) {
    for (const fragment of fragmentsOf(context, builder)) {
      const index = fragment.built.indexAt(offset);
      if (index !== undefined) return { builder, fragment, index };
    }
  }
  return undefined;
}

export function targetAt(context: UsageContext, cursor: Span): Target | undefined {
  const isHere = (at: Span | undefined): at is Span => at !== undefined && contains(at, cursor);
  for (const reference of referencesIn(context)) {
    const { builder, fragment, qualifier, alias, path } = reference;
    if (!alias) continue;
    for (const word of qualifier ? [qualifier, ...path] : path) {
      const at = fragment.built.spanOf(word.start, word.end);
      if (!isHere(at)) continue;
      if (word === qualifier) return { kind: "alias", at, builder, alias };
      return { kind: "property", at, reference, length: path.indexOf(word) + 1 };
    }
  }
  for (const builder of buildersIn(context)) {
    for (const alias of builder.aliases) {
      const at = nameSpanOf(alias.node);
      if (isHere(at)) return { kind: "alias", at, builder, alias };
    }
  }
  // A query comes after those that it takes in, and knows more.
  for (const query of queriesIn(context).toReversed()) {
    for (const { name, fragment, start, end } of query.uses) {
      const at = fragment.built.spanOf(start, end);
      if (isHere(at)) return { kind: "parameter", at, query, name };
    }
    for (const { name, key } of query.bindings) {
      // A shorthand is a variable too, which is the compiler's business.
      const at = key.kind === "entry" && key.shorthand ? undefined : nameSpanOf(key);
      if (isHere(at)) return { kind: "parameter", at, query, name };
    }
  }
  return undefined;
}
