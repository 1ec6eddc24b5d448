/** The types of TypeORM's own methods, as far as they lead from one handle or entity to the next. */
import type { Library } from "../../../flow/library";
import { keywordType, promiseOf, unknownType, type PackageMember, type Type } from "../../../model/typing";
import { packageName } from "../read/decorators";

/** What a method is called on. An Active Record class is a `record-class`, and its instance a `record`. */
export type Handle = "data-source" | "manager" | "repository" | "query-runner" | "builder" | "record-class" | "record";

const handles = new Map<string, Handle>([
  ["DataSource", "data-source"],
  ["Connection", "data-source"],
  ["EntityManager", "manager"],
  ["Repository", "repository"],
  ["TreeRepository", "repository"],
  ["QueryRunner", "query-runner"],
  ["BaseEntity", "record"],
]);

export function handleOf({ owner, self }: PackageMember): Handle | undefined {
  // The package's types are also imported from paths below it, under the same names.
  if (owner.module !== packageName) return undefined;
  if (/QueryBuilder$|^WhereExpression(Builder)?$/.test(owner.name)) return "builder";
  const handle = handles.get(owner.name);
  return handle === "record" && self.kind === "class" ? "record-class" : handle;
}

function own(name: string, ...args: Type[]): Type {
  return { kind: "package", module: packageName, name, args };
}

function instanceOf(target: Type | undefined): Type | undefined {
  return target?.kind === "class" ? { kind: "instance", ref: target.ref, args: [] } : undefined;
}

/** The type of the entity that a method works on. */
export function entityTypeOf(method: PackageMember, args: Type[], typeArgs: Type[] = []): Type {
  const handle = handleOf(method);
  if (handle === "record") return method.self;
  if (handle === "record-class") return instanceOf(method.self) ?? unknownType;
  if (handle === "repository" || handle === "builder") return method.owner.args[0] ?? unknownType;
  return instanceOf(args[0]) ?? typeArgs[0] ?? unknownType;
}

function loaded(name: string, entity: Type): Type | undefined {
  const list: Type = { kind: "array", element: entity };
  if (/^(find|findBy|findByIds|getMany|findTrees|findRoots)$/.test(name)) return list;
  if (/^(findAndCount(By)?|getManyAndCount)$/.test(name))
    return { kind: "tuple", items: [list, keywordType("number")] };
  if (/^(findOne(By)?|getOne)OrFail$/.test(name)) return entity;
  if (/^(findOne(By|ById)?|getOne)$/.test(name)) return { kind: "union", members: [entity, keywordType("null")] };
  return /^(count(By)?|getCount)$/.test(name) ? keywordType("number") : undefined;
}

/** The methods of a builder that do not return it. */
const builderResults = /^(get[A-Z]\w*|execute|stream|load(One|Many)|set|add|remove|addAndRemove|escape|hasParameter)$/;

function methodResult(method: PackageMember, args: Type[], typeArgs: Type[]): Type | undefined {
  const handle = handleOf(method);
  if (!handle) return undefined;
  const { name, self } = method;
  const entity = entityTypeOf(method, args, typeArgs);
  const result = loaded(name, entity);
  if (result) return promiseOf(result);
  if (handle === "builder") {
    const target = /^(from|update|into)$/.test(name) ? instanceOf(args[0]) : undefined;
    if (target || name === "subQuery") return own("SelectQueryBuilder", target ?? unknownType);
    return builderResults.test(name) && name !== "set" ? undefined : self;
  }
  if (/^get(Tree)?Repository$/.test(name)) return own("Repository", entity);
  if (name === "createQueryBuilder") return own("SelectQueryBuilder", entity);
  if (name === "createQueryRunner") return own("QueryRunner");
  if (name === "createEntityManager") return own("EntityManager");
  if (name === "withRepository") return args[0];
  if (name === "initialize") return promiseOf(self);
  const given = handle === "manager" && args[0]?.kind === "class" ? args[1] : args[0];
  const isList = given?.kind === "array";
  if (name === "create" && given?.kind !== "unknown") return isList ? { kind: "array", element: entity } : entity;
  if (name === "merge") return entity;
  return name === "save" ? promiseOf(handle === "record" ? self : (given ?? unknownType)) : undefined;
}

/** The functions that version 0.3 still exports for its one global connection. */
function globalResult(name: string, [target]: Type[]): Type | undefined {
  if (/^get(Tree)?Repository$/.test(name)) return own("Repository", instanceOf(target) ?? unknownType);
  if (name === "getManager") return own("EntityManager");
  if (name === "createConnection") return promiseOf(own("DataSource"));
  return name === "getConnection" ? own("DataSource") : undefined;
}

export const typeormLibrary: Library = {
  property(member) {
    if (!handleOf(member) || handleOf(member) === "record") return undefined;
    if (member.name === "manager") return own("EntityManager");
    if (member.name === "connection" || member.name === "dataSource") return own("DataSource");
    return member.name === "queryRunner" ? own("QueryRunner") : undefined;
  },
  result(callee, args, typeArgs) {
    if (callee.kind === "package-member") return methodResult(callee, args, typeArgs);
    if (callee.kind !== "export") return undefined;
    if (callee.module === "typeorm-transactional" && callee.name === "addTransactionalDataSource")
      return own("DataSource");
    return callee.module === packageName ? globalResult(callee.name, args) : undefined;
  },
  callbackParameter(callee, index) {
    if (index > 0) return undefined;
    if (callee.kind === "export")
      return callee.module === packageName && /^(Not)?Brackets$/.test(callee.name)
        ? own("WhereExpressionBuilder")
        : undefined;
    const handle = callee.kind === "package-member" ? handleOf(callee) : undefined;
    if (handle === "builder") return own("SelectQueryBuilder", unknownType);
    return handle && callee.kind === "package-member" && callee.name === "transaction"
      ? own("EntityManager")
      : undefined;
  },
};
