import type { Value } from "../../../model/facts";
import type { Maybe } from "../../../model/unknown";
import { textOf, textOption } from "../../../model/values";
import type { NestModule } from "../../discovery/nest";

export const nestPackage = "@nestjs/typeorm";

export const nestModule: NestModule = {
  module: nestPackage,
  name: "TypeOrmModule",
  featureOf: ([entities, dataSource]) => ({ entities, dataSource: dataSourceName(dataSource) }),
};

/** `forFeature` takes a name, options with a name, or a data source. */
function dataSourceName(given: Value | undefined): Maybe<string> {
  if (given?.kind === "call" && given.callee.name === "DataSource") return dataSourceName(given.args[0]);
  return (given?.kind === "object" ? textOption(given, "name") : textOf(given)) ?? "default";
}
