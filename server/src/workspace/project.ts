/** What is in the workspace: config files, entities and data sources, before they are sorted into units. */
import { posix } from "node:path";
import { gather } from "../incremental/gather";
import type { Graph } from "../incremental/graph";
import type { DeclarationRef, ExternalRef } from "../model/facts";
import type { Problem } from "../model/finding";
import { pairKey } from "../model/keys";
import { isSourceFile, isWithin } from "../model/paths";
import type { DataSourceFact, Orm, OrmReader } from "../orm/orm";
import { isOrmPackage } from "../orm/foreign-packages";
import { orms, versionIn } from "../orm/orms";
import { foldersUpFrom } from "../source/packages";
import { createSource, type Source } from "../source/source";
import { readConfig, type Config } from "./config";
import { environmentOf } from "./environment";
import { guessedEncoding, malformedSettings, onNetworkShare, withEncodingNote } from "./files/problems";
import type { Files } from "./files/files";
import { configName } from "./files/scan";

export interface Project {
  source: Source;
  sources(): string[];
  /** A path and those that links add to it, any of which a pattern may name. */
  allNames(file: string): string[];
  configs(): Config[];
  /** The nearest config file at or above a file. */
  configFor(file: string): Config | undefined;
  /** The folder of the package that holds a file, or else its workspace folder. */
  rootOf(file: string): string;
  /** The process's environment over the `.env` files at and above a folder. */
  environment(folder: string): Record<string, string>;
  inventories: Inventory[];
  problems(): Problem[];
  problemIn(file: string): Problem | undefined;
}

export interface Inventory {
  orm: Orm;
  reader: OrmReader;
  /** False where nothing in the workspace is of this ORM, so that no file is read for it. */
  isInUse(): boolean;
  entities(): DeclarationRef[];
  dataSources(): DataSourceFact[];
  /** Why the entities or data sources of a file are missing. */
  failureIn(file: string): Problem | undefined;
}

interface Found<T> {
  facts: T[];
  failure?: Problem;
}

const nothing: Found<never> = { facts: [] };
const reading = { step: "Reading files" };

