import {
  CodeActionKind,
  createConnection,
  TextDocumentSyncKind,
  type Connection,
  type InitializeParams,
  type ServerCapabilities,
} from "vscode-languageserver/node";
import type { EditorState } from "../protocol";
import { followChanges } from "./changes";
import { quickFixes } from "./quick-fixes";
import { answerRequests } from "./requests";
import { Project } from "./project";
import { filesOf } from "./uris";

const capabilities: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

export function startStdioServer(): void {
  serve(createConnection(process.stdin, process.stdout));
}

export function serve(connection: Connection): void {
  connection.onInitialize((params) => {
    const folders = initialFolders(params);
    const project = new Project(connection, folders, editorState(params));
    const register = followChanges(connection, project, folders, params.capabilities);
    answerRequests(connection, project);
    connection.onCodeAction((request) => quickFixes(project, request, params.capabilities));
    connection.onInitialized(() => {
      register();
      project.changed();
    });
    connection.onShutdown(() => project.close());
    return { capabilities, serverInfo: { name: "entity-lens" } };
  });
  connection.listen();
}

function initialFolders({ workspaceFolders, rootUri }: InitializeParams): string[] {
  if (workspaceFolders?.length) return filesOf(workspaceFolders.map(({ uri }) => uri));
  return filesOf(rootUri ? [rootUri] : []);
}

/** An editor with no notion of trust says nothing, and is trusted as the command line is. */
function editorState({ initializationOptions }: InitializeParams): EditorState {
  const given: Partial<EditorState> = initializationOptions ?? {};
  return { trusted: given.trusted ?? true, savedConnections: given.savedConnections ?? [], consents: given.consents };
}
