/** What 0.3 has and 1.0 has not, each with what takes its place. */
import type { Handle } from "../library";

interface RemovedMethod {
  on: Handle[];
  instead: string;
  /** The method that a fix can call in its place. */
  renamed?: string;
}

const finders: Handle[] = ["repository", "manager", "record-class"];

export const removedMethods = new Map<string, RemovedMethod>([
  ["findByIds", { on: finders, instead: "`findBy` with `In`", renamed: "findBy" }],
  ["findOneById", { on: finders, instead: "`findOneBy`", renamed: "findOneBy" }],
  ["exist", { on: ["repository"], instead: "`exists`", renamed: "exists" }],
  ["getCustomRepository", { on: ["manager", "data-source"], instead: "`Repository.extend`" }],
  ["connect", { on: ["data-source"], instead: "`initialize`", renamed: "initialize" }],
  ["close", { on: ["data-source"], instead: "`destroy`", renamed: "destroy" }],
  ["onConflict", { on: ["builder"], instead: "`orIgnore` and `orUpdate`" }],
  ["printSql", { on: ["builder"], instead: "`getSql` and the data source's `logging`" }],
  ["setNativeParameters", { on: ["builder"], instead: "`setParameters`" }],
  ["loadRelationCountAndMap", { on: ["builder"], instead: "`@VirtualColumn`" }],
]);

export const removedFunctions = new Map<string, string>([
  ["createConnection", "`new DataSource`"],
  ["createConnections", "`new DataSource`"],
  ["getConnection", "a `DataSource` of your own"],
  ["getConnectionManager", "a `DataSource` of your own"],
  ["getManager", "a data source's `manager`"],
  ["getRepository", "a data source's `getRepository`"],
  ["getTreeRepository", "a data source's `getTreeRepository`"],
  ["getCustomRepository", "`Repository.extend`"],
  ["createQueryBuilder", "a data source's `createQueryBuilder`"],
]);
