/** The types of MikroORM's own methods, as far as they lead from one handle or entity to the next. */
import type { Library } from "../../../flow/library";
import {
  keywordType,
  promiseOf,
  unknownType,
  withoutNullish,
  type PackageMember,
  type Type,
} from "../../../model/typing";
import { apiName, corePackage } from "../packages";

/** What a method is called on. `wrapped` is what `wrap` gives, and an entity that extends `BaseEntity`. */
export type Handle = "orm" | "manager" | "repository" | "builder" | "collection" | "reference" | "wrapped";

const handles: [RegExp, Handle][] = [
  [/^(?!Mongo)\w*MikroORM$/, "orm"],
  [/^(?!Mongo)\w*EntityManager$/, "manager"],
  [/^(Sql)?EntityRepository$/, "repository"],
  [/^(Select|Run|Count|Insert|Update|Delete|Truncate)?QueryBuilder$/, "builder"],
  [/^(Loaded)?Collection$/, "collection"],
  [/^(Ref|EntityRef|Reference|LoadedReference)$/, "reference"],
  [/^(I?WrappedEntity|BaseEntity)$/, "wrapped"],
];

function ownName(type: Type | undefined): string | undefined {
  return type?.kind === "package" || type?.kind === "export" ? apiName(type) : undefined;
}

/** For one of MikroORM's own types, so not for the project's subclass of one. */
export function handleOfType(type: Type): Handle | undefined {
  const name = type.kind === "package" ? apiName(type) : undefined;
  return name === undefined ? undefined : handles.find(([pattern]) => pattern.test(name))?.[1];
}

export function handleOf({ owner }: PackageMember): Handle | undefined {
  return handleOfType(owner);
}

function own(name: string, ...args: Type[]): Type {
  return { kind: "package", module: corePackage, name, args };
}

/** The rows of a class or a schema. Those of a schema with no class are instances of its constant. */
export function instanceOf(target: Type | undefined): Type | undefined {
  if (target?.kind === "class") return { kind: "instance", ref: target.ref, args: [] };
  return target?.kind === "package" && ownName(target) === "EntitySchema" ? target.args[0] : undefined;
}

/** The entity in a value that is one, or a list, collection or reference of them. */
export function heldIn(type: Type | undefined): Type {
  const given = withoutNullish(type ?? unknownType);
  if (given.kind === "array") return heldIn(given.element);
  const handle = handleOfType(given);
  return given.kind === "package" && (handle === "reference" || handle === "collection")
    ? heldIn(given.args[0])
    : given;
}

/** The type of the entity that a method works on. */
export function entityTypeOf(method: PackageMember, args: Type[], typeArgs: Type[] = []): Type {
  if (method.owner.name === "BaseEntity") return method.self;
  if (handleOf(method) !== "manager") return method.owner.args[0] ?? unknownType;
  return instanceOf(args[0]) ?? typeArgs[0] ?? heldIn(args[0]);
}

const listOf = (element: Type): Type => ({ kind: "array", element });
const orNull = (type: Type): Type => ({ kind: "union", members: [type, keywordType("null")] });

function loaded(name: string, entity: Type): Type | undefined {
  if (/^(find|findAll|upsertMany|getResult|getResultList)$/.test(name)) return listOf(entity);
  if (/^(find|getResult)AndCount$/.test(name)) return { kind: "tuple", items: [listOf(entity), keywordType("number")] };
  if (/^(findOneOrFail|refreshOrFail|upsert)$/.test(name)) return entity;
  if (/^(findOne|refresh|getSingleResult)$/.test(name)) return orNull(entity);
  if (name === "findByCursor") return { kind: "object", members: { items: listOf(entity) } };
  return /^(count|getCount|nativeUpdate|nativeDelete)$/.test(name) ? keywordType("number") : undefined;
}

/** The methods of a builder that do not return it. */
export const builderResults = /^(get[A-Z]\w*|to[A-Z]\w*|execute|stream|then|as|hasFlag|applyFilters|setLoggerContext)$/;

function builderResult({ name, self }: PackageMember, entity: Type, [first]: Type[]): Type | undefined {
  if (builderResults.test(name)) {
    const result = loaded(name, entity);
    return result && promiseOf(result);
  }
  return name === "from" ? own("QueryBuilder", instanceOf(first) ?? entity) : self;
}

