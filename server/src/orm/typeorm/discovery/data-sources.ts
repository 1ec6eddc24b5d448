import { posix } from "node:path";
import type { Graph } from "../../../incremental/graph";
import type { ObjectValue } from "../../../model/facts";
import type { Span } from "../../../model/span";
import { ifKnown, unknown } from "../../../model/unknown";
import { asOptions, flagOption, option, textOption } from "../../../model/values";
import type { Setup, SetupShapes, Source } from "../../../source/source";
import type { DataSourceFact, EntityList, OrmReader, RunPlace } from "../../orm";
import { dialectOfType } from "../drivers/drivers";
import { packageName } from "../read/decorators";
import { connectionOf } from "./connection";
import { joinLists, readEntityList } from "../../discovery/entity-lists";
import { envFilesFor } from "../../discovery/env-files";
import { createNest } from "../../discovery/nest";
import { namingKeyOf, withoutOptions } from "../../discovery/settings";
import { nestModule, nestPackage } from "./nest";
import { readOrmconfig } from "./ormconfig";

const shapes: Omit<SetupShapes, "configFiles"> = {
  instance: { module: packageName, name: "DataSource" },
  connect: [{ module: packageName, name: "createConnection" }],
  module: { module: nestPackage, name: "TypeOrmModule.forRoot" },
  asyncModule: { module: nestPackage, name: "TypeOrmModule.forRootAsync" },
  optionsMethod: "createTypeOrmOptions",
  instanceFactory: "dataSourceFactory",
  helperName: /^(create|make|build|new|get)\w*DataSource$/,
};

const unmappedOptions = /^(url|password|replication|ssl|extra|entities|migrations|subscribers|logger)$/;
const noEnvironment = { values: {}, othersAreUnset: false };
const namingOptions = ["namingStrategy", "entityPrefix", "schema"];

export function mayDeclareDataSources(text: string): boolean {
  if (text.includes(".forRoot") && text.includes("TypeOrmModule")) return true;
  if (text.includes("createConnection(") && text.includes(packageName)) return true;
  return /\bDataSource\s*(\(|as\b)|^(export |const )[^\n(]*\b(create|make|build|new)\w*DataSource\(/m.test(text);
}

export function createDiscovery(graph: Graph, source: Source): Pick<OrmReader, "dataSourcesIn" | "dataSourcesBeside"> {
  const nest = createNest(graph, source, nestModule);

  function factOf(options: ObjectValue, local: ObjectValue, at: Span, cwd: string): DataSourceFact {
    const localDialect = dialectOfType(textOption(local, "type"));
    const connection = localDialect && connectionOf(local, localDialect);
    const type = ifKnown(textOption(options, "type")) ?? ifKnown(textOption(local, "type"));
    const name = ifKnown(textOption(local, "name"));
    const listIn = (given: ObjectValue): EntityList => readEntityList(source, option(given, "entities"), at.file, cwd);
    const entities = listIn(local);
    // Only a list that is the same everywhere shows that a class is left out.
    entities.complete &&= entities.globs.length > 0 || listIn(options).complete;
    return {
      name: name === "default" ? undefined : name,
      at,
      role: "application",
      covers: [],
      dialect: dialectOfType(textOption(options, "type")) ?? (connection ? localDialect : undefined),
      unsupported: type === undefined || dialectOfType(type) ? undefined : type === "mongodb" ? "documents" : "tables",
      connection,
      entities,
      migrations: readEntityList(source, option(local, "migrations"), at.file, cwd),
      options: withoutOptions(options, unmappedOptions),
      namingKey: namingKeyOf(options, namingOptions),
      alwaysSynchronizes: synchronizesAt(options),
    };
  }

  /**
   * Each definition is read twice. The mapping takes only what is sure, so a variable that is not set here is unknown.
   * The connection is the one that the application would make if it were started here, so there it is unset.
   */
  function dataSourcesIn(file: string, { cwd, environment }: RunPlace): DataSourceFact[] {
    const configFiles = (): string[] => nest.configFiles(file);
    const values = environment(envFilesFor(source, file, source.contains(file, "@nestjs/") ? configFiles() : [], cwd));
    const read = (othersAreUnset: boolean): Setup[] =>
      source.setupsIn(file, { ...shapes, configFiles }, { cwd, env: { values, othersAreUnset } });
    const asStarted = read(true);
    return read(false).map((setup): DataSourceFact => {
      const { at, by, label, covers } = setup;
      const local = optionsOf(asStarted.find((other) => other.at.start === at.start) ?? setup);
      const fact = factOf(optionsOf(setup), local, at, cwd);
      // What the local environment switches on may be off in another.
      if (fact.alwaysSynchronizes) {
        const anywhere = source.setupsIn(file, { ...shapes, configFiles }, { cwd, env: noEnvironment });
        const same = anywhere.find((other) => other.at.start === at.start);
        fact.alwaysSynchronizes = same && synchronizesAt(optionsOf(same));
      }
      if (by === "instance") return { ...fact, name: fact.name ?? label, role: "standalone", covers };
      const autoLoads = flagOption(local, "autoLoadEntities");
      if (autoLoads === false) return { ...fact, covers };
      // Options that are not in sight would hardly name the data source without the module saying so too.
      const features = nest.features(file, (local.entries.has("name") && textOption(local, "name")) || "default");
      const complete = features.complete && autoLoads === true;
      return { ...fact, covers, entities: joinLists([fact.entities, { ...features, complete }]) };
    });
  }

  return {
    dataSourcesIn,
    dataSourcesBeside(root, textOf) {
      const file = posix.join(root, "ormconfig.json");
      return readOrmconfig(file, textOf(file) ?? "").map((value) => {
        const options = asOptions(value, value.at);
        return { ...factOf(options, options, value.at, root), role: "settings-file" };
      });
    },
  };
}

/** Options that name no database are completed from an `ormconfig` file or the environment. */
function optionsOf({ options, at }: Setup): ObjectValue {
  const given = asOptions(options, at);
  return option(given, "type") ? given : { ...given, rest: unknown("the options are loaded at run time", at) };
}

function synchronizesAt({ entries }: ObjectValue): Span | undefined {
  const value = entries.get("synchronize");
  return value?.kind === "literal" && value.value === true ? value.at : undefined;
}
