import { commands, Uri, window, workspace, type ExtensionContext } from "vscode";
import { commandIds, type CommandId } from "./command-ids";
import { createMigration } from "./commands/create-migration";
import { generateEntities } from "./commands/generate-entities";
import { goToCode } from "./commands/go-to-code";
import { newEntity } from "./commands/scaffolds/new-entity";
import { generateRepository } from "./commands/scaffolds/repository";
import { provideDdlDocuments, showDdl } from "./commands/show-ddl";
import { commandsNeedingTrust, requireTrust } from "./commands/trust";
import { updateEntity } from "./commands/update-entity";
import { startConnections } from "./connections";
import { ConnectionStore } from "./connections/store";
import { displaySettings, followDisplaySettings } from "./display-settings";
import { provideRename } from "./rename";
import { startRows } from "./rows";
import { startSqlConsole } from "./sql-console";
import { startDiagram } from "./diagram";
import { schemaCheckInterval, scheduleSchemaChecks } from "./schema-checks";
import { Server } from "./server";
import { createStatusItem, showStatusMenu } from "./status";
import { startDataSourcesView } from "./views/data-sources";
import { createEntitiesView } from "./views/entities";
import { withoutLinks } from "./wording";

export interface App {
  run(command: CommandId, args: unknown[]): Promise<unknown>;
  stop(): Promise<void>;
}

export function startApp(context: ExtensionContext): App {
  const store = new ConnectionStore(context);
  const needingTrust = commandsNeedingTrust(context.extension);
  const server = new Server(context.asAbsolutePath("dist/server.js"), () => ({
    trusted: workspace.isTrusted,
    ...store.state(),
    schemaCheckInterval: schemaCheckInterval(),
    ...displaySettings(),
    commands: [...commandIds],
  }));
  const publishState = (): void => void commands.executeCommand("setContext", "entityLens.server", server.state);
  const services = { context, server };
  const [rows, sqlConsole, diagram] = [startRows(services), startSqlConsole(services), startDiagram(services)] as const;
  const connections = startConnections(server, store);
  const dataSources = startDataSourcesView(server);
  context.subscriptions.push(
    connections,
    dataSources,
    rows,
    sqlConsole,
    diagram,
    server.log,
    server.onDidChange(publishState),
    scheduleSchemaChecks(server),
    followDisplaySettings(server),
    provideDdlDocuments(server),
    provideRename(server),
    createStatusItem(server),
    createEntitiesView(server),
  );
  publishState();
  void commands.executeCommand("setContext", "entityLens.awake", true);
  void server.restart();

  const handlers: Record<CommandId, (...args: never[]) => unknown> = {
    ...connections.commands,
    ...dataSources.commands,
    ...rows.commands,
    ...sqlConsole.commands,
    ...diagram.commands,
    "entityLens.showDdl": (clicked) => showDdl(server, clicked),
    "entityLens.refresh": () =>
      window.withProgress({ location: { viewId: "entityLens.dataSources" } }, () =>
        server.request("entityLens/refresh", {}),
      ),
    "entityLens.generateEntities": (clicked, selected) => generateEntities(server, store.saved, clicked, selected),
    "entityLens.newEntity": (clicked) => newEntity(server, clicked),
    "entityLens.generateRepository": (clicked) => generateRepository(server, clicked),
    "entityLens.updateEntity": (clicked) => updateEntity(server, clicked),
    "entityLens.createMigration": (clicked) => createMigration(server, clicked),
    "entityLens.openWalkthrough": () =>
      commands.executeCommand("workbench.action.openWalkthrough", `${context.extension.id}#gettingStarted`),
    "entityLens.showLog": () => server.log.show(),
    "entityLens.restartServer": () => server.restart(),
    "entityLens.explainRule": ({ uri }: { uri: string }) =>
      commands.executeCommand("markdown.showPreviewToSide", Uri.parse(uri)),
    "entityLens.showStatusMenu": () => showStatusMenu(server),
    "entityLens.goToCode": (target) => goToCode(server, target),
  };
  return {
    async run(command, args) {
      try {
        if (needingTrust.has(command)) requireTrust();
        return await handlers[command](...(args as never[]));
      } catch (error) {
        server.log.error(command, error);
        void window.showErrorMessage(withoutLinks(error instanceof Error ? error.message : String(error)));
      }
    },
    stop: () => server.stop(),
  };
}
