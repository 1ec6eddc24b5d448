import { ancestorsOf, nodesIn, textAt, throughVariables, wholeOf } from "../../../flow/tree";
import type { CodeNode } from "../../../model/code";
import { withoutNullish } from "../../../model/typing";
import { queriesIn, type Binding, type Query, type Use } from "../../../orm/typeorm/usage/builders/parameters";
import type { UsageContext } from "../../../orm/usage";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { placeOf, rewrite } from "./edits";
import { examples } from "./example";

export const qbListParameter: UsageRule = {
  id: "qb-list-parameter",
  orm: "typeorm",
  summary: "A list is bound without `IN (:...list)`, or may be empty there.",
  page: {
    explanation: `TypeORM spreads an array only into \`:...name\`, and adds no parentheses.

- \`IN (:ids)\` with an array fails in SQLite. PostgreSQL refuses it or matches nothing. MySQL's driver spreads it by itself.
- \`IN :...ids\` is a syntax error, and \`:...id\` throws on a value that is no array.
- An empty list gives \`IN ()\`, which only SQLite accepts. This is a hint, where the function never looks at the list.

Fixes: write \`(:...ids)\`, take the dots away, or let an empty list match nothing.`,
    ...examples(['where("dog.id IN (:ids)", { ids })'], ['where("dog.id IN (:...ids)", { ids })'], "ids: number[]"),
  },
  check: (context) =>
    queriesIn(context).flatMap((query) =>
      query.uses.flatMap((use) => (use.fragment.sure && !use.through && check(context, query, use)) || []),
    ),
};

function check(context: UsageContext, { bindings, root }: Query, use: Use): RuleFinding | undefined {
  const { fragment, name, spread, end } = use;
  const start = use.start - (spread ? ":...".length : ":".length);
  const { text } = fragment.built;
  const [, not, opening] = /\b(not\s+)?in\s*(\(\s*)?$/i.exec(text.slice(0, start)) ?? [];
  const isBare = /\bin\s*$/i.test(text.slice(0, start));
  const isAlone = opening !== undefined && /^\s*\)/.test(text.slice(end));
  if (!spread && !isBare && !isAlone) return undefined;

  const named = bindings.filter((each) => each.name === name);
  const own = named.filter(({ step }) => step === fragment.step);
  const values = own.length > 0 ? own : named;
  const types = values.map(({ value }) => withoutNullish(context.typeOf(value)));
  const isList = types.length > 0 && types.every(({ kind }) => kind === "array" || kind === "tuple");
  const isScalar =
    types.length > 0 && types.every((type) => type.kind === "keyword" && /^(string|number)$/.test(type.name));
  const dialects = (root.main?.mapped?.units ?? context.units).map(({ info }) => info.dialect);
  const at = placeOf(fragment, { start, end });
  const finding = (message: string, code: string): RuleFinding => ({
    severity: "error",
    message,
    at,
    fixes: offer(`Change to ${code}`, rewrite(fragment, { start, end }, code)),
  });

  if (isBare && (spread || isList))
    return finding("TypeORM puts no parentheses around a list, so the database refuses the query.", `(:...${name})`);
  if (spread && isScalar && !values.some(({ value }) => value.asserted))
    return finding(`\`:...\` takes an array, and \`${name}\` is none. TypeORM throws.`, `:${name}`);
  if (!spread && isList && dialects.every((dialect) => dialect === "sqlite" || dialect === "postgres"))
    return finding(
      `\`${name}\` is an array, and is sent as one value. The query fails or matches nothing.`,
      `:...${name}`,
    );
  const refusesEmpty = dialects.every((dialect) => dialect !== undefined && dialect !== "sqlite");
  if (!spread || !isAlone || !isList || !refusesEmpty || values.length > 1 || !mayBeEmpty(context, values[0]!)) return;
  const { value, key } = values[0]!;
  const list = textAt(context.code, wholeOf(value));
  const code = `${key.kind === "entry" && key.shorthand ? `${name}: ` : ""}${list}.length > 0 ? ${list} : [null]`;
  return {
    severity: "hint",
    message: `If \`${name}\` is empty, this becomes \`IN ()\`, which the database refuses.`,
    at,
    fixes: not ? [] : offer("Match nothing when it is empty", [{ kind: "replace", at: wholeOf(value), code }]),
  };
}

/** A list that the function is given, and passes on without a look at it. */
function mayBeEmpty({ code }: UsageContext, { value }: Binding): boolean {
  const given = throughVariables(value);
  const holder = ancestorsOf(value).findLast(({ kind }) => kind === "function");
  if (!holder || given.kind !== "name" || given.variable?.mode !== "parameter" || value.kind !== "name") return false;
  const written = textAt(code, value.at);
  const isTested = (node: CodeNode): boolean =>
    (node.kind === "if" || node.kind === "conditional") &&
    nodesIn(node.test).some((each) => each.kind === "name" && each.name === written && each.parent?.kind === "call");
  return !nodesIn(holder).some(
    (node) =>
      isTested(node) || (node.kind === "member" && node.name === "length" && textAt(code, node.of.at) === written),
  );
}
