/** Our side of a comparison: a folder read as one unit, with the version, dialect and options given from outside. */
import { dialectById } from "../../../server/src/db/dialects";
import { liveDatabase } from "../../../server/src/diff/live";
import { Graph } from "../../../server/src/incremental/graph";
import type { OrmId } from "../../../server/src/model/entity";
import type { ObjectValue } from "../../../server/src/model/facts";
import type { Schema } from "../../../server/src/model/schema";
import { spanKey } from "../../../server/src/model/span";
import { madeOptions } from "../../../server/src/orm/typeorm/schema/mapped-column";
import { createChecker } from "../../../server/src/workspace/checks";
import { ddlOf } from "../../../server/src/workspace/ddl";
import { createFiles } from "../../../server/src/workspace/files/files";
import { createProject } from "../../../server/src/workspace/project";
import { createRuleContexts } from "../../../server/src/workspace/rule-contexts";
import type { Setup } from "./verdict";

const noUsage = { files: () => [] };

export function readFolder(dir: string) {
  const asUnit = readFolderOf("typeorm", dir);
  return (dialect, { version, options = {}, snake }: Setup) =>
    asUnit(dialect, version, madeOptions({ file: dir, start: 0, end: 0 }, options), snake ? "snake" : undefined);
}

export function readFolderOf(id: OrmId, dir: string) {
  const graph = new Graph();
  const project = createProject(graph, createFiles(graph, [dir]));
  const { reader, entities } = project.inventories.find(({ orm }) => orm.id === id)!;

  return function asUnit(dialect, version: string, options: ObjectValue, naming?: string) {
    const settings = {
      info: { name: "model", root: dir, orm: id, ormVersion: version.split(".").map(Number), dialect },
      options,
      naming,
      registration: "patterns",
    };
    const unit = reader.createUnit({
      settings: () => settings,
      members: entities,
      lists: () => [],
      definitions: () => [],
    });
    const units = {
      all: () => [{ id: "model", settings, members: entities() }],
      modelOf: () => unit,
      connectionOf: () => ({ url: "bench", dialect }),
    };
    const tables = () => entities().flatMap((ref) => unit.tablesOf(unit.entity(ref)!));
    return {
      tables,
      ddl: () => ddlOf(unit),
      /** TypeORM does not create a table with `synchronize: false`, which is then rightly reported missing. */
      databaseFindings(schema: Schema): string[] {
        const live = liveDatabase(schema, dialectById(dialect)!, "The database");
        const contextOf = createRuleContexts(graph, units, () => live);
        const { findings, problems } = createChecker({ graph, project, units, contextOf }, noUsage).all();
        const unmanaged = tables()
          .filter(({ managed }) => managed === false)
          .map(({ origin }) => spanKey(origin!.at));
        const found = [...findings.values()]
          .flat()
          .filter(({ rule }) => rule.startsWith("db-"))
          .filter(({ rule, at }) => !/^db-(table-missing|empty)$/.test(rule) || !unmanaged.includes(spanKey(at)));
        return [...found, ...problems].map(({ message }) => message);
      },
    };
  };
}
