/** The calls in a file that surely reach one of TypeORM's own methods. */
import { knownText } from "../../../flow/text";
import type { Call, CodeNode } from "../../../model/code";
import type { Span } from "../../../model/span";
import { withoutNullish, type Type } from "../../../model/typing";
import type { Mapped, UsageContext } from "../../usage";
import { entityTypeOf, handleOf, type Handle } from "./library";

export interface OrmCall {
  call: Call;
  /** What the method is called on, as written. */
  receiver: CodeNode;
  on: Handle;
  method: string;
  methodAt: Span;
  /** Without the entity that a manager or data source is given first. */
  args: CodeNode[];
  /** That first argument. */
  target?: CodeNode;
  /** Undefined where it is not known. For a builder it is only what the type says. */
  mapped?: Mapped;
}

export const readingMethods = new Set([
  ...["find", "findBy", "findByIds", "findAndCount", "findAndCountBy"],
  ...["findOne", "findOneBy", "findOneById", "findOneOrFail", "findOneByOrFail"],
  ...["count", "countBy", "exist", "exists", "existsBy", "sum", "average", "minimum", "maximum"],
]);

export const writingMethods = new Set([
  ...["save", "insert", "update", "updateAll", "upsert", "increment", "decrement"],
  ...["delete", "deleteAll", "remove", "softRemove", "softDelete", "restore", "recover", "clear"],
]);

/** Those with which a builder runs its query. */
export const runningMethods = new Set([
  ...["execute", "getOne", "getOneOrFail", "getMany", "getManyAndCount", "stream"],
  ...["getRawOne", "getRawMany", "getRawAndEntities", "getCount", "getExists"],
]);

export const listedMethods = new Set([
  ...readingMethods,
  ...writingMethods,
  ...runningMethods,
  ...["create", "merge", "preload", "reload", "query", "createQueryBuilder", "createQueryRunner"],
  ...["transaction", "startTransaction", "commitTransaction", "rollbackTransaction", "connect", "release"],
]);

/** Whose first argument may be the entity itself, with no target before it. */
const takesInstances = /^(save|remove|softRemove|recover)$/;

/** The calls that read, write or begin something, in the order that they run. A builder's own steps are left out. */
export function ormCallsIn(context: UsageContext): OrmCall[] {
  return context.once(listCalls);
}

function listCalls(context: UsageContext): OrmCall[] {
  return context.code.nodes.flatMap((node) =>
    node.kind === "call" && node.callee.kind === "member" && listedMethods.has(node.callee.name)
      ? (ormCallOf(context, node) ?? [])
      : [],
  );
}

export function ormCallOf(context: UsageContext, call: CodeNode): OrmCall | undefined {
  if (call.kind !== "call" || call.callee.kind !== "member") return undefined;
  const callee = withoutNullish(context.typeOf(call.callee));
  const on = callee.kind === "package-member" ? handleOf(callee) : undefined;
  if (callee.kind !== "package-member" || !on) return undefined;
  const { name: method, nameAt: methodAt, of: receiver } = call.callee;
  const found = { call, receiver, on, method, methodAt, args: call.args };
  const [first, ...rest] = call.args;
  if (on === "query-runner") return found;
  if (on !== "manager" && on !== "data-source")
    return { mapped: mappedAs(context, entityTypeOf(callee, [])), ...found };
  if (!first || /^(query|sql|transaction|createQueryRunner)$/.test(method)) return found;
  if (method === "createQueryBuilder" && rest.length === 0) return found;
  const mapped = entityNamed(context, first);
  if (mapped || !takesInstances.test(method) || (rest.length > 0 && context.typeOf(first).kind === "class"))
    return { mapped, target: first, ...found, args: rest };
  const given = withoutNullish(context.typeOf(first));
  return { mapped: mappedAs(context, given.kind === "array" ? given.element : given), ...found };
}

/** The entity that a value of this type is an instance of. */
export function mappedAs(context: UsageContext, type: Type): Mapped | undefined {
  const present = withoutNullish(type);
  return present.kind === "instance" ? context.mapped(present.ref) : undefined;
}

/** The entity that an argument names: by its class, its `EntitySchema`, its name or its table. */
export function entityNamed(context: UsageContext, node: CodeNode): Mapped | undefined {
  const type = context.typeOf(node);
  const ref = type.kind === "class" ? type.ref : context.declarationOf(node);
  const declared = ref && context.mapped(ref);
  if (declared) return declared;
  const value = knownText(context, node);
  const named = value === undefined ? undefined : context.units[0]!.entityNamedBy({ value, at: node.at });
  return named && context.mapped(named.ref);
}
