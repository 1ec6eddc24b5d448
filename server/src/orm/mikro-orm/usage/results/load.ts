/** The queries that give entities, with the relations that each populates. */
import { append, insertAt, stepBefore } from "../../../../flow/rewrite";
import type { Step } from "../../../../flow/fluent";
import { knownText } from "../../../../flow/text";
import { entryOf, hasHiddenKeys, wholeOf } from "../../../../flow/tree";
import type { Call, CodeNode, CodeOf } from "../../../../model/code";
import type { Changes } from "../../../spelling";
import type { Mapped, UsageContext } from "../../../usage";
import { buildersIn, joinMethod, type Alias, type Builder } from "../builders";
import type { OrmCall } from "../calls";
import { findsIn, type Find } from "../finds/finds";
import { literalOf } from "../finds/written";

export interface Load {
  call: Call;
  /** The call on the manager or the repository. */
  source: OrmCall;
  mapped: Mapped;
  gives: "one" | "many" | "many-and-count";
  /** Every path that it may populate. One that ends in `*` stands for all below it. */
  paths: string[];
  /** Has it populate one more. */
  populate(path: string): Changes;
}

const results: [RegExp, Load["gives"]][] = [
  [/^(findOne|findOneOrFail|getSingleResult)$/, "one"],
  [/^(find|findAll|getResult|getResultList)$/, "many"],
  [/^(find|getResult)AndCount$/, "many-and-count"],
];

function givenBy(method: string): Load["gives"] | undefined {
  return results.find(([methods]) => methods.test(method))?.[1];
}

/** Only those of which it is known what they populate. */
export function loadsIn(context: UsageContext): Load[] {
  return [
    ...findsIn(context).flatMap((find) => loadOfFind(context, find) ?? []),
    ...buildersIn(context).flatMap((each) => each.runs.flatMap((run) => loadOfBuilder(context, each, run) ?? [])),
  ];
}

export function populates({ paths }: Load, wanted: string): boolean {
  return paths.some((path) =>
    path.endsWith("*") ? wanted.startsWith(path.slice(0, -1)) : `${path}.`.startsWith(`${wanted}.`),
  );
}

function loadOfFind(context: UsageContext, find: Find): Load | undefined {
  const { call, mapped, method } = find;
  const gives = givenBy(method);
  const options = find.options && literalOf(find.options);
  if (!gives || !mapped || (options && (options.kind !== "object" || hasHiddenKeys(options)))) return undefined;
  const lists = ["populate", "fields"].flatMap((name) => (options && entryOf(options, name)?.value) ?? []);
  const paths = lists.flatMap((list) => pathsIn(context, literalOf(list)));
  return { call, source: find, mapped, gives, paths, populate: (path) => addToFind(context, find, options, path) };
}

function pathsIn(context: UsageContext, list: CodeNode): string[] {
  if (list.kind === "literal" && !list.value) return [];
  return (list.kind === "array" ? list.items : [list]).map((item) => {
    const path = knownText(context, item);
    return path === undefined || path.startsWith("$") ? "*" : path.replace(/:ref$/, "");
  });
}

function addToFind({ code }: UsageContext, find: Find, options: CodeOf<"object"> | undefined, path: string): Changes {
  const entry = ["populate: [", { literal: path }, "]"];
  if (!options) {
    const last = find.call.args.at(-1);
    if (find.args.length !== find.optionsIndex) return undefined;
    return [insertAt(code, last ? wholeOf(last).end : find.call.at.end - 1, last ? ", { " : "{ ", ...entry, " }")];
  }
  const given = entryOf(options, "populate");
  const list = given && literalOf(given.value);
  // What `fields` leaves out stays out.
  if (entryOf(options, "fields")) return undefined;
  if (!list) return append(code, options, [entry]);
  return list.kind === "array" ? append(code, list, [[{ literal: path }]]) : undefined;
}

function pathTo({ joined }: Alias): string {
  return joined ? [pathTo(joined.from), joined.relation.path].filter(Boolean).join(".") : "";
}

function loadOfBuilder(context: UsageContext, builder: Builder, run: Step): Load | undefined {
  const { main, aliases, steps, open, source } = builder;
  const gives = givenBy(run.method);
  const isPlain = ({ method, args }: Step): boolean =>
    method === "select" || method === "addSelect"
      ? ["*", `${main.name}.*`].includes(knownText(context, args[0]) ?? "")
      : method !== "populate";
  if (!gives || !main.mapped || open || !steps.every(isPlain)) return undefined;
  const joins = aliases.filter(({ step }) => step && joinMethod.test(step.method));
  if (joins.some(({ joined }) => !joined)) return undefined;
  const isSelected = ({ step }: Alias): boolean => !step || step.method.endsWith("AndSelect");

  function populate(path: string): Changes {
    const cut = path.lastIndexOf(".");
    const from = aliases.find((alias) => isSelected(alias) && pathTo(alias) === path.slice(0, Math.max(cut, 0)));
    const name = path.slice(cut + 1);
    const step = joins.find((alias) => pathTo(alias) === path)?.step;
    if (step) return step.args[3] ? undefined : [insertAt(context.code, step.methodAt.end, "AndSelect")];
    if (!from || aliases.some((alias) => alias.name === name) || (from.node && !from.name)) return undefined;
    const field = { literal: from.name ? `${from.name}.${name}` : name };
    return stepBefore(context.code, run.call, "leftJoinAndSelect(", field, ", ", { literal: name }, ")");
  }
  return { call: run.call, source, mapped: main.mapped, gives, paths: joins.filter(isSelected).map(pathTo), populate };
}
