/** Whether a transaction is open when a method is called, traced back across files. */
import { functionRunning, isOptionalPart } from "../../flow/order";
import { ancestorsOf, isInside } from "../../flow/tree";
import { isAtTop } from "../../flow/typings";
import type { CodeNode, FunctionNode } from "../../model/code";
import { refKey } from "../../model/facts";
import type { Span } from "../../model/span";
import { withoutNullish } from "../../model/typing";
import type { UsageContext } from "../usage";
import { ambientOf, slotOf, stateOf, type Ambient, type Slot } from "./ambient";

/** A method, or a function at the top of a module. */
export interface Routine {
  key: string;
  name: string;
  /** `OrderService.place` */
  label: string;
}

/** A call from code that surely runs in a transaction, or surely in none. */
export interface Entry {
  /** The callee's name in the call. */
  at: Span;
  state: "inside" | "outside";
  /** Why it is so, as a phrase. */
  because: string;
  wrapper?: { level?: string; levelSlot?: Slot; connection?: string };
  /** The caller, if it takes over the transaction of its own caller. */
  joiner?: Routine;
  isRoute?: boolean;
}

interface Site extends Partial<Entry> {
  at: Span;
  callee: string;
  isConditional: boolean;
}

const mostHops = 5;
const routeDecorators = /^(Get|Post|Put|Patch|Delete|All|Cron|Interval)$/;

export function routineOf(node: FunctionNode | undefined): Routine | undefined {
  if (!node?.name) return undefined;
  const { name, parent, at } = node;
  if (isAtTop(node)) return { key: refKey({ file: at.file, name }), name, label: name };
  if (parent?.kind !== "class" || !isAtTop(parent) || node.role !== "method") return undefined;
  const owner = parent.name ?? "default";
  return { key: `${refKey({ file: at.file, name: owner })}.${name}`, name, label: `${owner}.${name}` };
}

/** The calls that lead to a wrapped function, directly or through plain ones that always pass them on. */
export function entriesOf(context: UsageContext, ambient: Ambient): Entry[] {
  const { call, nameAt, connection, runsAtOnce, wrapped } = ambient;
  if (connection.value === undefined) return [];
  if (runsAtOnce) return entriesAt(context, call, nameAt, connection.value);
  const routine = routineOf(wrapped);
  return routine ? traceBack(context, routine, connection.value) : [];
}

/** The same for any node. `holder` is the function whose transaction it has, where that is not the one it runs in. */
export function entriesAt(
  context: UsageContext,
  node: CodeNode,
  at: Span,
  connection: string,
  holder?: FunctionNode,
): Entry[] {
  return traceBack(context, siteAt(context, node, at, "", holder), connection);
}

function traceBack(context: UsageContext, start: Routine | Site, connection: string): Entry[] {
  const seen = new Set<string>();

  function trace(sites: Site[], hops: number): Entry[] {
    return sites.flatMap((site): Entry[] => {
      const { state, joiner, wrapper, isRoute } = site;
      if (wrapper && wrapper.connection !== connection) return [];
      if (isRoute && context.wrappers.mayWrapRequests(context)) return [];
      const isPassedOn = joiner && hops < mostHops && (state !== undefined || !site.isConditional);
      const further = isPassedOn ? trace(callsOf(joiner), hops + 1) : [];
      if (!state) return further;
      // The level is that of the outermost transaction.
      const outer = further.find((each) => each.state === "inside");
      return [{ ...(site as Entry), wrapper: outer?.wrapper ?? wrapper }];
    });
  }
  function callsOf({ key, name }: Routine): Site[] {
    if (seen.has(key)) return [];
    seen.add(key);
    const sites = context.filesContaining(`${name}(`).flatMap((file) => context.ask(file, sitesIn) ?? []);
    return sites.filter(({ callee }) => callee === key);
  }
  return trace("key" in start ? callsOf(start) : [start], 0);
}

function sitesIn(context: UsageContext): Site[] {
  return context.code.nodes.flatMap((node) => {
    if (node.kind !== "call") return [];
    const type = withoutNullish(context.typeOf(node.callee));
    if (type.kind !== "function" || !type.origin) return [];
    const { ref, member } = type.origin;
    const at = node.callee.kind === "member" ? node.callee.nameAt : node.callee.at;
    return siteAt(context, node, at, refKey(ref) + (member ? `.${member}` : ""));
  });
}

function siteAt(context: UsageContext, call: CodeNode, at: Span, callee: string, holder = functionRunning(call)): Site {
  const way = [call, ...ancestorsOf(call)].filter((each) => !holder || (each !== holder && isInside(each, holder)));
  const isBranch = (node: CodeNode): boolean =>
    isOptionalPart(node) && !/^(function|loop|try)$/.test(node.parent!.kind);
  const site = { at, callee, isConditional: way.some((node) => isBranch(node) || followsEarlyReturn(node)) };
  if (!holder)
    return way.some(({ kind }) => kind === "class")
      ? site
      : { state: "outside", because: "this runs as its module loads", ...site };

  const routine = routineOf(holder);
  const who = routine ? `\`${routine.label}\`` : "this function";
  const ambient = ambientOf(context, holder);
  if (!ambient) {
    const decorators = decoratorsOf(context, holder);
    if (decorators.includes(undefined)) return site;
    if (!decorators.some((name) => routeDecorators.test(name!))) return { joiner: routine, ...site };
    return { state: "outside", because: `nothing opens one around ${who}`, isRoute: true, ...site };
  }
  const { propagation, connection } = ambient;
  const { opener, joiner: joining } = context.wrappers.enclosureOf(context, ambient);
  const joiner = routineOf(joining);
  if (propagation.value === "SUPPORTS") return { joiner, ...site };
  const wrapper = {
    levelSlot: opener && slotOf(opener, "isolationLevel"),
    level: opener?.level.value,
    connection: connection.value,
  };
  return { state: stateOf(ambient), because: `${who} is ${propagation.value}`, wrapper, joiner, ...site };
}

function followsEarlyReturn({ parent, at }: CodeNode): boolean {
  const returns = (node: CodeNode): boolean =>
    (node.kind === "block" ? node.statements.at(-1) : node)?.kind === "return";
  return (
    parent?.kind === "block" &&
    parent.statements.some((each) => each.at.end <= at.start && each.kind === "if" && returns(each.then))
  );
}

/** The name of one of Nest's decorators. Any other is undefined, since it may wrap what it is on. */
export function nestDecoratorName(context: UsageContext, decorator: CodeNode): string | undefined {
  const type = context.typeOf(decorator.kind === "call" ? decorator.callee : decorator);
  return type.kind === "export" && type.module.startsWith("@nestjs/") ? type.name : undefined;
}

function decoratorsOf(context: UsageContext, { decorators, parent }: FunctionNode): (string | undefined)[] {
  const all = [...decorators, ...(parent?.kind === "class" ? parent.decorators : [])];
  return all.map((decorator) => nestDecoratorName(context, decorator));
}
