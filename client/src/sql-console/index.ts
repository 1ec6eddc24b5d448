import { Disposable } from "vscode";
import type { Feature, Services } from "../feature";
import { chooseConnection, chooseIsolationLevel, newConsole, requireConsole } from "./choices";
import { Consoles } from "./consoles";
import { markFailures, provideCompletion } from "./editing";
import { followLifetimes } from "./lifetime";
import { createResultsView } from "./results-view";
import { createRunning } from "./running";
import { showStatus } from "./status";

type Commands =
  | "entityLens.newSqlConsole"
  | "entityLens.runSql"
  | "entityLens.cancelSql"
  | "entityLens.chooseSqlConnection"
  | "entityLens.commit"
  | "entityLens.rollBack"
  | "entityLens.chooseIsolationLevel";

export function startSqlConsole({ context, server }: Services): Feature<Commands> {
  const consoles = new Consoles(context.workspaceState, server);
  const results = createResultsView(context, server, consoles);
  const running = createRunning(server, consoles, results);
  const parts = Disposable.from(
    results,
    showStatus(server, consoles),
    followLifetimes(context.workspaceState, server, consoles),
    provideCompletion(server, consoles),
    markFailures(consoles),
  );
  return {
    commands: {
      "entityLens.newSqlConsole": (clicked) => newConsole(server, consoles, clicked),
      "entityLens.runSql": running.run,
      "entityLens.cancelSql": running.cancel,
      "entityLens.chooseSqlConnection": () => chooseConnection(server, consoles, requireConsole(consoles)),
      "entityLens.commit": (clicked) => running.endTransaction(true, clicked),
      "entityLens.rollBack": (clicked) => running.endTransaction(false, clicked),
      "entityLens.chooseIsolationLevel": () => chooseIsolationLevel(server, consoles, requireConsole(consoles)),
    },
    dispose: () => parts.dispose(),
  };
}
