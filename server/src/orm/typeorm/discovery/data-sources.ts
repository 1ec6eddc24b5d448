import type { ExternalRef } from "../../../model/facts";
import { asOptions, option, textOption } from "../../../model/values";
import type { CallSite, Source } from "../../../source/source";
import type { DataSourceFact, RunPlace } from "../../orm";
import { dialectOfType, driverFor } from "../drivers/drivers";
import { packageName } from "../read/decorators";
import { readEntityList } from "./entity-lists";

function definesDataSource({ module, name }: ExternalRef): boolean {
  return module === packageName && name === "DataSource";
}

/**
 * Each definition is read twice. The mapping takes only what is sure, so a variable that is not set here is unknown.
 * The connection is the one that the application would make if it were started here, so there it is unset.
 */
export function dataSourcesIn(source: Source, file: string, { cwd, env }: RunPlace): DataSourceFact[] {
  const read = (othersAreUnset: boolean): CallSite[] =>
    source.callsIn(file, definesDataSource, { cwd, env: { values: env, othersAreUnset } });
  const asStarted = read(true);
  return read(false).map(({ args, label, at }, index) => {
    const options = asOptions(args[0], at);
    const local = asOptions(asStarted[index]?.args[0], at);
    const localDialect = dialectOfType(textOption(local, "type"));
    const found = localDialect && driverFor(localDialect).connectionOf(local);
    return {
      name: label,
      at,
      dialect: dialectOfType(textOption(options, "type")) ?? (found ? localDialect : undefined),
      connection: found && { url: found.url, at: option(local, found.option)!.at },
      entities: readEntityList(option(local, "entities"), cwd, source.settingsOf(file)),
      options,
    };
  });
}
