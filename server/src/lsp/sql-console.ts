import type { SqlConsoleRequests } from "../protocol";
import { signalOf } from "./cancellation";
import type { Handlers } from "./handlers";

export const sqlConsoleHandlers: Handlers<keyof SqlConsoleRequests> = {
  "entityLens/runSql": (project, request, token) =>
    project.workspace.sqlConsole.run(request, signalOf(token), (message) =>
      project.notify("entityLens/transactionRolledBack", { console: request.console, message }),
    ),
  "entityLens/endTransaction": ({ workspace }, { console, commit }, token) =>
    workspace.sqlConsole.endTransaction(console, commit, signalOf(token)),
  "entityLens/closeSqlConsole": ({ workspace }, { console }) => workspace.sqlConsole.closeOne(console).then(() => null),
  "entityLens/completeSql": ({ workspace }, { connection, text, offset }) =>
    workspace.sqlConsole.complete(connection, text, offset),
  "entityLens/isolationLevels": ({ workspace }, { connection }) => workspace.sqlConsole.isolationLevels(connection),
};