export function createProject(graph: Graph, files: Files): Project {
  const listed = (test: (file: string) => boolean): (() => string[]) =>
    graph.derived<void, string[]>(() => files.all().filter(test));
  const sources = listed(isSourceFile);
  const manifests = listed((file) => file.endsWith("/package.json"));
  const scannedConfigs = listed((file) => file.endsWith(`/${configName}`));

  const configAt = graph.derived((file: string): Config => {
    const config = readConfig(file, files.text(file) ?? "", files.failure(file));
    return { ...config, problems: config.problems.map((problem) => withEncodingNote(problem, files.guessedAt(file))) };
  });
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
    ([folder, written]: [string, string]): ExternalRef | undefined => {
      const name = configFor(`${folder}/file`)?.decorators.get(written);
      if (name === undefined) return undefined;
      // Both ORMs have an `Entity`.
      const having = orms.filter(({ decoratorNames }) => decoratorNames.includes(name));
      const orm = having.find((each) => versionIn(source.packages, each, folder)) ?? having[0];
      return { module: orm?.packageName ?? "global", name };
    },
    { key: pairKey },
  );
  const source: Source = createSource({
    ...files,
    graph,
    sources,
    manifests,
    isOpen: (file) => files.documents.has(file),
    ormPackage: (name) => orms.map((orm) => orm.ownPackage(name)).find(Boolean),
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
    const isInUse = graph.derived<void, boolean>(() => !orm.sign || source.filesContaining(orm.sign).length > 0);
    const searched = (): string[] => (isInUse() ? sources() : []);
    const declaredIn = graph.derived((file: string): Found<DeclarationRef> => {
      if (!orm.mayDeclareEntities(files.text(file) ?? "")) return nothing;
      const found = guarded(file, "entities", () => reader.entitiesIn(file));
      source.doneWith(file);
      return found;
    }, reading);
    const discoveredIn = graph.derived((file: string): Found<DataSourceFact> => {
      if (!orm.mayDeclareDataSources(files.text(file) ?? "")) return nothing;
      const cwd = rootOf(file);
      const context = { cwd, environment: (named?: string[]) => environment(cwd, named) };
      return guarded(file, "data sources", () => reader.dataSourcesIn(file, context));
    }, reading);
    const dataSourcesInCode = gather(graph, searched, (file) => discoveredIn(file).facts);
    const dataSourcesBeside = graph.derived((root: string) => reader.dataSourcesBeside(root, files.text));
    return {
      orm,
      reader,
      isInUse,
      entities: gather(graph, searched, (file) => declaredIn(file).facts),
      dataSources: graph.derived<void, DataSourceFact[]>(() => [
        ...dataSourcesInCode(),
        ...packageRoots().flatMap(dataSourcesBeside),
      ]),
      failureIn: (file) => declaredIn(file).failure ?? discoveredIn(file).failure,
    };
  });

  const problemIn = graph.derived((file: string): Problem | undefined => {
    const failure = files.failure(file);
    if (failure) return notChecked(file, failure);
    const text = files.text(file) ?? "";
    const used = inventories.filter(({ isInUse }) => isInUse());
    const failed = used.map(({ failureIn }) => failureIn(file)).find(Boolean);
    if (failed) return failed;
    const matters = used.some(
      ({ orm, reader }) =>
        (orm.mayDeclareEntities(text) || orm.mayDeclareDataSources(text)) &&
        (text.includes(orm.sign ?? orm.packageName) || reader.entitiesIn(file).length > 0),
    );
    if (!matters) return undefined;
    const refusal = source.refusalOf(file);
    if (refusal) return notChecked(file, refusal);
    const fault = source.firstSyntaxFault(file);
    const message = `Syntax error: ${fault?.message} What depends on this code is not checked until it parses.`;
    const guessedAt = files.guessedAt(file);
    if (!fault) return guessedEncoding(file, guessedAt);
    return withEncodingNote({ code: "syntax-error", message, at: fault.at, blocking: false }, guessedAt);
  }, reading);
  // Only where there are entities, since templates and fixtures are malformed on purpose.
  const settingsProblems = graph.derived<void, Problem[]>(() => {
    const roots = new Set(inventories.flatMap(({ entities }) => entities().map(({ file }) => rootOf(file))));
    const settings = [...roots].flatMap((root) => [`${root}/package.json`, `${root}/tsconfig.json`]);
    return settings.flatMap((file) => malformedSettings(file, files.text(file) ?? "") ?? []);
  });
  const sourceProblems = gather(graph, sources, (file) => problemIn(file) ?? []);
  const problems = graph.derived<void, Problem[]>(() => [
    ...files.folders.get().flatMap((folder) => onNetworkShare(folder) ?? []),
    ...configs().flatMap((config) => config.problems),
    ...settingsProblems(),
    ...sourceProblems(),
  ]);

  return {
    source,
    sources,
    allNames: files.allNames,
    configs,
    configFor,
    rootOf,
    environment,
    inventories,
    problems,
    problemIn,
  };
}

export function notChecked(file: string, reason: string): Problem {
  const message = `The file is not checked: ${reason}.`;
  return { code: "file-unreadable", message, at: { file, start: 0, end: 0 }, blocking: false };
}

/** A file that cannot be made sense of costs only what it declares. */
function guarded<T>(file: string, what: string, read: () => T[]): Found<T> {
  try {
    return { facts: read() };
  } catch (error) {
    // The error's own text may quote an option, and so a password.
    const message = `The ${what} of this file are left out, since reading them failed with a ${(error as Error).name}.`;
    return { facts: [], failure: { code: "rule-failed", message, at: { file, start: 0, end: 0 }, blocking: false } };
  }
}
