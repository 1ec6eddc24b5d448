/** What the rest of a Nest application adds to a data source: the entities of `forFeature`, and its `.env` files. */
import { posix } from "node:path";
import type { Graph } from "../../incremental/graph";
import type { ExternalRef, Value } from "../../model/facts";
import { isTestFile } from "../../model/paths";
import type { Maybe } from "../../model/unknown";
import { isUnknown } from "../../model/unknown";
import type { Source } from "../../source/source";
import type { EntityList } from "../orm";
import { joinLists, readEntityList } from "./entity-lists";

/** An ORM's module for Nest. */
export interface NestModule extends ExternalRef {
  /** What the arguments of its `forFeature` say. */
  featureOf(args: Value[]): { entities: Value | undefined; dataSource: Maybe<string> };
}

export interface Nest {
  /** The files that set up `ConfigModule` for the application that a file is part of. */
  configFiles(file: string): string[];
  /** What `autoLoadEntities` adds to the data source of a name. */
  features(file: string, name: Maybe<string>): EntityList;
}

export function createNest(graph: Graph, source: Source, { module, name: moduleName, featureOf }: NestModule): Nest {
  const packageOf = (file: string): string => source.packages.around(posix.dirname(file))?.root ?? posix.dirname(file);

  /** One package may hold several applications, as `apps/api/src` and `apps/worker/src`. */
  function applicationOf(file: string): string {
    const root = packageOf(file);
    return root + (/^\/apps\/[^/]+/.exec(file.slice(root.length))?.[0] ?? "");
  }

  const filesWith = (word: string): string[] =>
    source.filesContaining(word).filter((file) => !isTestFile(posix.relative(packageOf(file), file)));

  /** A file's own application, and the libraries that it may use: those with no data source of their own. */
  function visibleFrom(file: string, word: string): string[] {
    const own = applicationOf(file);
    const applications = new Set(filesWith(`${moduleName}.forRoot`).map(applicationOf));
    const dependencies = source.packages.around(posix.dirname(file))?.dependencies ?? {};
    return filesWith(word).filter((other) => {
      const application = applicationOf(other);
      if (application === own || applications.has(application)) return application === own;
      const name = source.packages.around(posix.dirname(other))?.name ?? "";
      return applications.size === 1 || packageOf(other) === packageOf(file) || name in dependencies;
    });
  }

  const featuresIn = graph.derived((file: string) =>
    source
      .callsIn(file, { module, name: `${moduleName}.forFeature` })
      .map(({ args }) => featureOf(args))
      .map(({ entities, dataSource }) => ({
        name: dataSource,
        entities: readEntityList(source, entities, file, packageOf(file)),
      })),
  );

  return {
    configFiles: graph.derived((file: string) => visibleFrom(file, "ConfigModule.for")),
    features: (file, name) =>
      joinLists(
        visibleFrom(file, "forFeature")
          .flatMap(featuresIn)
          .flatMap((feature) => {
            if (isUnknown(name) || isUnknown(feature.name)) return [{ listed: [], globs: [], complete: false }];
            return feature.name === name ? [feature.entities] : [];
          }),
      ),
  };
}
