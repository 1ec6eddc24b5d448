import { hole } from "../../../flow/text";
import { ancestorsOf, textAt } from "../../../flow/tree";
import type { CodeNode, CodeOf } from "../../../model/code";
import type { Fix } from "../../../model/finding";
import { parametersIndexOf, queriesIn, type Query, type Use } from "../../../orm/typeorm/usage/builders/parameters";
import type { UsageContext } from "../../../orm/usage";
import { nearest } from "../../nearest";
import { didYouMean, offer, type RuleFinding, type UsageRule } from "../../rule";
import { placeOf, rewrite } from "./edits";
import { examples } from "./example";

export const qbParameterMissing: UsageRule = {
  id: "qb-parameter-missing",
  orm: "typeorm",
  summary: "A query string has a `:parameter` that never gets a value.",
  page: {
    explanation: `The placeholder stays in the SQL, and the query fails. This includes the parameters of another builder whose
\`getQuery()\` is pasted in without its \`getParameters()\`.

Casts, comments and quoted text hold no parameters. Nothing is reported where the query may get values out of sight.

Fixes: change to a name that is bound and not used, bind the variable of the same name, or take over the other builder's
parameters.`,
    ...examples(['where("dog.name = :name")'], ['where("dog.name = :name", { name })'], "name: string"),
  },
  check: (context) => queriesIn(context).flatMap((query) => check(context, query)),
};

/** Those that TypeORM binds by itself. */
const builtIn = /^(orm_param_\d+|discriminatorColumnValues)$/;

function check(context: UsageContext, query: Query): RuleFinding[] {
  const { root, uses, bindings, bindsMore } = query;
  if (bindsMore || root.runs.length === 0) return [];
  const bound = new Set(bindings.map(({ name }) => name));
  const spare = [...bound].filter((name) => !uses.some((use) => use.name === name));
  return uses
    .filter(({ name, fragment }) => fragment.sure && !bound.has(name) && !name.includes(hole) && !builtIn.test(name))
    .map((use) => (use.through ? notTakenOver(context, use, use.through) : unbound(use, spare, query)));
}

function unbound(use: Use, spare: string[], { bindings }: Query): RuleFinding {
  const { name, fragment } = use;
  const { step } = fragment;
  const beside = spare.filter((each) => bindings.some((it) => it.name === each && it.step === step));
  const meant = [...new Set([...nearest(name, spare, String), ...beside])].slice(0, 3);
  return {
    severity: "error",
    message: `The parameter \`${name}\` never gets a value, so the query fails.${didYouMean(meant[0])}`,
    at: placeOf(fragment, use),
    subject: name,
    fixes: [
      ...meant.flatMap((each) => offer(`Change to ${each}`, rewrite(fragment, use, each))),
      ...(meant.length === 0 && isInScope(name, step.call) ? bindVariable(use) : []),
    ],
  };
}

function bindVariable({ name, fragment: { step } }: Use): Fix[] {
  const index = parametersIndexOf(step);
  const { end, file } = step.call.at;
  const at = { file, start: end, end };
  if (index === undefined)
    return offer(`Bind ${name}`, [{ kind: "write", at, code: [".setParameter(", { literal: name }, `, ${name})`] }]);
  const value = { kind: "object", entries: { [name]: { kind: "verbatim", code: name } } } as const;
  return offer(`Bind ${name}`, [{ kind: "set-call-argument", on: step.call.at, path: [index], value }]);
}

function isInScope(name: string, node: CodeNode): boolean {
  const declares = (each: CodeNode): boolean =>
    each.kind === "declarations"
      ? each.at.end <= node.at.start && each.list.some(declares)
      : each.kind === "declaration" && each.variables.some((variable) => variable.name === name);
  return ancestorsOf(node).some((scope) => {
    if (scope.kind === "function") return scope.parameters.some(declares);
    if (scope.kind === "loop") return scope.head.some(declares);
    return (scope.kind === "block" || scope.kind === "case") && scope.statements.some(declares);
  });
}

function notTakenOver({ code }: UsageContext, use: Use, { call, step }: NonNullable<Use["through"]>): RuleFinding {
  const { of: source, nameAt } = (call as CodeOf<"call">).callee as CodeOf<"member">;
  const { end, file } = step.call.at;
  const taking = `.setParameters(${textAt(code, source.at)}.getParameters())`;
  const isInSight = source.kind === "name" && !step.group && isInScope(source.name, step.call);
  return {
    severity: "error",
    message: `This SQL has the parameter \`${use.name}\`, which gets no value in the query that it is put into. That query fails.`,
    at: nameAt,
    related: [{ at: placeOf(use.fragment, use), message: "The parameter is used here." }],
    fixes: isInSight
      ? offer("Take over its parameters", [{ kind: "replace", at: { file, start: end, end }, code: taking }])
      : [],
  };
}
