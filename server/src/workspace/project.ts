/** What is in the workspace: config files, entities and data sources, before they are sorted into units. */
import { posix } from "node:path";
import type { Graph } from "../incremental/graph";
import type { DeclarationRef } from "../model/facts";
import type { Problem } from "../model/finding";
import { isWithin } from "../model/paths";
import type { DataSourceFact, Orm, OrmReader } from "../orm/orm";
import { isOrmPackage } from "../orm/foreign-packages";
import { orms } from "../orm/orms";
import { foldersUpFrom } from "../source/packages";
import { createSource, type Source } from "../source/source";
import { readConfig, type Config } from "./config";
import { environmentOf } from "./environment";
import type { Files } from "./files";
import { configName, isSourceFile } from "./scan";

export interface Project {
  source: Source;
  sources(): string[];
  configs(): Config[];
  /** The nearest config file at or above a file. */
  configFor(file: string): Config | undefined;
  /** The folder of the package that holds a file, or else its workspace folder. */
  rootOf(file: string): string;
  /** The process's environment over the `.env` files at and above a folder. */
  environment(folder: string): Record<string, string>;
  inventories: Inventory[];
  problems(): Problem[];
}

export interface Inventory {
  orm: Orm;
  reader: OrmReader;
  entities(): DeclarationRef[];
  dataSources(): DataSourceFact[];
  /** Why the data sources of a file are missing. */
  failureIn(file: string): Problem | undefined;
}

export function createProject(graph: Graph, files: Files): Project {
  const listed = (test: (file: string) => boolean): (() => string[]) =>
    graph.derived<void, string[]>(() => files.all().filter(test));
  const sources = listed(isSourceFile);
  const manifests = listed((file) => file.endsWith("/package.json"));
  const scannedConfigs = listed((file) => file.endsWith(`/${configName}`));

  const configAt = graph.derived((file: string) => readConfig(file, files.text(file) ?? ""));
  const configFileFor = graph.derived((folder: string) =>
    foldersUpFrom(folder)
      .map((each) => posix.join(each, configName))
      .find(files.isFile),
  );
  function configFor(file: string): Config | undefined {
    const found = configFileFor(posix.dirname(file));
    return found === undefined ? undefined : configAt(found);
  }
  function configs(): Config[] {
    const outer = files.folders.get().flatMap((folder) => configFileFor(folder) ?? []);
    return [...new Set([...outer, ...scannedConfigs()])].map(configAt);
  }

  const meaningOf = graph.derived(
    ([folder, name]: [string, string]) => configFor(`${folder}/file`)?.decorators.get(name),
    { key: (argument) => argument.join("\0") },
  );
  const source = createSource({
    ...files,
    graph,
    sources,
    manifests,
    ormPackage: (name) => orms.find((orm) => orm.packageName === name || orm.isFork(name))?.packageName,
    isOrm: isOrmPackage,
    decoratorMeaning: (file, name) => meaningOf([posix.dirname(file), name]),
  });

  function rootOf(file: string): string {
    const folder = posix.dirname(file);
    return source.packages.around(folder)?.root ?? files.folders.get().find((each) => isWithin(each, file)) ?? folder;
  }

  function environment(folder: string, envFiles: string[] = []): Record<string, string> {
    const inWorkspace = (each: string): boolean =>
      each === folder || files.folders.get().some((root) => isWithin(root, each));
    const paths = [
      ...envFiles.map((path) => (/^(\w:)?\//.test(path) ? posix.normalize(path) : posix.join(folder, path))),
      ...foldersUpFrom(folder)
        .filter(inWorkspace)
        .map((each) => posix.join(each, ".env")),
    ];
    return environmentOf(paths.map((path) => files.text(path) ?? ""));
  }
  const packageRoots = graph.derived<void, string[]>(() => [
    ...new Set([...files.folders.get(), ...manifests().map(posix.dirname)]),
  ]);

  const inventories = orms.map((orm): Inventory => {
    const reader = orm.createReader(graph, source);
    const entitiesIn = graph.derived((file: string) =>
      orm.mayDeclareEntities(files.text(file) ?? "") ? reader.entitiesIn(file) : [],
    );
    const discoveredIn = graph.derived((file: string): { facts: DataSourceFact[]; failure?: Problem } => {
      if (!orm.mayDeclareDataSources(files.text(file) ?? "")) return { facts: [] };
      const cwd = rootOf(file);
      try {
        return { facts: reader.dataSourcesIn(file, { cwd, environment: (named) => environment(cwd, named) }) };
      } catch (error) {
        // The error's own text may quote an option, and so a password.
        const message = `The data sources of this file are left out, since reading them failed with a ${(error as Error).name}.`;
        return {
          facts: [],
          failure: { code: "rule-failed", message, at: { file, start: 0, end: 0 }, blocking: false },
        };
      }
    });
    const dataSourcesBeside = graph.derived((root: string) => reader.dataSourcesBeside(root, files.text));
    return {
      orm,
      reader,
      entities: graph.derived<void, DeclarationRef[]>(() => sources().flatMap(entitiesIn)),
      dataSources: graph.derived<void, DataSourceFact[]>(() => [
        ...sources().flatMap((file) => discoveredIn(file).facts),
        ...packageRoots().flatMap(dataSourcesBeside),
      ]),
      failureIn: (file) => discoveredIn(file).failure,
    };
  });

  const problemIn = graph.derived((file: string): Problem | undefined => {
    const failure = files.failure(file);
    const at = { file, start: 0, end: 0 };
    if (failure)
      return { code: "file-unreadable", message: `The file is not checked: ${failure}.`, at, blocking: false };
    const text = files.text(file) ?? "";
    const matters = inventories.some(
      ({ orm, reader }) =>
        (orm.mayDeclareEntities(text) || orm.mayDeclareDataSources(text)) &&
        (text.includes(orm.packageName) || reader.entitiesIn(file).length > 0),
    );
    const fault = matters ? source.firstSyntaxFault(file) : undefined;
    const message = `Syntax error: ${fault?.message} What depends on this code is not checked until it parses.`;
    if (fault) return { code: "syntax-error", message, at: fault.at, blocking: false };
    return inventories.map(({ failureIn }) => failureIn(file)).find(Boolean);
  });
  const problems = graph.derived<void, Problem[]>(() => [
    ...configs().flatMap((config) => config.problems),
    ...sources().flatMap((file) => problemIn(file) ?? []),
  ]);

  return { source, sources, configs, configFor, rootOf, environment, inventories, problems };
}
