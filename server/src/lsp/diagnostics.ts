import {
  DiagnosticSeverity,
  MessageType,
  ShowMessageNotification,
  type Connection,
  type Diagnostic,
} from "vscode-languageserver/node";
import type { Finding, Problem, Severity } from "../model/finding";
import type { Span } from "../model/span";
import type { Report, Workspace } from "../workspace/api";
import type { Documents } from "./documents";
import { rulePageUri } from "./rule-pages";

const SOURCE = "entity-lens";
const NO_FINDINGS: readonly Finding[] = [];

const severities: Record<Severity, DiagnosticSeverity> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  hint: DiagnosticSeverity.Hint,
};

type PlacedProblem = Problem & { at: Span };

/** What a file's diagnostics were last made from. */
interface Published {
  uri: string;
  findings: readonly Finding[];
  problems: string;
  /** An editor may drop diagnostics that come for an old version, and forget those of a buffer that it loads again. */
  stamp: number | undefined;
  /** Every file that they point into: equal offsets fall on other lines once a text has changed. */
  texts: [file: string, text: string | undefined][];
}

/** Pushes diagnostics for every file of the project, open or not, and stays silent about those that did not change. */
export class DiagnosticPublisher {
  private readonly published = new Map<string, Published>();
  private readonly shownMessages = new Set<string>();

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
    private readonly documents: Documents,
  ) {}

  /** With `only`, the other files stay as they are. */
  publish({ findings, problems }: Pick<Report, "findings" | "problems">, only?: string[]): void {
    const counts = (file: string): boolean => only?.includes(file) ?? true;
    const placed = new Map<string, PlacedProblem[]>();
    for (const { at, ...problem } of problems) {
      if (at) placed.set(at.file, [...(placed.get(at.file) ?? []), { ...problem, at }]);
      else this.showOnce(problem.message);
    }
    for (const [file, { uri }] of this.published) {
      if (findings.has(file) || placed.has(file) || !counts(file)) continue;
      this.published.delete(file);
      this.send(file, uri, []);
    }
    for (const file of new Set([...findings.keys(), ...placed.keys()])) {
      if (counts(file)) this.publishFile(file, findings.get(file) ?? NO_FINDINGS, placed.get(file) ?? []);
    }
  }

  private publishFile(file: string, findings: readonly Finding[], placed: PlacedProblem[]): void {
    const problems = JSON.stringify(placed);
    const last = this.published.get(file);
    const stamp = this.documents.stampOf(file);
    const unchanged =
      last?.findings === findings &&
      last.problems === problems &&
      last.stamp === stamp &&
      last.texts.every(([source, text]) => this.workspace.textOf(source) === text);
    if (unchanged) return;

    const uri = this.documents.uriOf(file);
    const sources = new Set([file, ...findings.flatMap(({ related }) => related.map(({ at }) => at.file))]);
    const texts: Published["texts"] = [...sources].map((source) => [source, this.workspace.textOf(source)]);
    this.published.set(file, { uri, findings, problems, stamp, texts });
    this.send(file, uri, [
      ...placed.map((problem) => problemDiagnostic(problem, this.documents)),
      ...findings.map((finding) => findingDiagnostic(finding, this.documents)),
    ]);
  }

  private send(file: string, uri: string, diagnostics: Diagnostic[]): void {
    // An empty list is sent once, so it must not be dropped because the user has typed on.
    const version = diagnostics.length > 0 ? this.documents.versionOf(file) : undefined;
    void this.connection.sendDiagnostics({ uri, version, diagnostics });
  }

  private showOnce(message: string): void {
    if (this.shownMessages.has(message)) return;
    this.shownMessages.add(message);
    void this.connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
  }
}

export function findingDiagnostic(finding: Finding, documents: Documents): Diagnostic {
  const related = finding.related.map(({ at, message }) => ({ location: documents.locationOf(at), message }));
  return {
    source: SOURCE,
    code: finding.rule,
    codeDescription: { href: rulePageUri(finding.rule) },
    severity: severities[finding.severity],
    message: finding.message,
    range: documents.rangeOf(finding.at),
    relatedInformation: related.length > 0 ? related : undefined,
  };
}

function problemDiagnostic({ code, message, at }: PlacedProblem, documents: Documents): Diagnostic {
  return { source: SOURCE, code, severity: DiagnosticSeverity.Warning, message, range: documents.rangeOf(at) };
}
