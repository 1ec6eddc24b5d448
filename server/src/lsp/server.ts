import {
  CodeActionKind,
  TextDocumentSyncKind,
  type InitializeParams,
  type ServerCapabilities,
} from "vscode-languageserver/node";
import type { EditorState } from "../protocol";
import { tuneForServer } from "../workspace/v8-flags";
import { followChanges } from "./changes";
import { offeredCommands, runCommands } from "./commands";
import { informationCapabilities, provideInformation } from "./information";
import { fixAllActions, fixAllKind } from "./fix-all";
import { openConnection } from "./lifecycle";
import { answerNavigation, refactoringKinds, refactorings } from "./navigation";
import { quickFixes } from "./quick-fixes";
import { answerRequests } from "./requests";
import { Project } from "./project";
import { filesOf, uriOf } from "./uris";

const capabilities: ServerCapabilities = {
  ...informationCapabilities,
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, fixAllKind, ...Object.values(refactoringKinds)] },
  definitionProvider: true,
  referencesProvider: true,
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

export function startServer(): void {
  tuneForServer();
  const connection = openConnection();
  connection.onInitialize((params) => {
    const folders = initialFolders(params);
    const state = editorState(params);
    const project = new Project(connection, folders, state);
    const register = followChanges(connection, project, folders, params.capabilities, state);
    answerRequests(connection, project);
    const { all, own } = offeredCommands(state, params.capabilities);
    runCommands(connection, project, params.capabilities);
    connection.onCodeAction(
      project.checking.onceRead((request) => [
        ...quickFixes(project, request, params.capabilities, all),
        ...fixAllActions(project, request, params.capabilities),
        ...refactorings(project, request, params.capabilities),
      ]),
    );
    provideInformation(connection, project, params.capabilities, all);
    answerNavigation(connection, project, params.capabilities);
    connection.onInitialized(() => {
      register();
      project.changed();
    });
    connection.onShutdown(() => project.close());
    const executeCommandProvider = own.length > 0 ? { commands: own } : undefined;
    return { capabilities: { ...capabilities, executeCommandProvider }, serverInfo: { name: "entity-lens" } };
  });
  connection.listen();
}

function initialFolders({ workspaceFolders, rootUri, rootPath }: InitializeParams): string[] {
  if (workspaceFolders?.length) return filesOf(workspaceFolders.map(({ uri }) => uri));
  const root = rootUri ?? (rootPath && uriOf(rootPath));
  return filesOf(root ? [root] : []);
}

/** An editor with no notion of trust says nothing, and is trusted as the command line is. */
function editorState({ initializationOptions }: InitializeParams): EditorState {
  const given: Partial<EditorState> = initializationOptions ?? {};
  return { ...given, trusted: given.trusted ?? true, savedConnections: given.savedConnections ?? [] };
}
