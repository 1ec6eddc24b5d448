/** The changes that a function makes on a fork of its own, and that nothing ever writes. */
import { loopsAround, mayPrecede } from "../../../../flow/order";
import { isAssigned, onlyShows } from "../../../../flow/references";
import { ancestorsOf, around, entryOf, isInside, methodCallOn, variableGiven } from "../../../../flow/tree";
import type { CodeNode, CodeOf, Variable } from "../../../../model/code";
import { refKey } from "../../../../model/facts";
import type { Span } from "../../../../model/span";
import { flagOption } from "../../../../model/values";
import type { Mapped, UsageContext } from "../../../usage";
import { collectionChanges, makesBuilder, ormCallsIn, readingMethods, type OrmCall } from "../calls";
import { isConfigured } from "./databases";
import { forkAt, type Fork } from "./forks";
import { mayGive } from "./options";

export interface Change {
  node: CodeNode;
  at: Span;
  /** The method, or the property that is set. */
  name: string;
  mapped?: Mapped;
}

export interface Unflushed {
  fork: Fork;
  changes: Change[];
}

/** After `clear`, losing the changes is the point. `transactional` and `fork` take them over. */
const settling = /^(flush|\w+AndFlush|commit|rollback|transactional|clear|fork)$/;
const loading = /^(populate|refresh\w*|init|load\w*|matching)$/;

export function unflushedIn(context: UsageContext): Unflushed[] {
  return ormCallsIn(context).flatMap(({ method, call, args }) => {
    if (method !== "fork" || mayGive(args[0], "useContext", "flushMode")) return [];
    const fork = forkAt(context, call);
    const all = fork.escapes.length === 0 ? changesOn(context, fork) : [];
    const changes = all.filter((change) => !mayBeWritten(context, fork, change, all) && !endsInThrow(change.node));
    return changes.length > 0 ? [{ fork, changes }] : [];
  });
}

function mayBeWritten(context: UsageContext, { call: made, uses }: Fork, { node }: Change, all: Change[]): boolean {
  const follows = ({ call }: OrmCall): boolean =>
    [node, call].some((each) => around(each, "function") !== around(made, "function")) || mayPrecede(node, call);
  const comesRound = ({ call }: OrmCall): boolean => loopsAround(node, made).some((loop) => isInside(call, loop));
  if (uses.some((use) => settling.test(use.method) && (follows(use) || comesRound(use)))) return true;

  // A query first flushes everything, if a pending change is to the entity that it reads.
  const isAlways = context.units.some((unit) => isConfigured(unit, "flushMode"));
  const rootOf = (mapped?: Mapped): string | undefined => mapped && refKey(mapped.unit.rootOf(mapped.entity).ref);
  const changed = all.map(({ mapped }) => rootOf(mapped));
  const mayFlush = ({ mapped, args }: OrmCall): boolean =>
    isAlways ||
    !mapped ||
    changed.some((root) => root === undefined || root === rootOf(mapped)) ||
    args.some((each) => each.kind === "object" && (entryOf(each, "flushMode") ?? entryOf(each, "populate")));
  const scope = around(made, "function") ?? context.code.root;
  return (
    uses.some((use) => (readingMethods.has(use.method) || makesBuilder(use)) && follows(use) && mayFlush(use)) ||
    ormCallsIn(context).some(
      (each) => loading.test(each.method) && each.on !== "orm" && isInside(each.call, scope) && follows(each),
    )
  );
}

function endsInThrow(node: CodeNode): boolean {
  return around(node, "block")?.statements.at(-1)?.kind === "throw";
}

function changesOn(context: UsageContext, fork: Fork): Change[] {
  const changes = fork.uses.flatMap((use): Change[] => {
    const { call, method, methodAt, mapped } = use;
    const own = [{ node: call, at: methodAt, name: method, mapped }];
    if (method === "persist" || method === "remove") return own;
    if (method === "create") return persistsOnCreate(context, use) && staysWith(fork, call, mapped) ? own : [];
    if (!mapped || mayGive(use.args.at(-1)?.kind === "object" ? use.args.at(-1) : undefined, "disableIdentityMap"))
      return [];
    const rows = rowsFrom(use);
    return rows.every((row) => row.reads.every((read) => staysWith(fork, read, mapped)))
      ? rows.flatMap((row) => row.reads.flatMap((read) => changeThrough(fork, read, row, mapped) ?? []))
      : [];
  });
  return changes.sort((a, b) => a.node.at.end - b.node.at.end);
}

