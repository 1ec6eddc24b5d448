/** Users bind keys to these, so none is ever renamed. */
export const commandIds = [
  "entityLens.addConnection",
  "entityLens.removeConnection",
  "entityLens.connect",
  "entityLens.disconnect",
  "entityLens.allowWriting",
  "entityLens.makeReadOnly",
  "entityLens.refresh",
  "entityLens.showDdl",
  "entityLens.generateEntities",
  "entityLens.newEntity",
  "entityLens.generateRepository",
  "entityLens.updateEntity",
  "entityLens.createMigration",
  "entityLens.openData",
  "entityLens.newSqlConsole",
  "entityLens.runSql",
  "entityLens.cancelSql",
  "entityLens.chooseSqlConnection",
  "entityLens.commit",
  "entityLens.rollBack",
  "entityLens.chooseIsolationLevel",
  "entityLens.showDiagram",
  "entityLens.showLog",
  "entityLens.restartServer",
  // The rest serve a quick fix and clicks on the status item and in the Entities view, and are not in the palette.
  "entityLens.explainRule",
  "entityLens.showStatusMenu",
  "entityLens.goToCode",
] as const;

export type CommandId = (typeof commandIds)[number];
