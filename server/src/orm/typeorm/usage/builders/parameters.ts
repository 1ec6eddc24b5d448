/** The parameters of a query: where its SQL uses them, and where they get their values. */
import { isText, knownText } from "../../../../flow/text";
import { hasHiddenKeys, nodesIn, throughVariables } from "../../../../flow/tree";
import type { CodeNode, CodeOf } from "../../../../model/code";
import { groupBy } from "../../../../model/groups";
import { withoutNullish } from "../../../../model/typing";
import type { UsageContext } from "../../../usage";
import type { Builder, Step } from "./builder";
import { callbackOf } from "./follow";
import { fragmentsOf, isSql, type Fragment } from "./fragments";
import { builderAt, buildersIn } from "./index";
import { conditionMethod, embeddingMethod, havingMethod, joinArgumentsOf } from "./methods";
import type { Placeholder } from "../../../../flow/sql";

export interface Binding {
  name: string;
  step: Step;
  value: CodeNode;
  /** An entry of an object, or the string that `setParameter` is given. */
  key: CodeNode;
}

export interface Use extends Placeholder {
  fragment: Fragment;
  /** The `getQuery()` call by which it comes in from a builder that has parameters of its own. */
  through?: { call: CodeNode; step: Step };
}

/** A builder with its subqueries, which share one set of parameters. */
export interface Query {
  root: Builder;
  /** With those whose SQL or parameters it takes in. */
  builders: Builder[];
  uses: Use[];
  bindings: Binding[];
  /** Whether it may bind more than is listed. */
  bindsMore: boolean;
}

export function queriesIn(context: UsageContext): Query[] {
  return context.once(listQueries);
}

function listQueries(context: UsageContext): Query[] {
  const rootOf = (builder: Builder): Builder => (builder.parent ? rootOf(builder.parent) : builder);
  const families = groupBy(buildersIn(context), rootOf);
  const queries = new Map<Builder, Query>();

  const subqueriesOf = (root: Builder | undefined): Builder[] =>
    root ? [...families.get(root)!.slice(1), ...subqueriesOf(root.clonedFrom)] : [];

  function queryOf(root: Builder): Query {
    if (queries.has(root)) return queries.get(root)!;
    const family = [root, ...subqueriesOf(root)];
    const bindsMore = family.some(({ open }) => open);
    const query: Query = { root, builders: [...family], uses: [], bindings: [], bindsMore };
    queries.set(root, query);
    const other = (builder: Builder | undefined): Query | undefined => {
      const found = builder && rootOf(builder) !== root ? queryOf(rootOf(builder)) : undefined;
      query.builders = [...new Set([...query.builders, ...(found?.builders ?? [])])];
      return found;
    };
    const adopt = (builder: Builder): void => {
      const found = other(builder);
      query.bindings.push(...(found?.bindings ?? []));
      query.bindsMore ||= found?.bindsMore ?? false;
    };
    for (const step of new Set(family.flatMap(({ steps }) => steps))) {
      const embedded = embeddingMethod.test(step.method) && step.args[0] && builderAt(context, step.args[0]);
      if (embedded) {
        adopt(embedded);
        query.uses.push(...(other(embedded)?.uses ?? []));
      }
      query.bindsMore ||= !embedded && mayBindUnseen(context, step);
      bind(context, query, step, adopt);
      for (const fragment of fragmentsOf(context, { steps: [step] }).filter(isSql)) {
        query.uses.push(...fragment.sql.placeholders.map((each) => ({ fragment, ...each })));
        for (const node of fragment.built.holes.values()) {
          const through = { call: throughVariables(node), step };
          const uses = other(builderAsked(context, node, "getQuery"))?.uses ?? [];
          query.uses.push(...uses.map((use) => ({ ...use, through })));
        }
      }
    }
    return query;
  }
  return [...families.keys()].map(queryOf);
}

/** The builder of which an expression is `builder.method()`. */
export function builderAsked(context: UsageContext, node: CodeNode, method: string): Builder | undefined {
  const call = throughVariables(node);
  const isAsked = call.kind === "call" && call.callee.kind === "member" && call.callee.name === method;
  return isAsked ? builderAt(context, (call.callee as CodeOf<"member">).of) : undefined;
}

/** The position of the argument that holds a step's parameters. */
export function parametersIndexOf(step: Step): number | undefined {
  if (step.method === "setParameters") return 0;
  if (conditionMethod.test(step.method) || havingMethod.test(step.method)) return 1;
  const join = joinArgumentsOf(step);
  return join && (join.mapsTo ? 4 : 3);
}

function bind(context: UsageContext, query: Query, step: Step, adopt: (builder: Builder) => void): void {
  function bindAll(node: CodeNode, depth: number): void {
    const given = throughVariables(node);
    const builder = builderAsked(context, node, "getParameters");
    if (builder) return adopt(builder);
    if (given.kind === "literal") return;
    if (given.kind !== "object" || depth > 8) return void (query.bindsMore = true);
    query.bindsMore ||= mayBeChanged(context, node);
    for (const entry of given.entries) {
      const name = entry.kind === "entry" ? (entry.key ?? knownText(context, entry.computed)) : undefined;
      if (name !== undefined) query.bindings.push({ name, step, value: entry.value, key: entry });
      else if (entry.kind === "spread") bindAll(entry.value, depth + 1);
      else query.bindsMore = true;
    }
  }
  const [key, value] = step.args;
  if (step.method === "setParameter" && key && value) {
    const name = knownText(context, key);
    if (name === undefined) query.bindsMore = true;
    else query.bindings.push({ name, step, value, key });
  }
  const given = step.args[parametersIndexOf(step) ?? -1];
  if (given) bindAll(given, 0);
}

/** Whether an object in a variable goes anywhere but to builders. */
function mayBeChanged(context: UsageContext, node: CodeNode): boolean {
  if (node.kind !== "name") return false;
  return !node.variable!.reads.every(({ parent }) => parent!.kind === "spread" || builderAt(context, parent!));
}

/** `Brackets` from elsewhere bind their own, and so does a `Raw` among conditions that are given as an object. */
function mayBindUnseen(context: UsageContext, { method, args: [first] }: Step): boolean {
  if (!first || isText(first)) return false;
  if (embeddingMethod.test(method)) return true;
  if (!conditionMethod.test(method) || callbackOf(context, first)) return false;
  if (first.kind === "object") {
    const isPlain = (node: CodeNode): boolean => !/^(unknown|package|export)/.test(context.typeOf(node).kind);
    return hasHiddenKeys(first) || !nodesIn(first).every((node) => node.kind !== "entry" || isPlain(node.value));
  }
  const type = withoutNullish(context.typeOf(first));
  return type.kind !== "keyword" || type.name !== "string";
}