function persistsOnCreate({ filesContaining }: UsageContext, { args: [, options] }: OrmCall): boolean {
  const isDefault = !options || (options.kind === "object" && options.entries.every(isPartialEntry));
  return isDefault && filesContaining("persistOnCreate").length === 0;
}

function isPartialEntry(entry: CodeNode): boolean {
  return entry.kind === "entry" && entry.key === "partial";
}

/** The variables that hold what a read loads: one entity, or each in turn of a list that is only looped over. */
function rowsFrom({ call, method }: OrmCall): Variable[] {
  const result = call.parent?.kind === "await" ? call.parent : call;
  const variable = result.parent?.kind === "declaration" ? variableGiven(result) : undefined;
  if (variable && (variable.exported || variable.writes.length > 0)) return [];
  if (/^(findOne|findOneOrFail|getReference)$/.test(method)) return variable ? [variable] : [];
  if (method !== "find" && method !== "findAll") return [];
  const uses = (variable?.reads ?? [result]).filter(
    ({ parent }) => parent?.kind !== "member" || parent.name !== "length",
  );
  const rows = uses.map((use) => {
    const head = use.parent?.kind === "loop" && use.parent.over === use ? use.parent.head[0] : undefined;
    const each = methodCallOn(use);
    const callback = each?.callee.name === "forEach" && each.args[0]?.kind === "function" ? each.args[0] : undefined;
    const declaration = head?.kind === "declarations" ? head.list[0] : callback?.parameters[0];
    return declaration?.variables.find(({ path }) => path.length === 0);
  });
  return rows.every((row) => row !== undefined) ? rows : [];
}

/** Whether an entity goes nowhere from here, so that no other manager can be given it. */
function staysWith(fork: Fork, node: CodeNode, mapped: Mapped | undefined): boolean {
  const { parent } = node;
  switch (parent?.kind) {
    case "statement":
    case "if":
    case "unary":
      return true;
    case "member":
      return (
        !methodCallOn(node) && (isAssigned(parent) || !leadsToEntity(parent, mapped) || !!changeOfCollection(parent))
      );
    case "declaration": {
      const variable = variableGiven(node);
      return !!variable && !variable.exported && variable.reads.every((read) => staysWith(fork, read, mapped));
    }
    case "call":
      return (
        onlyShows(parent) ||
        fork.uses.some(({ call, method }) => call === parent && /^(persist|remove|assign)$/.test(method))
      );
    case "entry":
      return fork.uses.some(({ method, args }) => method === "create" && args[0] === parent.parent);
    default:
      return false;
  }
}

function leadsToEntity({ name }: CodeOf<"member">, mapped: Mapped | undefined): boolean {
  return !mapped || mapped.entity.properties.some(({ path, kind }) => path === name && kind === "relation");
}

function changeOfCollection(member: CodeNode): CodeNode | undefined {
  const call = methodCallOn(member);
  return call && collectionChanges.has(call.callee.name) ? call : undefined;
}

function changeThrough(fork: Fork, read: CodeNode, row: Variable, mapped: Mapped): Change | undefined {
  const { parent } = read;
  const assigning = fork.uses.find(({ method, args }) => method === "assign" && args[0] === read);
  if (assigning) return { node: assigning.call, at: assigning.methodAt, name: "assign", mapped };
  if (parent?.kind !== "member") return undefined;
  const property = mapped.entity.properties.find(({ path }) => path === parent.name);
  if (!property || flagOption(property.options, "persist", true) !== true) return undefined;
  const node = isAssigned(parent)
    ? ancestorsOf(parent).find(({ kind }) => kind === "assign")
    : property.kind === "relation" && changeOfCollection(parent);
  // A value that is read back may have been put there for that alone.
  const isReadBack = row.reads.some(
    ({ parent: other }) =>
      node &&
      other?.kind === "member" &&
      other.name === parent.name &&
      other.at.start >= node.at.end &&
      !isAssigned(other) &&
      !changeOfCollection(other),
  );
  return node && !isReadBack ? { node, at: parent.nameAt, name: parent.name, mapped } : undefined;
}
