/** The commands of quick fixes for an editor that has none of its own: no questions, and the choices that lose nothing. */
import {
  MessageType,
  ShowMessageNotification,
  type ClientCapabilities,
  type Connection,
  type WorkspaceEdit,
} from "vscode-languageserver/node";
import type { Commands, EditorState } from "../protocol";
import { planEntityUpdate, planMigration } from "./drift";
import { workspaceEdit } from "./edits";
import type { Project } from "./project";

/** `own` are those that the server runs. A command that neither side can carry out is not offered. */
export function offeredCommands(
  { commands = [] }: EditorState,
  { workspace, window }: ClientCapabilities,
): { all: string[]; own: string[] } {
  // To list resource operations is to take `documentChanges`, whether or not that is said too.
  const createsFiles = workspace?.workspaceEdit?.resourceOperations?.includes("create");
  const possible: Record<keyof Commands, unknown> = {
    "entityLens.updateEntity": workspace?.applyEdit,
    "entityLens.createMigration": workspace?.applyEdit && createsFiles,
    "entityLens.explainRule": window?.showDocument?.support,
  };
  const own = Object.entries(possible).flatMap(([id, can]) => (can && !commands.includes(id) ? [id] : []));
  return { all: [...commands, ...own], own };
}

export function runCommands(connection: Connection, project: Project, capabilities: ClientCapabilities): void {
  const say = (type: MessageType, message: string): Promise<void> =>
    connection.sendNotification(ShowMessageNotification.type, { type, message });

  async function apply(label: string, edit: WorkspaceEdit): Promise<void> {
    const { applied, failureReason } = await connection.workspace.applyEdit({ label, edit });
    if (!applied) throw new Error(`The editor did not apply the edit${failureReason ? `: ${failureReason}` : "."}`);
  }

  /** Each gives the sentences that the user should read. */
  const handlers: { [C in keyof Commands]: (argument: Commands[C]) => Promise<string[]> } = {
    async "entityLens.updateEntity"({ entity }) {
      const { files, left, stale } = await planEntityUpdate(project, { entity });
      if (files.length > 0) await apply("Update Entity from Table", workspaceEdit(files, capabilities));
      return [
        files.length > 0 ? `Updated ${entity.name}.` : `There is nothing to update in ${entity.name}.`,
        ...(stale ? ["The database is down, so its last known schema was followed."] : []),
        ...(left.length > 0 ? ["Still different:", ...left] : []),
      ];
    },
    async "entityLens.createMigration"({ unit }) {
      const { file, withheld, notes } = await planMigration(project, { unit });
      if (!file) return ["There is nothing to migrate.", ...notes];
      const { uri, text: newText } = file;
      const start = { line: 0, character: 0 };
      const fill = { textDocument: { uri, version: null }, edits: [{ range: { start, end: start }, newText }] };
      // Without options, creating a file that exists fails.
      await apply("Create Migration", { documentChanges: [{ kind: "create", uri }, fill] });
      if (capabilities.window?.showDocument?.support) await connection.window.showDocument({ uri, takeFocus: true });
      const name = decodeURIComponent(uri.slice(uri.lastIndexOf("/") + 1));
      return [`Created ${name}.`, ...(withheld.length > 0 ? ["Commented out:", ...withheld] : []), ...notes];
    },
    async "entityLens.explainRule"({ uri }) {
      const { success } = await connection.window.showDocument({ uri, takeFocus: true });
      return success ? [] : [`The explanation is in ${uri}.`];
    },
  };

  connection.onExecuteCommand(async ({ command, arguments: [argument] = [] }) => {
    try {
      if (!Object.hasOwn(handlers, command) || !argument) throw new Error(`${command} runs only from a quick fix.`);
      const sentences = await handlers[command as keyof Commands](argument);
      if (sentences.length > 0) await say(MessageType.Info, sentences.join(" "));
    } catch (error) {
      await say(MessageType.Error, error instanceof Error ? error.message : String(error));
    }
    return null;
  });
}
