import { dialectById } from "../db/dialects";
import { Graph } from "../incremental/graph";
import type { Problem } from "../model/finding";
import { isWithin } from "../model/paths";
import { textEditsFor } from "../source/edits";
import type { SavedConnection, UnitSummary, Workspace, WorkspaceOptions } from "./api";
import { createChecker } from "./checks";
import { dialectChoices, draftConnection } from "./connections/urls";
import { ddlDocument, type DdlDocument } from "./ddl-document";
import { chosenEntity } from "./entity-choice";
import { createFiles } from "./files/files";
import { absolute } from "./files/absolute";
import { fixAll } from "./fix-all";
import { createGenerator } from "./generation/generator";
import { createInformation } from "./information";
import { migrationFor } from "./migration";
import { createNavigation } from "./navigation";
import { createProject } from "./project";
import { createProjectDatabases } from "./connections/project-databases";
import { createRuleContexts } from "./rule-contexts";
import { createRows } from "./rows";
import { createSqlConsole } from "./sql-console";
import { createDiagrams } from "./diagram";
import { createScaffolds } from "./scaffolds/scaffolds";
import { summarizeEntity } from "./summaries";
import { mappedTables } from "./table-mappings";
import { createUnits, type Units } from "./units/units";
import { updateEntity } from "./update-entity";
import { createUsage } from "./usage";

export function createWorkspace(options: WorkspaceOptions): Workspace {
  const graph = new Graph();
  const files = createFiles(graph, options.folders.map(absolute));
  const saved = graph.variable<SavedConnection[]>([]);
  const project = createProject(graph, files);
  const units = createUnits(graph, project, saved, options.overrides);

  const databases = createProjectDatabases(graph, units, options);
  const contextOf = createRuleContexts(graph, units, databases.databaseAt);
  const engine = { graph, files, project, units, contextOf };
  const usage = createUsage(graph, files, project, units, (id) => contextOf(id).database);
  const checker = createChecker(engine, usage);
  const problems = (): Problem[] => [...project.problems(), ...units.problems(), ...databases.problems()];

  function summarizeUnits(): UnitSummary[] {
    return units.all().map(({ id, settings, members, connection }) => {
      const unit = units.modelOf(id);
      const entities = members.flatMap((ref) => unit.entity(ref) ?? []).map((entity) => summarizeEntity(unit, entity));
      return { ...settings.info, id, connection: connection && databases.idOf(connection.url), entities };
    });
  }

  const recast = new Map<string, Units>();

  /** The units of one name as the flags `--unit` and `--dialect` would arrange them. */
  function unitsIn(dialect: string, name: string): Units {
    if (!dialectById(dialect)) throw new Error(`There is no dialect named "${dialect}".`);
    const key = `${dialect} ${name}`;
    if (!recast.has(key)) recast.set(key, createUnits(graph, project, saved, { dialect, unit: name }));
    return recast.get(key)!;
  }

  function ddl(id: string, dialect?: string): DdlDocument {
    const own = units.modelOf(id);
    const { name, root } = own.info;
    const unit = dialect === undefined || dialect === own.info.dialect ? own : unitsIn(dialect, name).modelOf(id);
    const folders = files.folders.get();
    const folder = folders.find((each) => isWithin(each, root) || isWithin(root, each));
    return ddlDocument(unit, folder ?? root, files.text);
  }

  const explorer = {
    rows: createRows(engine, databases),
    sqlConsole: createSqlConsole(databases),
    diagrams: createDiagrams(engine, databases),
  };

  return {
    ...explorer,
    ...databases.facade,
    setFolders: (folders) => files.folders.set(folders.map(absolute)),
    setDocument: (file, text) => files.setDocument(absolute(file), text),
    filesChanged: (paths) => files.changed(paths.map(absolute)),
    setSavedConnections: saved.set,
    draftConnection: (given) => draftConnection(given, files.folders.get()[0] ?? process.cwd()),
    check() {
      const report = checker.all();
      return { ...report, problems: [...problems(), ...report.problems] };
    },
    checkFirst: (paths) => ({ findings: checker.findingsIn(paths.map(absolute)), problems: problems() }),
    within: (isOver, work) => graph.within(isOver, work),
    textOf: (file) => files.text(absolute(file)),
    editsFor: (fix) => textEditsFor(fix.changes, files.text),
    fixAll: (file) => fixAll(checker.all, files, project.source, file && absolute(file)),
    suppressionFor: ({ at, rule }, scope) => project.source.suppressionEdit(at, rule, scope),
    foldersToWatch: files.foldersToWatch,
    updateEntity({ unit, file, name }) {
      const [context, given] = [contextOf(unit), { file: absolute(file), name }];
      return updateEntity(chosenEntity(context.unit, given)?.ref ?? given, context, files);
    },
    information: createInformation(engine, usage, databases.isStale),
    navigation: createNavigation(engine, usage),
    scaffolds: createScaffolds(engine),
    units: summarizeUnits,
    mappedTables(connection) {
      const found = databases.facade.connections().find(({ id }) => id === connection);
      return mappedTables(engine, found?.units ?? []);
    },
    dialects: dialectChoices,
    ddl,
    ...createGenerator(engine, saved.get, databases.schemaToGenerateFrom),
    migration: (request) => migrationFor(request, { project, units, read: databases.readAfresh, textOf: files.text }),
    close: async () => void (await Promise.all([databases, ...Object.values(explorer)].map((part) => part.close()))),
  };
}
