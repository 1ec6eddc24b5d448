import { builtText, hole, type BuiltText } from "../../../flow/text";
import { isInside, nodesIn, textAt, wholeOf } from "../../../flow/tree";
import type { Expression, SourceChange } from "../../../model/change";
import type { CodeNode } from "../../../model/code";
import type { Fix } from "../../../model/finding";
import { contains } from "../../../model/span";
import type { Changes } from "../../../orm/spelling";
import { fragmentsOf, isSql, type Fragment } from "../../../orm/typeorm/usage/builders/fragments";
import { parametersIndexOf, queriesIn } from "../../../orm/typeorm/usage/builders/parameters";
import { readSql, type Sql } from "../../../orm/typeorm/usage/builders/sql";
import { ormCallsIn, type OrmCall } from "../../../orm/typeorm/usage/calls";
import type { UsageContext } from "../../../orm/usage";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { unusedName, type Stretch } from "./edits";
import { examples } from "./example";
import { isOutsideText, outsideListIn } from "./outside-values";

export const qbInterpolatedValue: UsageRule = {
  id: "qb-interpolated-value",
  orm: "typeorm",
  summary: "Text from outside is pasted into SQL as a value.",
  page: {
    explanation: `A quote in the value breaks the query, and whoever supplies it can inject SQL. This holds for a builder's strings and
for \`query()\`.

It is reported for a string that comes in by a parameter or a request, and stands in quotes or after a comparison.
Constants, numbers, enums, aliases and identifiers are exempt. So is what a function has checked or escaped, and what is
named like SQL, such as \`column\` or \`subQuery\`.

Fix: bind it as a parameter.`,
    ...examples(["where(`dog.name = '${name}'`)"], ['where("dog.name = :name", { name })'], "name: string"),
  },
  check: (context) => [
    ...queriesIn(context).flatMap(({ builders, bindings, uses }) =>
      builders
        .flatMap((builder) => fragmentsOf(context, builder).filter(isSql))
        .flatMap((fragment) => {
          const taken = [...bindings, ...uses].map(({ name }) => name);
          const pasted = pastedInto(context, fragment.built, fragment.sql);
          return pasted.map((each) => finding(context, each, bindByName(context, fragment, each, taken)));
        }),
    ),
    ...ormCallsIn(context).flatMap((call) => {
      const built = call.method === "query" && call.args[0] ? builtText(context, call.args[0]) : undefined;
      // Other statements take no parameters.
      if (!built?.holes.size || !/^\s*(select|insert|update|delete|with)\b/i.test(built.text)) return [];
      const pasted = pastedInto(context, built, readSql(built.text));
      return pasted.map((each) => finding(context, each, bindByPosition(context, call, built, each)));
    }),
  ],
};

/** The stretch is the whole SQL value, with any quotes. */
interface Pasted extends Stretch {
  node: CodeNode;
  /** Where the value is a list in `IN (…)`. */
  list?: CodeNode;
}

function pastedInto(context: UsageContext, { text, holes }: BuiltText, sql: Sql): Pasted[] {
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

function finding({ code }: UsageContext, { node, list }: Pasted, fixes: Fix[]): RuleFinding {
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
function valueOf({ code }: UsageContext, { text, holes }: BuiltText, pasted: Pasted): string | undefined {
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
function replace(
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

function bindByName(context: UsageContext, fragment: Fragment, pasted: Pasted, taken: string[]): Fix[] {
  const { step, node: root, built, sure } = fragment;
  const value = valueOf(context, built, pasted);
  if (!sure || value === undefined || !step.args.includes(root)) return [];
  const named = nodesIn(pasted.list ?? pasted.node).findLast(
    (each) => each.kind === "name" || (each.kind === "member" && each.parent?.kind !== "call"),
  );
  const name = unusedName((named && "name" in named && /^\w+$/.exec(named.name ?? "")?.[0]) || "value", taken);
  const index = parametersIndexOf(step);
  const { end, file } = step.call.at;
  const entries = { [name]: { kind: "verbatim", code: value } } as const;
  const binding: SourceChange =
    index === undefined
      ? { kind: "write", at: { file, start: end, end }, code: [".setParameter(", { literal: name }, `, ${value})`] }
      : { kind: "set-call-argument", on: step.call.at, path: [index], value: { kind: "object", entries } };
  return offer("Bind it as a parameter", replace(context, root, built, pasted, `:${pasted.list ? "..." : ""}${name}`), [
    binding,
  ]);
}

function bindByPosition(context: UsageContext, { call, args }: OrmCall, built: BuiltText, pasted: Pasted): Fix[] {
  const [root, given] = args;
  const [dialect, ...others] = context.units.map(({ info }) => info.dialect);
  const code = pasted.list ? undefined : valueOf(context, built, pasted);
  const isNumbered = dialect === "postgres";
  if (
    code === undefined ||
    !dialect ||
    others.some((each) => each !== dialect && (isNumbered || !each || each === "postgres"))
  )
    return [];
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
