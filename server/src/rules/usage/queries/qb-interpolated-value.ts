import { builtText, type BuiltText } from "../../../flow/text";
import { nodesIn } from "../../../flow/tree";
import type { SourceChange } from "../../../model/change";
import type { Fix } from "../../../model/finding";
import { unusedName } from "../../../orm/code-names";
import { fragmentsOf, isSql, type Fragment } from "../../../orm/typeorm/usage/builders/fragments";
import { parametersIndexOf, queriesIn } from "../../../orm/typeorm/usage/builders/parameters";
import { readSql } from "../../../flow/sql";
import { ormCallsIn, type OrmCall } from "../../../orm/typeorm/usage/calls";
import type { UsageContext } from "../../../orm/usage";
import { offer, type UsageRule } from "../../rule";
import { examples } from "./example";
import { bindByPosition, pastedFinding, pastedInto, replace, valueOf, type Pasted } from "../../shared/pasted";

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
          return pasted.map((each) => pastedFinding(context, each, bindByName(context, fragment, each, taken)));
        }),
    ),
    ...ormCallsIn(context).flatMap((call) => {
      const built = call.method === "query" && call.args[0] ? builtText(context, call.args[0]) : undefined;
      // Other statements take no parameters.
      if (!built?.holes.size || !/^\s*(select|insert|update|delete|with)\b/i.test(built.text)) return [];
      const pasted = pastedInto(context, built, readSql(built.text));
      return pasted.map((each) => pastedFinding(context, each, bindInQuery(context, call, built, each)));
    }),
  ],
};

function bindByName(context: UsageContext, fragment: Fragment, pasted: Pasted, taken: string[]): Fix[] {
  const { step, node: root, built, sure } = fragment;
  const value = valueOf(context, built, pasted);
  if (!sure || value === undefined || !step.args.includes(root)) return [];
  const named = nodesIn(pasted.list ?? pasted.node).findLast(
    (each) => each.kind === "name" || (each.kind === "member" && each.parent?.kind !== "call"),
  );
  const wanted = (named && "name" in named && /^\w+$/.exec(named.name ?? "")?.[0]) || "value";
  const name = unusedName(wanted, (each) => taken.includes(each));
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

function bindInQuery(context: UsageContext, { call }: OrmCall, built: BuiltText, pasted: Pasted): Fix[] {
  const [dialect, ...others] = context.units.map(({ info }) => info.dialect);
  const isNumbered = dialect === "postgres";
  const differs = others.some((each) => each !== dialect && (isNumbered || !each || each === "postgres"));
  return !dialect || differs ? [] : bindByPosition(context, call, built, pasted, isNumbered);
}
