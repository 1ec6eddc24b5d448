/** The names that a unit's strategy gives. One that the project defines is evaluated, and ours fill in what it inherits. */
import type { Graph } from "../../incremental/graph";
import type { Value } from "../../model/facts";
import { isUnknown, unknown, type Maybe } from "../../model/unknown";
import { option, present, whyUnknown } from "../../model/values";
import type { Plain, Source } from "../../source/source";
import type { UnitSettings } from "../orm";
import { apiName } from "./packages";

export type ConstraintKind = "primary" | "foreign" | "unique" | "index" | "check";

/** A `table` that is given beats the name that would be made, from version 7 on. */
export interface Strategy {
  classToTableName(entity: string, table?: string): string;
  propertyToColumnName(property: string): string;
  referenceColumnName(): string;
  joinKeyColumnName(entity: string, referenced: string, composite: boolean): string;
  joinTableName(source: string, target: string, property: string, table?: string): string;
  indexName(table: string, columns: string[], kind: ConstraintKind): string;
  discriminatorColumnName(base: string): string;
}

type Method = keyof Strategy;
type Lifted<Args> = { [I in keyof Args]: Maybe<Args[I]> };

/** Asks the unit's strategy for a name, which is unknown if any argument is. */
export type Naming = <M extends Method>(method: M, ...args: Lifted<Parameters<Strategy[M]>>) => Maybe<string>;

/** Each calls its siblings through `self`, so that it meets a subclass's overrides. */
type Methods = { [M in Method]: (self: Naming, ...args: Parameters<Strategy[M]>) => Maybe<string> };

function joined(...parts: Maybe<string>[]): Maybe<string> {
  return parts.find(isUnknown) ?? parts.join("_");
}

function underscore(name: string): string {
  return name.replace(/([a-z])([A-Z])/g, "$1_$2").toLowerCase();
}

const abstract: Pick<Methods, "referenceColumnName" | "indexName" | "discriminatorColumnName"> = {
  referenceColumnName: () => "id",
  indexName(_, table, columns, kind) {
    const bare = table.slice(table.indexOf(".") + 1);
    return kind === "primary"
      ? `${bare}_pkey`
      : [bare, ...columns.map((name) => name.replaceAll(".", "_")), kind].join("_");
  },
  discriminatorColumnName: (self, base) => self("propertyToColumnName", `${base}Type`),
};

const underscored: Methods = {
  ...abstract,
  classToTableName: (_, entity, table) => table ?? underscore(entity),
  propertyToColumnName: (_, property) => underscore(property),
  joinKeyColumnName: (self, entity, referenced) =>
    joined(self("classToTableName", entity), referenced || self("referenceColumnName")),
  joinTableName: (self, source, _target, property, table) =>
    joined(self("classToTableName", source, table), self("classToTableName", property)),
};

const entityCase: Methods = {
  ...abstract,
  classToTableName: (_, entity, table) => table ?? entity,
  propertyToColumnName: (_, property) => property,
  joinKeyColumnName(self, entity, referenced, composite) {
    const name = self("classToTableName", entity);
    const lowered = isUnknown(name) ? name : name.charAt(0).toLowerCase() + name.slice(1);
    return composite && referenced ? joined(lowered, referenced) : lowered;
  },
  joinTableName: (self, source, _target, property, table) =>
    joined(self("classToTableName", source, table), self("propertyToColumnName", property)),
};

const mongo: Methods = {
  ...entityCase,
  classToTableName: (_, entity, table) => table ?? entity.replace(/([a-z])([A-Z])/g, "$1-$2").toLowerCase(),
  referenceColumnName: () => "_id",
  joinKeyColumnName: (_, entity) => entity,
};

const builtIn = new Map<string | undefined, Partial<Methods>>([
  ["UnderscoreNamingStrategy", underscored],
  ["EntityCaseNamingStrategy", entityCase],
  ["MongoNamingStrategy", mongo],
  ["AbstractNamingStrategy", abstract],
]);

type Answer = (method: Method, args: unknown[], self: Naming) => Maybe<string>;

function namingFrom(answer: Answer): Naming {
  const self: Naming = (method, ...args) => (args as unknown[]).find(isUnknown) ?? answer(method, args, self);
  return self;
}

function ask(
  methods: Partial<Methods> | undefined,
  method: Method,
  args: unknown[],
  self: Naming,
): Maybe<string> | undefined {
  const known = methods && Object.hasOwn(methods, method) ? methods[method] : undefined;
  return (known as ((self: Naming, ...args: unknown[]) => Maybe<string>) | undefined)?.(self, ...args);
}

export const defaultNaming = namingFrom((method, args, self) => ask(underscored, method, args, self)!);

export function namingOf(graph: Graph, source: Source, { options, naming }: UnitSettings): Naming {
  if (naming === "entity-case") return namingFrom((method, args, self) => ask(entityCase, method, args, self)!);
  const given = !naming && options ? present(option(options, "namingStrategy")) : undefined;
  if (!given) return defaultNaming;
  if (given.kind === "class")
    return customNaming(graph, source, { kind: "instance", ref: given.ref, args: [], at: given.at });
  const methods = given.kind === "external" ? builtIn.get(apiName(given)) : undefined;
  // Whatever the strategy is, it leaves a table's name that is written out as it is.
  const unread = (method: Method, args: unknown[]): Maybe<string> =>
    (method === "classToTableName" && (args[1] as string | undefined)) || whyUnknown(given);
  return namingFrom((method, args, self) => ask(methods, method, args, self) ?? unread(method, args));
}

function customNaming(graph: Graph, source: Source, instance: Value): Naming {
  const running = new Set<Method>();
  const direct = namingFrom((method, args, self) => {
    if (running.has(method)) return unknown(`\`${method}\` calls itself`, instance.at);
    running.add(method);
    try {
      const name = source.member(instance, method, args as Plain[], {
        callPackage({ module, name: path }, given) {
          const [base = "", member = ""] = path.split(".").slice(-2);
          const methods = builtIn.get(apiName({ module, name: base }));
          const result =
            member === "underscore" && methods
              ? underscore(String(given[0]))
              : ask(methods, member as Method, given, self);
          return result === undefined ? undefined : { result };
        },
      });
      return name.kind === "literal" && typeof name.value === "string" && name.value ? name.value : whyUnknown(name);
    } finally {
      running.delete(method);
    }
  });
  const cached = graph.derived(
    ([method, args]: [Method, unknown[]]) =>
      (direct as (method: Method, ...args: unknown[]) => Maybe<string>)(method, ...args),
    { key: (call) => JSON.stringify(call) },
  );
  return namingFrom((method, args) => cached([method, args]));
}
