/** Values that are pasted into SQL, and how to bind them, in any ORM. */
import type { Sql } from "../../flow/sql";
import { hole, type BuiltText } from "../../flow/text";
import { isInside, nodesIn, textAt, wholeOf } from "../../flow/tree";
import type { Expression, SourceChange } from "../../model/change";
import type { Call, CodeNode } from "../../model/code";
import type { Fix } from "../../model/finding";
import { contains } from "../../model/span";
import type { Changes } from "../../orm/spelling";
import type { UsageContext } from "../../orm/usage";
import { offer, type RuleFinding } from "../rule";
import { isOutsideText, outsideListIn } from "./outside-values";

type Stretch = { start: number; end: number };

/** The stretch is the whole SQL value, with any quotes. */
export interface Pasted extends Stretch {
  node: CodeNode;
  /** Where the value is a list in `IN (…)`. */
  list?: CodeNode;
}

export function pastedInto(context: UsageContext, { text, holes }: BuiltText, sql: Sql): Pasted[] {
  const found = new Map<number, Pasted>();
  for (const [index, node] of holes) {
    const holds = ({ start, end }: Stretch): boolean => start <= index && index < end;
    const quoted = sql.strings.find(holds);
    const { start, end } = quoted ?? { start: index, end: index + 1 };
    const [lead, rest] = [text.slice(0, start), text.slice(end)];
    const isListed = /\bin\s*\(\s*$/i.test(lead) && /^\s*\)/.test(rest);
    const isCompared = /(?<![-#>])(?:[=<>]|\bi?like)\s*$/i.test(lead) && /^($|[\s),;])/.test(rest);
    if (found.has(start) || sql.comments.some(holds) || !(quoted || isCompared || isListed)) continue;
    const list = isListed ? outsideListIn(context, node) : undefined;
    if (list || ((quoted || isCompared) && isOutsideText(context, node))) found.set(start, { start, end, node, list });
  }
  return [...found.values()];
}

export function pastedFinding({ code }: UsageContext, { node, list }: Pasted, fixes: Fix[]): RuleFinding {
  const shown = textAt(code, (list ?? node).at);
  const what = /^[^`\n]{1,40}$/.test(shown) ? `\`${shown}\`` : "This value";
  return {
    severity: "warning",
    message: `${what} is pasted into the SQL. A quote in it breaks the query, and whoever supplies it can inject SQL.`,
    at: node.at,
    fixes,
  };
}

/** The code of what the SQL value comes to. */
export function valueOf({ code }: UsageContext, { text, holes }: BuiltText, pasted: Pasted): string | undefined {
  const { start, end, node, list } = pasted;
  const inner = text[start] === "'" ? text.slice(start + 1, end - 1) : text.slice(start, end);
  if (list || inner === hole) return textAt(code, (list ?? node).at);
  // An interval or a JSON path cannot be a parameter in every database, and other text may have escapes.
  if (!new RegExp(`^[%${hole}]+$`).test(inner)) return undefined;
  const parts = inner.split("").map((each, index) => {
    const part = holes.get(start + 1 + index);
    return part ? `\${${textAt(code, part.at)}}` : each;
  });
  return `\`${parts.join("")}\``;
}

/** Puts a placeholder where the value is written, in a template or in a sum of strings. */
export function replace(
  { code }: UsageContext,
  root: CodeNode,
  built: BuiltText,
  pasted: Pasted,
  placeholder: string,
): Changes {
  const { start, end, node } = pasted;
  const isTyped = /\b(interval|date|time|timestamp|e|n|x|b)\s*$/i.test(built.text.slice(0, start));
  const strings = nodesIn(root).filter((each) => each.kind === "text" && !isInside(each, node));
  const stringAt = (index: number): [offset: number, string: CodeNode] | undefined => {
    const at = built.spanOf(index, index);
    const string = at && strings.find((each) => contains(each.at, at));
    return string && [at.start, string];
  };
  const [from, to] = [stringAt(start), stringAt(end)];
  const isLast = end === built.text.length && root.kind === "binary" && root.right === node;
  if (isTyped || !from || !isInside(node, root) || (!to && !isLast)) return undefined;
  const quoteOf = (string: CodeNode): string => code.text[string.at.start]!;
  const isPlainSum = (string: CodeNode): boolean =>
    string === root || (string.parent?.kind === "binary" && !string.parent.outerAt);
  if (to && to[1] !== from[1] && (quoteOf(to[1]) !== quoteOf(from[1]) || ![from[1], to[1]].every(isPlainSum))) return;
  const at = { file: code.file, start: from[0], end: to?.[0] ?? wholeOf(node).end };
  return [{ kind: "replace", at, code: placeholder + (to ? "" : quoteOf(from[1])) }];
}

/** For a call that takes SQL and a list of values. The placeholders are `?`, or with `isNumbered` like `$1`. */
export function bindByPosition(
  context: UsageContext,
  call: Call,
  built: BuiltText,
  pasted: Pasted,
  isNumbered: boolean,
): Fix[] {
  const [root, given] = call.args;
  const code = pasted.list ? undefined : valueOf(context, built, pasted);
  if (code === undefined) return [];
  const items = given?.kind === "array" ? given.items : given ? undefined : [];
  if (!items || items.some(({ kind }) => kind === "spread")) return [];
  const value: Expression = { kind: "verbatim", code };
  const before = built.text.slice(0, pasted.start).replace(/'[^']*'/g, "");
  const next = isNumbered ? undefined : items[before.split("?").length - 1];
  const on = call.at;
  const binding: SourceChange = next
    ? { kind: "replace", at: { ...wholeOf(next), end: wholeOf(next).start }, code: `${code}, ` }
    : given
      ? { kind: "set-call-argument", on, path: [1, items.length], value }
      : { kind: "set-call-argument", on, path: [1], value: { kind: "array", items: [value] } };
  const placeholder = isNumbered ? `$${items.length + 1}` : "?";
  return offer("Bind it as a parameter", replace(context, root!, built, pasted, placeholder), [binding]);
}
