import {
  CodeActionKind,
  type ClientCapabilities,
  type CodeAction,
  type CodeActionParams,
} from "vscode-languageserver/node";
import type { Finding } from "../model/finding";
import type { Commands } from "../protocol";
import { findingDiagnostic } from "./diagnostics";
import { fileEdits, workspaceEdit } from "./edits";
import type { Project } from "./project";
import { rulePageUri } from "./rule-pages";
import { fileOf } from "./uris";

/** Works from a fresh check rather than from the diagnostics that the editor holds, which may be a keystroke old. */
export function quickFixes(
  project: Project,
  { textDocument, range, context }: CodeActionParams,
  capabilities: ClientCapabilities,
  commands: string[],
): CodeAction[] {
  const { workspace, documents } = project;
  const file = fileOf(textDocument.uri);
  if (file === undefined || context.only?.includes(CodeActionKind.QuickFix) === false) return [];
  const { start, end } = documents.spanOf(file, range);
  const findings = project.checking.findingsIn(file).filter(({ at }) => at.start <= end && start <= at.end);
  const codeFixes = findings.flatMap((finding) =>
    finding.fixes.flatMap((fix, index) => {
      const edits = workspace.editsFor(fix);
      if (edits.length === 0) return [];
      return {
        title: fix.title,
        kind: CodeActionKind.QuickFix,
        diagnostics: [findingDiagnostic(finding, documents)],
        isPreferred: index === 0,
        edit: workspaceEdit(fileEdits(edits, documents), capabilities),
      };
    }),
  );
  return [
    ...codeFixes,
    ...driftActions(project, findings),
    ...suppressions(project, findings, capabilities),
    ...explanations(findings),
  ].filter(({ command }: CodeAction) => !command || commands.includes(command.command));
}

/** Findings that one comment would silence share its action. */
function suppressions(project: Project, findings: Finding[], capabilities: ClientCapabilities): CodeAction[] {
  const { workspace, documents } = project;
  const actions = new Map<string, CodeAction>();
  for (const finding of findings) {
    for (const scope of ["line", "file"] as const) {
      const comment = workspace.suppressionFor(finding, scope);
      if (!comment) continue;
      const key = JSON.stringify(comment);
      actions.set(key, {
        title: `Disable ${finding.rule} for this ${scope}`,
        kind: CodeActionKind.QuickFix,
        diagnostics: [...(actions.get(key)?.diagnostics ?? []), findingDiagnostic(finding, documents)],
        edit: workspaceEdit(fileEdits([comment], documents), capabilities),
      });
    }
  }
  return [...actions.values()];
}

/** Few editors make a link of a diagnostic's code, and a link needs the mouse. */
function explanations(findings: Finding[]): CodeAction[] {
  return [...new Set(findings.map(({ rule }) => rule))].map((rule) => {
    const title = `Explain ${rule}`;
    const argument: Commands["entityLens.explainRule"] = { uri: rulePageUri(rule) };
    const command = { title, command: "entityLens.explainRule", arguments: [argument] };
    return { title, kind: CodeActionKind.QuickFix, command };
  });
}

/** Commands rather than edits, since either is too much work for each move of the cursor. */
function driftActions(project: Project, findings: Finding[]): CodeAction[] {
  const { documents } = project;
  const drift = findings.flatMap((finding) =>
    finding.rule.startsWith("db-") && finding.entity ? [{ finding, ...finding.entity }] : [],
  );
  const actions = new Map<string, CodeAction>();
  function offer<C extends keyof Commands>(finding: Finding, title: string, command: C, argument: Commands[C]): void {
    const key = JSON.stringify([command, argument]);
    const diagnostics = [...(actions.get(key)?.diagnostics ?? []), findingDiagnostic(finding, documents)];
    const run = { title, command, arguments: [argument] };
    actions.set(key, { title, kind: CodeActionKind.QuickFix, diagnostics, command: run });
  }

  const isShared = new Set(drift.map(({ name }) => name)).size > 1;
  for (const { finding, unit, file, name } of drift) {
    // With no fix of its own, as for a table that is not there, the code has nothing to follow.
    if (finding.fixes.length === 0) continue;
    const title = `Update Entity ${isShared ? `${name} ` : ""}from Table…`;
    offer(finding, title, "entityLens.updateEntity", { entity: { unit, uri: documents.uriOf(file), name } });
  }
  const spansUnits = new Set(drift.map(({ unit }) => unit)).size > 1;
  for (const { finding, unit } of drift) {
    const which = spansUnits ? ` for ${project.units().find(({ id }) => id === unit)?.name}` : "";
    offer(finding, `Create Migration${which}…`, "entityLens.createMigration", { unit });
  }
  return [...actions.values()];
}
