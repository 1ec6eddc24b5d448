import { knownText } from "../../../flow/text";
import { isInside, nodesIn, textAt, throughVariables } from "../../../flow/tree";
import type { CodeNode } from "../../../model/code";
import type { Fix } from "../../../model/finding";
import type { Span } from "../../../model/span";
import { unusedName } from "../../../orm/code-names";
import type { Changes } from "../../../orm/spelling";
import type { Builder } from "../../../orm/typeorm/usage/builders";
import { queriesIn, type Binding, type Query, type Use } from "../../../orm/typeorm/usage/builders/parameters";
import type { UsageContext } from "../../../orm/usage";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { rewrite } from "./edits";
import { examples } from "./example";
import { isReadBetween, mayAllRun, repetitionOf } from "./step-order";

export const qbParameterReused: UsageRule = {
  id: "qb-parameter-reused",
  orm: "typeorm",
  summary: "Two parts of one query bind the same parameter to different values.",
  page: {
    explanation: `A query has one set of parameters, shared with its \`Brackets\` and subqueries. The last value is used everywhere, so
the rows are silently wrong. The same happens when a loop adds a condition with a fixed name in each round.

Binding the same value twice is fine, and so is setting a new value to run the query again.

Fix: give the second parameter a name of its own. In a loop, put the index into the name, or use \`IN (:...list)\`.`,
    ...examples(
      ['where("dog.birthYear >= :year", { year: 2015 })', 'andWhere("dog.birthYear < :year", { year: 2020 })'],
      ['where("dog.birthYear >= :from", { from: 2015 })', 'andWhere("dog.birthYear < :to", { to: 2020 })'],
    ),
  },
  check: (context) =>
    queriesIn(context).flatMap((query) =>
      query.bindings.flatMap((binding) => repeated(query, binding) ?? rebound(context, query, binding) ?? []),
    ),
};

const endOf = ({ step }: Pick<Binding, "step">): number => step.call.at.end;

function nameAt({ key }: Binding): Span {
  return key.kind === "entry" ? key.keyAt : key.at;
}

function ownerOf({ builders }: Query, { step }: Pick<Binding, "step">): Builder {
  return builders.find(({ steps }) => steps.includes(step))!;
}

/** Those that a binding is meant for: in its own step, or for `setParameter`, since the last binding of the name. */
function usesOf({ uses, bindings }: Query, binding: Binding): Use[] {
  const { name, step } = binding;
  const named = uses.filter((use) => use.name === name);
  if (!step.method.startsWith("setParameter")) return named.filter(({ fragment }) => fragment.step === step);
  const earlier = bindings.filter((other) => other.name === name && endOf(other) < endOf(binding));
  const since = Math.max(...earlier.map(endOf));
  return named.filter(({ fragment }) => since < endOf(fragment) && endOf(fragment) < endOf(binding));
}

function repeated(query: Query, binding: Binding): RuleFinding | undefined {
  const { step, name, value } = binding;
  const loop = repetitionOf(query.root, step);
  if (!loop || query.root !== ownerOf(query, binding)) return undefined;
  const steps = usesOf(query, binding).map(({ fragment }) => fragment.step);
  const isAdded = steps.some(({ method, call }) => /^(and|or)/.test(method) && isInside(call, loop));
  const varies = nodesIn(value).some(
    (node) => node.kind === "name" && node.variable && isInside(node.variable.declaration, loop),
  );
  // Under a condition, as in `if (key === "name")`, it may well be bound only once.
  const isEveryRound = !nodesIn(loop).some(
    (node) =>
      /^(if|switch|conditional)$/.test(node.kind) && isInside(step.call, node) && !isBothWays(query, node, name),
  );
  if (!isAdded || !varies || !isEveryRound) return undefined;
  return {
    severity: "warning",
    message: `Each round of the loop binds \`${name}\` anew, so all the conditions that it adds get the last value.`,
    at: nameAt(binding),
    fixes: [],
  };
}

function isBothWays({ bindings }: Query, fork: CodeNode, name: string): boolean {
  if (fork.kind !== "if" && fork.kind !== "conditional") return false;
  return [fork.then, fork.otherwise].every((side) =>
    bindings.some((each) => each.name === name && isInside(each.step.call, side)),
  );
}

