import { type JSX, render } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { SqlOutcome, SqlRun } from "../../../server/src/protocol";
import type { ConsoleState } from "../../src/sql-console/results-api";
import { transactionText } from "../../src/sql-console/wording";
import type { RowFormat } from "../../src/webviews/row-formats";
import "../base.css";
import { onEvent } from "../host";
import { host } from "./host";
import { briefly, Outcome } from "./outcome";
import "./results.css";

function duration({ milliseconds }: SqlOutcome): string {
  return milliseconds < 1000 ? `${milliseconds} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}

/** A failure, or else the last rows, are what a script was run for. */
function mostTelling({ outcomes }: SqlRun): number {
  const index = outcomes.findLastIndex(({ failure, table, warning }) => failure ?? table ?? warning);
  return index < 0 ? outcomes.length - 1 : index;
}

function Statements({
  run,
  chosen,
  choose,
}: {
  run: SqlRun;
  chosen: number;
  choose(index: number): void;
}): JSX.Element {
  const list = useRef<HTMLElement>(null);
  useEffect(() => list.current?.querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" }), [run]);
  return (
    <nav ref={list} class="statements" aria-label="Statements">
      {run.omitted > 0 && <p class="muted">{run.omitted.toLocaleString("en")} more ran before these.</p>}
      {run.outcomes.map((outcome, index) => (
        <button aria-current={index === chosen} title={outcome.statement} onClick={() => choose(index)}>
          <code>{outcome.statement}</code>
          <span class={outcome.failure ? "failed" : ""}>
            {(outcome.warning ?? outcome.notices[0]) !== undefined && "⚠ "}
            {briefly(outcome)}
          </span>
        </button>
      ))}
      {run.skipped > 0 && <p class="muted">{run.skipped.toLocaleString("en")} more did not run.</p>}
    </nav>
  );
}

function Results(): JSX.Element {
  const [state, setState] = useState<ConsoleState | null>();
  const [shown, show] = useState<{ id?: string; run: SqlRun; chosen: number; problem?: string }>();
  useEffect(() => {
    void host.state().then(setState);
    return onEvent(setState);
  }, []);
  const runId = state?.runId;
  useEffect(() => {
    let isWanted = true;
    void host.lastRun().then((run) => isWanted && show(run ? { id: runId, run, chosen: mostTelling(run) } : undefined));
    return () => void (isWanted = false);
  }, [runId]);

  if (!state)
    return <p class="plain muted">{state === null && "Run a statement of a SQL document to see its result."}</p>;
  const { running, transaction } = state;
  const outcome = shown?.run.outcomes[shown.chosen];
  const exportAs = (format: RowFormat): unknown =>
    shown &&
    host
      .exportRows({ outcome: shown.chosen, format })
      .catch(({ message }: Error) => show({ ...shown, problem: message }));
  return (
    <>
      <header class="toolbar">
        <strong title={`Run from ${state.document}`}>{state.connection}</strong>
        <span role="status">{running ? "Running…" : outcome && `${briefly(outcome)} · ${duration(outcome)}`}</span>
        {running && (
          <button class="primary" onClick={() => host.act("cancelSql")}>
            Cancel
          </button>
        )}
        <code class="spacer muted" title={outcome?.statement}>
          {!running && outcome?.statement}
        </code>
        {outcome?.table && !running && (
          <>
            <button onClick={() => exportAs("csv")}>Export CSV</button>
            <button onClick={() => exportAs("json")}>Export JSON</button>
          </>
        )}
        {transaction && (
          <>
            <span class="pending">{transactionText(transaction)}</span>
            <button class="primary" disabled={running} onClick={() => host.act("commit")}>
              Commit
            </button>
            <button disabled={running} onClick={() => host.act("rollBack")}>
              Roll Back
            </button>
          </>
        )}
      </header>
      {shown && outcome && (
        <main class={running ? "outdated" : ""} aria-busy={running}>
          {shown.run.outcomes.length + shown.run.skipped > 1 && (
            <Statements run={shown.run} chosen={shown.chosen} choose={(chosen) => show({ ...shown, chosen })} />
          )}
          <section>
            {shown.problem && (
              <p class="notice error" role="alert">
                Nothing was exported. {shown.problem}
              </p>
            )}
            <Outcome key={`${shown.id}:${shown.chosen}`} outcome={outcome} state={state} />
          </section>
        </main>
      )}
    </>
  );
}

render(<Results />, document.getElementById("page")!);
