/** What a file's code reads of relations that its queries did not populate. */
import { mayPrecede } from "../../../../flow/order";
import { mayComeBetween } from "../../../../flow/results";
import { ancestorsOf, around, isInside, nodesIn, textAt, throughVariables } from "../../../../flow/tree";
import type { CodeNode } from "../../../../model/code";
import { isToMany, relationsOf, type Entity, type RelationProperty } from "../../../../model/entity";
import { sameRef } from "../../../../model/facts";
import { escapeRegExp } from "../../../../model/names";
import { flagOption } from "../../../../model/values";
import { targetEntity } from "../../../entities";
import { tableMatesOf } from "../../../lookup";
import type { Mapped, UsageContext } from "../../../usage";
import { ormCallOf, runningMethods } from "../calls";
import { loadsIn, populates, type Load } from "./load";
import { traceOf, type Read } from "./trace";

/**
 * How sure it is that the identity map has not loaded it already. A `fresh` fork has run nothing else. With a `shared`
 * manager only the callers may have, and with a `busy` one the function itself has waited for something else.
 */
export type Manager = "fresh" | "shared" | "busy";

export interface UnpopulatedRead extends Read {
  load: Load;
  manager: Manager;
}

/** The first read of each relation that a result lacks. */
export function unpopulatedReadsIn(context: UsageContext): UnpopulatedRead[] {
  return loadsIn(context).flatMap((load) => {
    const { reads, changes } = traceOf(context, load);
    const found = new Map<string, UnpopulatedRead>();
    for (const read of reads.toSorted((a, b) => a.at.start - b.at.start)) {
      const isChanged = changes.some(
        ({ node, path }) =>
          (path === "" || `${read.path}.`.startsWith(`${path}.`) || path === `${read.path}.${read.member}`) &&
          mayComeBetween(node, load.call, read.node),
      );
      if (found.has(read.path) || isChanged || isExpected(read.node) || mayLoadToo(load, read)) continue;
      if (read.holders.some(hasLoadHook) || context.once(hasLoadingSubscriber)) continue;
      const manager = managerOf(context, load, read);
      if (manager) found.set(read.path, { ...read, load, manager });
    }
    return [...found.values()];
  });
}

/** A test may well make sure that something is not loaded. */
function isExpected(node: CodeNode): boolean {
  return ancestorsOf(node).some((each) => {
    const callee = each.kind === "call" ? each.callee : undefined;
    const root = callee?.kind === "member" ? callee.of : callee;
    return root?.kind === "name" && /^(expect|assert)$/.test(root.name);
  });
}

/** Whether the query may reach the same row, or fill the same collection, in another way. */
function mayLoadToo(load: Load, { relation, holders }: Read): boolean {
  const [holder, target] = holders.slice(-2) as [Mapped, Mapped];
  const kin = tableMatesOf(isToMany(relation) ? holder : target);
  const isKin = ({ ref }: Entity): boolean => kin.some((each) => sameRef(each.ref, ref));
  const seen = new Set<RelationProperty>();
  function reaches(entity: Entity, prefix: string): boolean {
    return relationsOf(entity).some((each) => {
      const isLoaded = populates(load, prefix + each.path) || flagOption(each.options, "eager") !== false;
      const next = isLoaded && !seen.has(each) ? targetEntity(each, holder.unit) : undefined;
      if (!next) return false;
      seen.add(each);
      const isIt = isToMany(relation) ? each.name === relation.name && isKin(entity) : isKin(next);
      return isIt || reaches(next, `${prefix}${each.path}.`);
    });
  }
  const isAmongRows = !isToMany(relation) && isKin(load.mapped.entity) && (load.gives !== "one" || holders.length > 2);
  return isAmongRows || reaches(load.mapped.entity, "");
}

function hasLoadHook({ entity }: Mapped): boolean {
  const isHook = ({ name }: { name: string }): boolean => name === "OnLoad" || name === "OnInit";
  return entity.options.entries.has("hooks") || entity.members.some(({ decorators }) => decorators.some(isHook));
}

function hasLoadingSubscriber(context: UsageContext): boolean {
  return context.filesContaining("onLoad").some((file) => context.ask(file, loadsOnLoad));
}

function loadsOnLoad({ code }: UsageContext): boolean {
  const isSubscriber = /\bEventSubscriber\b|\baddHook\(/.test(code.text);
  return isSubscriber && /\.(populate|init|load|loadItems|loadOrFail)\(/.test(code.text);
}

/** Undefined where the function has loaded such an entity itself. */
function managerOf(context: UsageContext, load: Load, { node, relation, holders }: Read): Manager | undefined {
  const home = ancestorsOf(load.call).findLast(({ kind }) => kind === "function") ?? context.code.root;
  const comesFirst = (other: CodeNode): boolean =>
    !isInside(load.call, other) && (mayPrecede(other, load.call) || mayComeBetween(other, load.call, node));
  const waits = nodesIn(home).flatMap((each) => (each.kind === "await" && each.value !== load.call ? each : []));
  const earlier = nodesIn(home).filter((each) => each.kind === "call" && each !== load.source.call && comesFirst(each));
  if (isFreshFork(context, load, comesFirst)) return "fresh";
  const calls = earlier
    .flatMap((each) => ormCallOf(context, each) ?? [])
    .filter(({ on, method }) => on !== "builder" || runningMethods.has(method));
  const kin = tableMatesOf(holders.at(-1)!);
  const names = new RegExp(`["'.]${escapeRegExp(relation.name)}\\b|["']\\*["']`);
  const isLoaded = calls.some(
    ({ call, mapped }) =>
      names.test(textAt(context.code, call.at)) ||
      (!isToMany(relation) && mapped !== undefined && kin.some(({ ref }) => sameRef(ref, mapped.entity.ref))),
  );
  if (isLoaded) return undefined;
  const isForeign = (wait: CodeNode & { kind: "await" }): boolean =>
    comesFirst(wait) && !calls.some(({ call }) => call === wait.value);
  return waits.some(isForeign) ? "busy" : "shared";
}

function isFreshFork(context: UsageContext, load: Load, comesFirst: (node: CodeNode) => boolean): boolean {
  const { on, receiver: written } = load.source;
  const getter = on === "repository" ? ormCallOf(context, written) : undefined;
  const receiver = getter?.receiver ?? written;
  const variable = receiver.kind === "name" ? receiver.variable : undefined;
  const made = variable?.declaration.kind === "declaration" ? variable.declaration.value : receiver;
  const fork = made && made === throughVariables(receiver) ? ormCallOf(context, made) : undefined;
  if (fork?.method !== "fork" || around(fork.call, "function") !== around(load.call, "function")) return false;
  const mayKeep = fork.args.some(
    (each) => each.kind !== "object" || /clear|\.\.\./.test(textAt(context.code, each.at)),
  );
  return !mayKeep && !variable?.reads.some((read) => read !== receiver && comesFirst(read));
}