function managerResult({ name, self }: PackageMember, entity: Type, args: Type[]): Type | undefined {
  const result = loaded(name, entity);
  if (result) return promiseOf(result);
  if (/^(fork|getContext|getEntityManager)$/.test(name)) return own("EntityManager");
  if (/^(persist|remove)$/.test(name)) return self;
  if (/^(getRepository|repo)$/.test(name)) return own("EntityRepository", entity);
  if (/^(createQueryBuilder|qb)$/.test(name)) return own("QueryBuilder", entity);
  if (name === "getConnection") return own("Connection");
  if (name === "populate") return promiseOf(args[0] ?? unknownType);
  if (name === "getReference") {
    const isWrapped = args.some((each) => each.kind === "object" && "wrapped" in each.members);
    return isWrapped ? own("Ref", entity) : entity;
  }
  return /^(create|assign|merge|map)$/.test(name) ? entity : undefined;
}

function holderResult({ name, self }: PackageMember, handle: Handle, entity: Type): Type | undefined {
  if (handle === "collection") {
    if (/^(getItems|slice|filter)$/.test(name)) return listOf(entity);
    if (/^(loadItems|matching)$/.test(name)) return promiseOf(listOf(entity));
    if (name === "find") return { kind: "union", members: [entity, keywordType("undefined")] };
    return /^(init|load)$/.test(name) ? promiseOf(self) : name === "get" ? self : undefined;
  }
  if (/^(unwrap|getEntity|get|assign)$/.test(name)) return entity;
  if (/^(loadOrFail|populate)$/.test(name)) return promiseOf(entity);
  if (/^(load|init)$/.test(name)) return promiseOf(orNull(entity));
  return name === "toReference" ? own("Ref", entity) : undefined;
}

function exportResult(name: string, [first]: Type[]): Type | undefined {
  if (/MikroORM\.init$/.test(name)) return promiseOf(own("MikroORM"));
  if (/MikroORM\.initSync$/.test(name)) return own("MikroORM");
  if (/^(Request|Transaction)Context\.getEntityManager$/.test(name)) return own("EntityManager");
  if (name === "wrap") return own("WrappedEntity", heldIn(first));
  if (/^(ref|Reference\.(create|createFromPK))$/.test(name)) return own("Ref", instanceOf(first) ?? heldIn(first));
  if (/^(rel|Reference\.createNakedFromPK)$/.test(name)) return instanceOf(first);
  return name === "defineEntity" ? own("EntitySchema") : undefined;
}

/** Those of the project's classes that MikroORM hands a manager to, or holds one in. */
const holdsManager = /^((Sql)?EntityRepository|(Flush|Transaction)?EventArgs|\w*MikroORM|Factory)$/;

export const mikroOrmLibrary: Library = {
  property(member) {
    const { owner, name } = member;
    const [entity = unknownType] = owner.args;
    if (name === "em" && holdsManager.test(ownName(owner) ?? "")) return own("EntityManager");
    if (name === "entity" && ownName(owner) === "EventArgs") return entity;
    if (name === "class" && ownName(owner) === "EntitySchema" && entity.kind === "instance")
      return { kind: "class", ref: entity.ref };
    const handle = handleOf(member);
    if (handle === "collection") return name === "$" ? owner : /^\d+$/.test(name) ? entity : undefined;
    return handle === "reference" && name === "$" ? entity : undefined;
  },
  result(callee, args, typeArgs) {
    if (callee.kind !== "package-member") return exportResult(ownName(callee) ?? "", args);
    const handle = handleOf(callee);
    if (!handle || handle === "orm") return undefined;
    const entity = entityTypeOf(callee, args, typeArgs);
    if (handle === "builder") return builderResult(callee, entity, args);
    if (handle === "manager" || handle === "repository") return managerResult(callee, entity, args);
    return holderResult(callee, handle, entity);
  },
  callbackParameter(callee, index) {
    if (index > 0 || callee.kind !== "package-member") return undefined;
    const handle = handleOf(callee);
    if (handle === "manager") return callee.name === "transactional" ? own("EntityManager") : undefined;
    return handle === "collection" && /^(map|filter|find|exists)$/.test(callee.name) ? callee.owner.args[0] : undefined;
  },
  alias(type) {
    const name = ownName(type) ?? "";
    if (/^(Loaded|Rel|Opt|Hidden|New)$/.test(name)) return type.args[0];
    if (/^Entity(Class|Name|Ctor)$/.test(name)) return own("EntitySchema", ...type.args);
    return name === "InferEntity" ? instanceOf(type.args[0]) : undefined;
  },
  constant: (type, ref) =>
    ownName(type) === "EntitySchema" && type.args[0]?.kind !== "instance"
      ? own("EntitySchema", { kind: "instance", ref, args: [] })
      : undefined,
};
