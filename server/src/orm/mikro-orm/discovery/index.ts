/** Finds configurations: in `mikro-orm.config`, `defineConfig`, `MikroORM.init` and Nest's `MikroOrmModule`. */
import { posix } from "node:path";
import type { Graph } from "../../../incremental/graph";
import { refKey, type DeclarationRef, type ExternalRef, type ObjectValue } from "../../../model/facts";
import { isTestFile } from "../../../model/paths";
import { ifKnown } from "../../../model/unknown";
import { asOptions, flagOption, present, textOf, textOption } from "../../../model/values";
import type { Setup, SetupShapes, Source } from "../../../source/source";
import { joinLists } from "../../discovery/entity-lists";
import { envFilesFor } from "../../discovery/env-files";
import { createNest, type NestModule } from "../../discovery/nest";
import { namingKeyOf, withoutOptions } from "../../discovery/settings";
import type { EntityLookup } from "../../membership";
import type { DataSourceFact, EntityList, OrmReader, RunPlace } from "../../orm";
import { corePackage, driverPackages, packageWord } from "../packages";
import { connectionOf, driverIn, driverOfPackage, withVariables } from "./connection";
import { entitiesOf, migrationsOf } from "./lists";

const nestModule: NestModule = {
  module: "@mikro-orm/nestjs",
  name: "MikroOrmModule",
  featureOf([first, name]) {
    const options = first?.kind === "object" ? first.entries : undefined;
    const dataSource = textOf(options?.get("contextName") ?? name) ?? "default";
    return { entities: options ? options.get("entities") : first, dataSource };
  },
};

function inEveryPackage(...names: string[]): ExternalRef[] {
  return [corePackage, ...driverPackages].flatMap((module) => names.map((name) => ({ module, name })));
}

const shapes: Omit<SetupShapes, "configFiles"> = {
  connect: inEveryPackage("MikroORM", "MikroORM.init", "MikroORM.initSync"),
  define: { by: inEveryPackage("defineConfig"), key: "driver" },
  module: { module: nestModule.module, name: "MikroOrmModule.forRoot" },
  asyncModule: { module: nestModule.module, name: "MikroOrmModule.forRootAsync" },
  optionsMethod: "createMikroOrmOptions",
};

const unmappedOptions =
  /^(clientUrl|password|replicas|driverOptions|entities|entitiesTs|subscribers|logger|loggerFactory)$/;
const namingOptions = ["namingStrategy", "schema"];
const configFile = /orm[\w.-]*config[\w.-]*$/i;

export function mayDeclareDataSources(text: string): boolean {
  if (!text.includes(packageWord)) return false;
  if (/\bdefineConfig\s*[(<]|\bMikroORM\.init|\bnew MikroORM\b|\bMikroOrmModule\.forRoot/.test(text)) return true;
  return (
    text.includes("export default") &&
    /\b(entities|dbName|clientUrl)\b/.test(text) &&
    !text.includes("export default class")
  );
}

export function createDiscovery(
  graph: Graph,
  source: Source,
  entityAt: EntityLookup,
): Pick<OrmReader, "dataSourcesIn" | "dataSourcesBeside"> {
  const nest = createNest(graph, source, nestModule);
  /** A list may name the class that a schema describes. */
  const entityRef = graph.derived((ref: DeclarationRef) => entityAt(ref)?.ref ?? ref, { key: refKey });

  function listOf({ by, at }: Setup, options: ObjectValue, local: ObjectValue, cwd: string): EntityList {
    const own = entitiesOf(source, local, at.file, cwd);
    // Only a list that is the same everywhere shows that a class is left out.
    own.complete &&= own.globs.length > 0 || entitiesOf(source, options, at.file, cwd).complete;
    const autoLoads = by === "module" && flagOption(local, "autoLoadEntities");
    const features = autoLoads
      ? nest.features(at.file, textOf(local.entries.get("contextName")) ?? "default")
      : undefined;
    const list = features ? joinLists([own, { ...features, complete: features.complete && autoLoads === true }]) : own;
    return { ...list, listed: list.listed.map(({ ref, at }) => ({ ref: entityRef(ref), at })) };
  }

  function factOf(setup: Setup, asStarted: Setup, cwd: string, environment: Record<string, string>): DataSourceFact {
    const { at, by, callee, covers } = setup;
    const options = asOptions(setup.options, at);
    const isV6 = source.packages.versionOf(corePackage, cwd)?.[0] === 6;
    const written = asOptions(asStarted.options, at);
    const local = withVariables(written, environment, isV6 || flagOption(written, "preferEnvVars") === true);
    const ofPackage = present(options.entries.get("driver")) ? undefined : driverOfPackage(callee?.module);
    const localDriver = driverIn(local) ?? ofPackage;
    const connection = localDriver && connectionOf(local, localDriver);
    const driver = driverIn(options) ?? ofPackage ?? (connection && localDriver);
    const name = ifKnown(textOption(local, "contextName"));
    return {
      name: name === "default" ? undefined : name,
      at,
      role: by === "definition" ? "standalone" : "application",
      // A test that borrows the configuration does not speak for it, nor does code that hides it.
      covers: options.rest || isTestFile(posix.relative(cwd, at.file)) ? [] : covers,
      dialect: driver?.dialect,
      unsupported: (driver ?? localDriver)?.unsupported,
      connection,
      entities: listOf(setup, options, local, cwd),
      migrations: migrationsOf(source, local, at.file, cwd),
      options: withoutOptions(options, unmappedOptions),
      namingKey: namingKeyOf(options, namingOptions),
    };
  }

  /** Each is read twice: for the mapping with only what is sure, and for the connection as if it were started here. */
  function dataSourcesIn(file: string, { cwd, environment }: RunPlace): DataSourceFact[] {
    const configFiles = (): string[] => nest.configFiles(file);
    const values = environment(envFilesFor(source, file, source.contains(file, "@nestjs/") ? configFiles() : [], cwd));
    const exportsOptions = configFile.test(posix.basename(file));
    const read = (othersAreUnset: boolean): Setup[] =>
      source.setupsIn(file, { ...shapes, configFiles, exportsOptions }, { cwd, env: { values, othersAreUnset } });
    const asStarted = read(true);
    // Without options, MikroORM loads its configuration file, which speaks for itself.
    return read(false)
      .filter(({ options }) => present(options))
      .map((setup) => {
        const same = asStarted.find(({ at, by }) => at.start === setup.at.start && by === setup.by);
        return factOf(setup, same ?? setup, cwd, values);
      });
  }

  return { dataSourcesIn, dataSourcesBeside: () => [] };
}
