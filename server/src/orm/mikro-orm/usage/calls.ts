/** The calls in a file that surely reach one of MikroORM's own methods. */
import type { Call, CodeNode } from "../../../model/code";
import { isToMany } from "../../../model/entity";
import type { Span } from "../../../model/span";
import { withoutNullish } from "../../../model/typing";
import { flagOption } from "../../../model/values";
import type { Mapped, UsageContext } from "../../usage";
import { entityNamed, entityOf, mappedAs, mappedAt, relationRead } from "./entities";
import { entityTypeOf, handleOf, heldIn, type Handle } from "./library";

export interface OrmCall {
  call: Call;
  /** What the method is called on, as written. */
  receiver: CodeNode;
  on: Handle;
  method: string;
  methodAt: Span;
  /** Without the entity's class, schema or name, which a manager is given first. */
  args: CodeNode[];
  /** That first argument. */
  target?: CodeNode;
  /** Undefined where it is not known. For a collection or a reference it is the entity that it holds. */
  mapped?: Mapped;
}

export const readingMethods = new Set([
  ...["find", "findAll", "findAndCount", "findByCursor", "findOne", "findOneOrFail", "stream", "count", "countBy"],
]);

/** Those that write at once. */
export const writingMethods = new Set([
  ...["flush", "persistAndFlush", "removeAndFlush"],
  ...["insert", "insertMany", "nativeUpdate", "nativeDelete", "upsert", "upsertMany"],
]);

/** Those with which a builder runs its query. */
export const runningMethods = new Set([
  ...["execute", "getResult", "getResultList", "getSingleResult", "getCount", "getResultAndCount", "stream"],
]);

export const collectionChanges = new Set(["add", "remove", "removeAll", "set"]);

export const listedMethods = new Set([
  ...readingMethods,
  ...writingMethods,
  ...runningMethods,
  ...collectionChanges,
  ...["persist", "create", "assign", "merge", "getReference", "populate", "refresh", "refreshOrFail", "clear"],
  ...["fork", "transactional", "begin", "commit", "rollback", "lock"],
  ...["createQueryBuilder", "qb", "getRepository", "repo"],
  ...["init", "load", "loadOrFail", "loadItems", "loadCount", "loadProperty", "matching"],
]);

const takesTarget = /^(find\w*|count\w*|stream|native\w+|create(QueryBuilder)?|qb|map|getRe(ference|pository)|repo)$/;
/** Whose first argument may be the entity itself, with no target before it. */
const takesInstances = /^(persist\w*|remove\w*|assign|populate|refresh\w*|lock)$/;
const takesEither = /^((insert|upsert)(Many)?|merge|clone)$/;

/** The calls that read, write or begin something, in the order that they run. A builder's own steps are left out. */
export function ormCallsIn(context: UsageContext): OrmCall[] {
  return context.once(listCalls);
}

function listCalls(context: UsageContext): OrmCall[] {
  return context.code.nodes.flatMap((node) => {
    const isListed = node.kind === "call" && node.callee.kind === "member" && listedMethods.has(node.callee.name);
    const found = isListed ? ormCallOf(context, node) : undefined;
    return found && (found.on !== "builder" || runningMethods.has(found.method)) ? [found] : [];
  });
}

export function ormCallOf(context: UsageContext, call: CodeNode): OrmCall | undefined {
  if (call.kind !== "call" || call.callee.kind !== "member") return undefined;
  const { name: method, nameAt: methodAt, of: receiver } = call.callee;
  const written = { call, receiver, method, methodAt, args: call.args };
  const callee = withoutNullish(context.typeOf(call.callee));
  if (callee.kind === "unknown") return onUntypedManager(context, written) ?? onUntypedRelation(context, written);
  const on = callee.kind === "package-member" ? handleOf(callee) : undefined;
  if (callee.kind !== "package-member" || !on) return undefined;
  const found = { ...written, on };
  if (on !== "manager") {
    const typed = mappedAs(context, entityTypeOf(callee, []));
    // `getRepository<DogLike>("Dog")`
    const isGot = !typed && on === "repository" && receiver.kind === "call";
    return { ...found, mapped: isGot ? ormCallOf(context, receiver)?.mapped : typed };
  }
  const [first, ...rest] = call.args;
  if (!first) return found;
  const isEither = takesEither.test(method);
  if (takesTarget.test(method) || (isEither && rest.length > 0 && namesEntity(context, first)))
    return { ...found, mapped: entityNamed(context, first), target: first, args: rest };
  if (!isEither && !takesInstances.test(method)) return found;
  return { ...found, mapped: mappedAs(context, heldIn(context.typeOf(first))) ?? entityOf(context, first) };
}

export function makesBuilder({ method }: Pick<OrmCall, "method">): boolean {
  return method === "createQueryBuilder" || method === "qb";
}

export function makesRepository({ method }: Pick<OrmCall, "method">): boolean {
  return method === "getRepository" || method === "repo";
}

function namesEntity(context: UsageContext, node: CodeNode): boolean {
  return node.kind === "text" || context.typeOf(node).kind === "class" || entityNamed(context, node) !== undefined;
}

/** A container gives its manager no type, but nothing else by that name is given one of MikroORM's entities. */
function onUntypedManager(context: UsageContext, written: Omit<OrmCall, "on">): OrmCall | undefined {
  const {
    receiver,
    method,
    args: [target, ...args],
  } = written;
  const isNamed =
    (receiver.kind === "name" || receiver.kind === "member") && /^(em|entityManager)$/.test(receiver.name);
  const ref = isNamed && target && takesTarget.test(method) ? context.declarationOf(target) : undefined;
  const mapped = ref && mappedAt(context, ref);
  return mapped && { ...written, on: "manager", mapped, target, args };
}

/** A schema's rows have no declared members, so only the mapping says what a relation holds. */
function onUntypedRelation(context: UsageContext, written: Omit<OrmCall, "on">): OrmCall | undefined {
  const read =
    context.typeOf(written.receiver).kind === "unknown" ? relationRead(context, written.receiver) : undefined;
  if (!read) return undefined;
  if (isToMany(read.relation)) return { ...written, on: "collection", mapped: read.target };
  const isWrapped = flagOption(read.relation.options, "ref") === true;
  return isWrapped ? { ...written, on: "reference", mapped: read.target } : undefined;
}
