import { isIdentifier } from "../../model/names";
import { keyText } from "../../flow/rewrite";
import { textAt } from "../../flow/tree";
import type { Entry } from "../../flow/written";
import type { SourceChange } from "../../model/change";
import type { Span } from "../../model/span";
import type { UsageContext } from "../../orm/usage";

/** The key of an entry, or without one, a part of a path in a string. */
interface Key {
  name: string;
  at: Span;
  entry?: Entry;
}

export function renameKey({ code }: UsageContext, { entry, at, name }: Key, to: string): SourceChange[] | undefined {
  if (entry) return [{ kind: "write", at, code: [keyText(to), ...(entry.shorthand ? [`: ${name}`] : [])] }];
  const isSpeltOut = textAt(code, at) === name && /["'`.]/.test(code.text[at.start - 1]!);
  return isSpeltOut && isIdentifier(to) ? [{ kind: "replace", at, code: to }] : undefined;
}
