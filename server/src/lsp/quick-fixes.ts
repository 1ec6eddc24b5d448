import {
  CodeActionKind,
  type ClientCapabilities,
  type CodeAction,
  type CodeActionParams,
  type TextEdit as EditorEdit,
  type WorkspaceEdit,
} from "vscode-languageserver/node";
import type { TextEdit } from "../model/change";
import { findingDiagnostic } from "./diagnostics";
import type { Documents } from "./documents";
import type { Project } from "./project";
import { fileOf } from "./uris";

/** Works from a fresh check rather than from the diagnostics that the editor holds, which may be a keystroke old. */
export function quickFixes(
  { workspace, documents }: Project,
  { textDocument, range, context }: CodeActionParams,
  capabilities: ClientCapabilities,
): CodeAction[] {
  const file = fileOf(textDocument.uri);
  if (file === undefined || context.only?.includes(CodeActionKind.QuickFix) === false) return [];
  const { start, end } = documents.spanOf(file, range);
  const versioned = capabilities.workspace?.workspaceEdit?.documentChanges === true;
  const findings = workspace.check().findings.get(file) ?? [];
  return findings
    .filter(({ at }) => at.start <= end && start <= at.end)
    .flatMap((finding) =>
      finding.fixes.flatMap((fix, index) => {
        const edits = workspace.editsFor(fix);
        if (edits.length === 0) return [];
        return {
          title: fix.title,
          kind: CodeActionKind.QuickFix,
          diagnostics: [findingDiagnostic(finding, documents)],
          isPreferred: index === 0,
          edit: workspaceEdit(edits, documents, versioned),
        };
      }),
    );
}

/** With versions, an editor refuses a fix that was worked out for an older text. */
function workspaceEdit(edits: TextEdit[], documents: Documents, versioned: boolean): WorkspaceEdit {
  const byFile = new Map<string, EditorEdit[]>();
  for (const { at, text } of edits) {
    byFile.set(at.file, [...(byFile.get(at.file) ?? []), { range: documents.rangeOf(at), newText: text }]);
  }
  const documentChanges = [...byFile].map(([file, edits]) => ({
    textDocument: { uri: documents.uriOf(file), version: documents.versionOf(file) ?? null },
    edits,
  }));
  if (versioned) return { documentChanges };
  return { changes: Object.fromEntries(documentChanges.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
}
