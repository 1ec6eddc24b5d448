/** One console's way to its database. It opens a transaction for the first write, and follows it from there. */
import { type IsolationLevel, type RunOptions, SqlError, type SqlResult, type SqlSession } from "../../db/sql-session";
import type { OpenTransaction, SqlOutcome, SqlRun } from "../../protocol";
import type { Statement } from "../../sql/statements";
import type { DatabaseAccess } from "../connections/database-access";
import { failedOutcome, outcomesOf } from "./outcomes";
import { fateOf, isIrreversible, rolledBack } from "./wording";

interface Listeners {
  onRollBack?: (message: string) => void;
  onSchemaChange(): unknown;
}

type Options = RunOptions & { isolation?: IsolationLevel };

const MOST_OUTCOMES = 200;
/** More would hold up the editor and the checks while it is sent. */
const MOST_CHARACTERS = 16_000_000;
const MOST_SHARES = 50;
const PLAIN_BEGIN = /^(BEGIN|START)( TRANSACTION| WORK)? $/;
const ISOLATION = / ISOLATION LEVEL (SERIALIZABLE|REPEATABLE READ|READ \w+) /;
const SCHEMA_CHANGE = /^(CREATE|ALTER|DROP|RENAME|COMMENT) /;

export class ConsoleSession {
  transaction?: OpenTransaction;
  private session?: SqlSession;
  private running?: Promise<SqlRun>;
  private changedSchema = false;
  private readonly ended = new AbortController();

  constructor(
    readonly connection: string,
    readonly access: DatabaseAccess,
    private readonly listeners: Listeners,
  ) {}

  /** Stops at the first failure. */
  async run(statements: Statement[], options: Options): Promise<SqlRun> {
    if (this.running) throw new Error("This console is still running a statement. Wait for it, or cancel it.");
    const signal = AbortSignal.any([this.ended.signal, ...(options.signal ? [options.signal] : [])]);
    const maxCharacters = MOST_CHARACTERS / Math.min(statements.length, MOST_SHARES);
    this.running = this.runAll(statements, { ...options, signal, maxCharacters });
    return this.running.finally(() => (this.running = undefined));
  }

  async end(cause: string): Promise<void> {
    this.ended.abort();
    // It may be a COMMIT that is under way.
    const run = await this.running?.catch(() => undefined);
    const warning = run?.outcomes.at(-1)?.warning;
    await this.session?.close();
    if (this.transaction) this.reportRollBack(cause);
    else if (warning) this.listeners.onRollBack?.(warning);
  }

  private reportRollBack(cause: string): void {
    if (this.transaction) this.listeners.onRollBack?.(rolledBack(this.transaction, this.access, cause));
    this.transaction = undefined;
  }

  private async runAll(statements: Statement[], options: Options): Promise<SqlRun> {
    if (!this.session || this.session.ended) {
      const { dialect, url, writable } = this.access;
      this.reportRollBack("the connection was lost");
      // While a statement runs, its outcome tells.
      const onLost = (): void => void (this.running || this.reportRollBack("the connection was lost"));
      this.session = await dialect.openSession(url, { writable, onLost });
    }
    const run: SqlRun = { outcomes: [], omitted: 0, skipped: statements.length };
    for (const statement of statements) {
      run.skipped--;
      run.outcomes.push(...(await this.step(this.session, statement, options)));
      run.omitted += run.outcomes.splice(0, Math.max(0, run.outcomes.length - MOST_OUTCOMES)).length;
      if (run.outcomes.at(-1)!.failure) break;
    }
    if (this.changedSchema && !this.transaction) {
      this.changedSchema = false;
      this.listeners.onSchemaChange();
    }
    return { ...run, transaction: this.ended.signal.aborted ? undefined : this.transaction };
  }

  private async step(session: SqlSession, statement: Statement, options: Options): Promise<SqlOutcome[]> {
    const { effect, outline } = statement;
    const before = this.transaction;
    const started = performance.now();
    let outcomes: SqlOutcome[];
    try {
      const result = await this.execute(session, statement, options);
      const wrote = effect === "write" || effect === "routine" || (result.affected ?? 0) > 0;
      // AND CHAIN starts the next transaction at once.
      const kept = effect === "commit" || effect === "rollback" ? 0 : (this.transaction?.writes ?? 0);
      const setsLevel = effect === "in-transaction" || (effect === "begin" && !before);
      const typed = setsLevel ? ISOLATION.exec(outline)?.[1] : undefined;
      this.transaction = { writes: kept + Number(wrote), isolation: typed ?? this.transaction?.isolation };
      this.changedSchema ||= SCHEMA_CHANGE.test(outline);
      outcomes = outcomesOf(statement, result, before, options.maxRows);
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      // A transaction that was opened for this statement holds nothing but locks.
      if (!before) await session.rollBack().catch(() => undefined);
      outcomes = [failedOutcome(statement, error, this.access)];
    }
    this.transaction = session.inTransaction ? (this.transaction ?? { writes: 0 }) : undefined;
    const warning = fateOf(statement, outcomes[0]!.failure, before, session.inTransaction, this.access);
    const milliseconds = Math.round(performance.now() - started);
    return outcomes.map((outcome) => ({ ...outcome, milliseconds, warning }));
  }

  private async execute(session: SqlSession, statement: Statement, all: Options): Promise<SqlResult> {
    const { sql, effect, outline } = statement;
    const { isolation, ...options } = all;
    const { writable } = this.access;
    const nothing = (notices: string[]): SqlResult => ({ columns: [], rows: [], capped: false, notices });
    const begin = async (): Promise<void> => {
      await session.begin(isolation);
      this.transaction = { writes: 0, isolation };
    };

    // A read-only transaction would let some of these through, such as those that write a file.
    if (!writable && isIrreversible(statement)) throw new SqlError("", "read-only");
    if (this.transaction) {
      // MySQL would commit the open one.
      if (effect === "begin") return nothing(["A transaction was already open. It goes on as it was."]);
      if (effect !== "no-transaction" && effect !== "between-transactions") return session.run(sql, options);
      throw new SqlError("This statement cannot run in a transaction. Commit or roll back first.");
    }
    if (effect === "begin" && isolation && PLAIN_BEGIN.test(outline)) return begin().then(() => nothing([]));
    if (writable && effect === "read") {
      // Only the database knows whether a function writes. If it refuses, nothing has been written yet.
      try {
        return await session.run(sql, { ...options, readOnly: true });
      } catch (error) {
        if (!(error instanceof SqlError) || error.reason !== "read-only") throw error;
      }
    }
    if (writable && ["read", "write", "routine", "in-transaction"].includes(effect)) await begin();
    return session.run(sql, options);
  }
}