function rebound(context: UsageContext, query: Query, second: Binding): RuleFinding | undefined {
  const first = query.bindings.findLast(
    (other) =>
      other.name === second.name &&
      endOf(other) < endOf(second) &&
      mayAllRun(context.code, [other.step, second.step]) &&
      !isReadBetween(query.root, other.step, second.step),
  );
  const uses = first ? usesOf(query, second) : [];
  if (!first || uses.length === 0 || !differ(context, first.value, second.value)) return undefined;
  const firstUses = usesOf(query, first);
  const isDiscarded = firstUses.every(({ fragment: { step } }) =>
    ownerOf(query, { step }).steps.some(
      (other) =>
        other.method === "where" &&
        other.group === step.group &&
        step.method.toLowerCase().endsWith("where") &&
        endOf({ step }) < endOf({ step: other }),
    ),
  );
  if (isDiscarded || (isSameTest(firstUses, uses) && !areConstants(context, first.value, second.value)))
    return undefined;
  return {
    severity: "warning",
    message: `\`${second.name}\` already has another value in this query. This one replaces it in both places.`,
    at: nameAt(second),
    related: [{ at: nameAt(first), message: "The value that is lost." }],
    fixes: rename(query, second, uses),
  };
}

function constantOf(context: UsageContext, node: CodeNode): string | undefined {
  const given = throughVariables(node);
  return given.kind === "literal" ? String(given.value) : knownText(context, given);
}

function areConstants(context: UsageContext, ...nodes: CodeNode[]): boolean {
  return nodes.every((node) => constantOf(context, node) !== undefined);
}

function differ(context: UsageContext, a: CodeNode, b: CodeNode): boolean {
  if (areConstants(context, a, b)) return constantOf(context, a) !== constantOf(context, b);
  return originOf(context, a) !== originOf(context, b);
}

/** An expression as text, with its variables replaced by where they come from. */
function originOf(context: UsageContext, node: CodeNode): string {
  const given = throughVariables(node);
  if (given.kind === "text" && given.holes.length === 1 && given.pieces.every(({ text }) => text === ""))
    return originOf(context, given.holes[0]!);
  if (given.kind === "member") return `${originOf(context, given.of)}.${given.name}`;
  const { declaration, path = [] } = (given.kind === "name" && given.variable) || {};
  const isPart = declaration?.kind === "declaration" && declaration.mode === "const" && path.length > 0;
  if (isPart && declaration.value && !isInside(given, declaration.value))
    return [originOf(context, declaration.value), ...path].join(".");
  return textAt(context.code, given.at).replace(/\s+/g, "");
}

/** `a.tenantId = :id` and `b.tenantId = :id` are likely to mean one value, however it is come by. */
function isSameTest(first: Use[], second: Use[]): boolean {
  const testOf = ({ fragment, start, name }: Use): string | undefined => {
    const column = /(\w+)["`]?\s*=\s*:$/.exec(fragment.built.text.slice(0, start))?.[1];
    return fragment.step.method !== "orWhere" && (column === name || column === "id") && name !== "id"
      ? name
      : undefined;
  };
  return [...first, ...second].every((use) => testOf(use) !== undefined);
}

function rename({ bindings, uses: all }: Query, { name, key, step }: Binding, uses: Use[]): Fix[] {
  const unused = unusedName(name, (other) => [...bindings, ...all].some((each) => each.name === other));
  const isOwn = isInside(key, step.call) && uses.every(({ fragment }) => isInside(fragment.node, fragment.step.call));
  const renamed: Changes =
    key.kind === "entry" && key.shorthand
      ? [{ kind: "replace", at: key.keyAt, code: `${unused}: ${name}` }]
      : [{ kind: "set-value", at: key.kind === "entry" ? key.keyAt : key.at, value: unused }];
  if (!isOwn || (key.kind === "entry" && key.computed) || uses.some(({ fragment }) => fragment.node.kind === "name"))
    return [];
  return offer(`Rename this one to ${unused}`, renamed, ...uses.map((use) => rewrite(use.fragment, use, unused)));
}
