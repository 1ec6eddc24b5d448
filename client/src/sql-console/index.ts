import type { Feature, Services } from "../feature";

export function startSqlConsole(
  _services: Services,
): Feature<
  | "entityLens.newSqlConsole"
  | "entityLens.runSql"
  | "entityLens.cancelSql"
  | "entityLens.chooseSqlConnection"
  | "entityLens.commit"
  | "entityLens.rollBack"
  | "entityLens.chooseIsolationLevel"
> {
  return {
    commands: {
      "entityLens.newSqlConsole": () => undefined,
      "entityLens.runSql": () => undefined,
      "entityLens.cancelSql": () => undefined,
      "entityLens.chooseSqlConnection": () => undefined,
      "entityLens.commit": () => undefined,
      "entityLens.rollBack": () => undefined,
      "entityLens.chooseIsolationLevel": () => undefined,
    },
    dispose: () => undefined,
  };
}
