/** Notes where the entities that a query gives are read beyond what it populated, and where they may be loaded. */
import { createTracer, type Held } from "../../../../flow/trace";
import { methodCallOn } from "../../../../flow/tree";
import type { Call, CodeNode } from "../../../../model/code";
import { isToMany, type RelationProperty } from "../../../../model/entity";
import type { Span } from "../../../../model/span";
import { flagOption } from "../../../../model/values";
import { scopeOf, scopeWithin } from "../../../lookup";
import type { Mapped, UsageContext } from "../../../usage";
import { isPrimary } from "../../schema/columns";
import { ormCallOf } from "../calls";
import { lookUp } from "../finds/lookup";
import { populates, type Load } from "./load";

/** An entity of the result, a reference to one, or a collection. */
interface Row {
  kind: "row";
  isCollection: boolean;
  /** The relations that lead to it, dotted. */
  path: string;
  /** The last of them. */
  relation?: RelationProperty;
  /** The entities on the way, the query's first and this one last. */
  holders: Mapped[];
  isLoaded: boolean;
}

export interface Read extends Pick<Row, "path" | "holders"> {
  relation: RelationProperty;
  node: CodeNode;
  at: Span;
  /** Otherwise it gives nothing, in silence. */
  throws: boolean;
  /** What is read of a reference. */
  member?: string;
}

export interface Trace {
  reads: Read[];
  /** The places where what is at or below a path may be loaded or set. */
  changes: { node: CodeNode; path: string }[];
}

const checksItems = /^(getItems|count|isEmpty|map|filter|find|exists|slice|indexBy|contains|getIdentifiers)$/;
const checksNothing = /^(toArray|toJSON|reduce)$/;
const keepsLoads = /^(persist|remove|flush|persistAndFlush|removeAndFlush|count|nativeUpdate|nativeDelete|loadCount)$/;

export function traceOf(context: UsageContext, load: Load): Trace {
  const trace: Trace = { reads: [], changes: [] };
  const tracer = createTracer<Row>(context.code, {
    member,
    method,
    iterated: (row, node) => (row.isCollection ? itemsOf(row, node, placeOf(node), true) : undefined),
    assigned: (row, name, node) => trace.changes.push({ node, path: below(row, name) }),
    escaped: ({ path }, node) => trace.changes.push({ node, path }),
    leavesAlone: (call) => keepsLoads.test(ormCallOf(context, call)?.method ?? ""),
  });

  function read(
    { path, relation, holders, isLoaded }: Row,
    how: Pick<Read, "node" | "at" | "throws" | "member">,
  ): void {
    if (!isLoaded && relation) trace.reads.push({ path, relation, holders, ...how });
  }

  function itemsOf(row: Row, node: CodeNode, at: Span, throws: boolean): Held<Row> {
    read(row, { node, at, throws });
    // What is in a collection that the query did not populate came from elsewhere.
    return { kind: "list", of: { ...row, isCollection: false, relation: row.isLoaded ? row.relation : undefined } };
  }

  function member(row: Row, name: string, node: CodeNode, at: Span): Held<Row> | undefined {
    if (name === "$") return row;
    if (row.isCollection) {
      if (name !== "length" && !/^\d+$/.test(name)) return undefined;
      const items = itemsOf(row, node, node.kind === "index" ? placeOf(node.of) : at, name === "length");
      return name === "length" || items.kind === "row" ? undefined : items.of;
    }
    const scope = scopeOf(row.holders.at(-1)!);
    const found = lookUp(scope, name);
    // A getter may do anything, but it cannot wait for a query.
    if (found.kind === "missing" || found.kind === "unknown") return undefined;
    const isKey = found.kind !== "embedded" && isPrimary(found.property) !== false;
    const isField = found.kind === "embedded" || found.property.member.kind === "field";
    if (!isKey && isField) read(row, { node, at, throws: false, member: name });
    if (found.kind !== "relation" || !row.isLoaded) return undefined;
    const { property: relation } = found;
    const target = scopeWithin(context, scope, found)?.mapped;
    if (!target || isOutOfReach(row, relation)) return void trace.changes.push({ node, path: below(row, name) });
    const path = below(row, name);
    const isLoaded = populates(load, path) || flagOption(relation.options, "eager") !== false;
    const holders = [...row.holders, target];
    return { kind: "row", isCollection: isToMany(relation), path, relation, holders, isLoaded };
  }

  function method(row: Row, call: Call, name: string): boolean {
    const at = call.callee.kind === "member" ? call.callee.nameAt : call.at;
    const { entity } = row.holders.at(-1)!;
    if (row.isCollection && name !== "get") {
      const isUnchecked = name === "getItems" && call.args.length > 0;
      if (isUnchecked || (!checksItems.test(name) && !checksNothing.test(name))) return false;
      const items = itemsOf(row, call, at, checksItems.test(name));
      if (name === "getItems") tracer.value(call, items);
      else if (!/^(count|isEmpty|contains|getIdentifiers|toArray|toJSON)$/.test(name))
        tracer.method(call, name === "exists" ? "some" : name, items);
      return true;
    }
    const isOwn = !row.isCollection && entity.members.some((each) => each.name === name);
    if (!row.relation || isOwn || !/^(get|unwrap|getEntity|getProperty)$/.test(name)) return false;
    if (name === "getEntity" || name === "getProperty") read(row, { node: call, at, throws: true });
    if (name !== "getProperty") tracer.value(call, row);
    return true;
  }

  const row: Row = { kind: "row", isCollection: false, path: "", holders: [load.mapped], isLoaded: true };
  const list: Held<Row> = { kind: "list", of: row };
  const given = { one: row, many: list, "many-and-count": { kind: "tuple", index: 0, of: list } } as const;
  tracer.value(load.call, { kind: "promise", of: given[load.gives] });
  return trace;
}

function below({ path }: Row, name: string): string {
  return path ? `${path}.${name}` : name;
}

function placeOf(node: CodeNode): Span {
  return node.kind === "member" && !methodCallOn(node) ? node.nameAt : node.at;
}

/** One that holds no entity, is filled by hand, or may lead back to an entity that the query has loaded. */
function isOutOfReach({ relation: from }: Row, { options, name, inverse, member }: RelationProperty): boolean {
  const leadsBack = from !== undefined && (from.inverse?.value === name || inverse?.value === from.name);
  const isSpecial = ["mapToPk", "targetKey", "accessor"].some((each) => options.entries.has(each));
  return leadsBack || isSpecial || options.rest !== undefined || member.kind !== "field";
}
