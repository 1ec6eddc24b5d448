/** Notes what is done with the entities that a query gives. */
import { createTracer, type Held as HeldRows } from "../../../../flow/trace";
import type { Call, CodeNode } from "../../../../model/code";
import { isToMany, type Property, type RelationProperty } from "../../../../model/entity";
import type { Span } from "../../../../model/span";
import type { Mapped, UsageContext } from "../../../usage";
import { ormCallOf } from "../calls";
import { scopeOf, scopeWithin, type Scope } from "../../../lookup";
import { lookUp } from "../finds/lookup";
import { dotted, isLazy, type Load, type Wanted } from "./load";

/** An entity of the result, or an embedded of one. `holders` are the entities that lead to it. */
interface Row {
  kind: "row";
  scope: Scope;
  through: RelationProperty[];
  holders: Mapped[];
}

type Held = HeldRows<Row>;

export interface Read extends Wanted<Property> {
  /** The member, or the declaration with the pattern. */
  node: CodeNode;
  at: Span;
  holders: Mapped[];
}

/** A place where the property at `path` may be set. With `below`, it is anything within it. */
export interface Change {
  node: CodeNode;
  path: string;
  below: boolean;
}

export interface Trace {
  reads: Read[];
  changes: Change[];
  /** The reads of lazy relations that are taken for what they promise. */
  unawaited: Read[];
}

export function traceOf(context: UsageContext, load: Load): Trace {
  const trace: Trace = { reads: [], changes: [], unawaited: [] };
  const tracer = createTracer<Row>(context.code, {
    member,
    assigned: (row, name, node) => trace.changes.push({ node, path: pathWithin(row, name), below: false }),
    escaped: (row, node) => trace.changes.push({ node, path: pathWithin(row, "").replace(/\.$/, ""), below: true }),
    leavesAlone: (call) => loadsNothing(context, call),
  });

  function member(held: Row, name: string, node: CodeNode, at: Span): Held | undefined {
    const { scope, through, holders } = held;
    const found = lookUp(scope, name);
    if (found.kind === "embedded") return { ...held, scope: scopeWithin(context, scope, found)! };
    if (found.kind !== "column" && found.kind !== "relation") return undefined;
    const read = { node, at, property: found.property, through, holders, mapped: scope.mapped };
    trace.reads.push(read);
    const inner = scopeWithin(context, scope, found);
    if (found.kind === "column" || !inner) return undefined;
    const row: Row = {
      kind: "row",
      scope: inner,
      through: [...through, found.property],
      holders: [...holders, inner.mapped],
    };
    const related: Held = isToMany(found.property) ? { kind: "list", of: row } : row;
    const lazy = isLazy(found.property);
    const misused = (): void => void (trace.unawaited.includes(read) || trace.unawaited.push(read));
    return lazy ? { kind: "promise", of: related, misused } : lazy === false ? related : undefined;
  }

  const row: Row = { kind: "row", scope: scopeOf(load.mapped), through: [], holders: [load.mapped] };
  const list: Held = { kind: "list", of: row };
  const given = { one: row, many: list, "many-and-count": { kind: "tuple", index: 0, of: list } } as const;
  tracer.value(load.call, { kind: "promise", of: given[load.gives] });
  return trace;
}

/** One of TypeORM's own calls that leaves an entity's relations and columns as they are. */
function loadsNothing(context: UsageContext, call: Call): boolean {
  const method = ormCallOf(context, call)?.method;
  return method !== undefined && method !== "merge" && method !== "reload";
}

function pathWithin({ through, scope }: Row, name: string): string {
  return dotted([...through, { path: scope.prefix + name }]);
}
