import { setImmediate as nextTurn } from "node:timers/promises";
import type { Connection, WorkDoneProgressServerReporter } from "vscode-languageserver/node";
import type { Finding } from "../model/finding";
import type { Workspace } from "../workspace/api";
import { startSlice } from "../workspace/slice";
import type { DiagnosticPublisher } from "./diagnostics";
import type { Documents } from "./documents";

/** Enough for all that an edit touches, as a rule. */
const FIRST_SLICE_MS = 60;
/** How long a request waits for a check that takes longer. */
const SLICE_MS = 15;
/** The LSP library takes a turn of the event loop for each stage of a message, from reading it to writing its answer. */
const TURNS_BETWEEN_SLICES = 10;
/** Shorter work would only make the editor's status bar flicker. */
const SHOWN_AFTER_MS = 500;

/** Checks in slices, between which requests are answered. When one slice is not enough, the open files come first. */
export class Checking {
  /** Counts the changes, so that a check knows when a later one has taken over. */
  private round = 0;
  private startedAt?: number;
  private progress?: Promise<WorkDoneProgressServerReporter>;
  private stepShown?: string;
  private latest?: Promise<void>;
  private hasRead = false;

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
    private readonly documents: Documents,
    private readonly diagnostics: DiagnosticPublisher,
    private readonly logError: (error: unknown) => void,
  ) {}

  /** Resolves once the open files have their findings. The others may follow later. */
  run(): Promise<void> {
    const round = ++this.round;
    this.startedAt ??= performance.now();
    if (this.attempt(FIRST_SLICE_MS, () => this.publishAll())) return (this.latest = Promise.resolve());
    return (this.latest = this.inSlices(round, () => this.publishOpen()).then((isDone) => {
      if (!isDone) return round === this.round || this.startedAt === undefined ? undefined : this.latest;
      this.inSlices(round, () => this.publishAll()).catch(this.logError);
    }));
  }

  /** A request that needs the units would read the whole project in one go, so at the start it waits for the slices. */
  onceRead<P, R>(answer: (params: P) => R): (params: P) => R | Promise<R> {
    return (params) => {
      if (this.hasRead) return answer(params);
      const afterwards = (): R => answer(params);
      return (this.latest ?? this.run()).then(afterwards, afterwards);
    };
  }

  /** Without waiting for other files, if they are still being checked. */
  findingsIn(file: string): readonly Finding[] {
    const { findings } = this.startedAt === undefined ? this.workspace.check() : this.workspace.checkFirst([file]);
    return findings.get(file) ?? [];
  }

  stop(): void {
    this.round++;
    this.finish();
  }

  private publishOpen(): void {
    const files = this.documents.openFiles();
    this.diagnostics.publish(this.workspace.checkFirst(files), files);
    this.hasRead = true;
  }

  private publishAll(): void {
    this.diagnostics.publish(this.workspace.check());
    this.hasRead = true;
    this.finish();
  }

  /** False when a later check has taken over. */
  private async inSlices(round: number, work: () => void): Promise<boolean> {
    do {
      for (let turn = 0; turn < TURNS_BETWEEN_SLICES; turn++) await nextTurn();
    } while (round === this.round && !this.attempt(SLICE_MS, work));
    return round === this.round;
  }

  private attempt(usualMs: number, work: () => void): boolean {
    try {
      const pausedIn = this.workspace.within(startSlice(usualMs), work);
      if (pausedIn !== undefined) this.show(pausedIn);
      return pausedIn === undefined;
    } catch (error) {
      this.finish();
      throw error;
    }
  }

  private show(step: string): void {
    if (step === this.stepShown || performance.now() - (this.startedAt ?? Infinity) < SHOWN_AFTER_MS) return;
    this.stepShown = step;
    this.progress ??= this.connection.window.createWorkDoneProgress().then((progress) => {
      progress.begin("Entity Lens");
      return progress;
    });
    this.progress.then((progress) => progress.report(step), this.logError);
  }

  private finish(): void {
    this.progress?.then((progress) => progress.done(), this.logError);
    this.progress = this.startedAt = this.stepShown = undefined;
  }
}
