import type { JSX } from "preact";
import type { SqlOutcome } from "../../../server/src/protocol";
import type { ConsoleState } from "../../src/sql-console/results-api";
import { Grid } from "../grid/grid";
import { host } from "./host";

const FAILURES = { failed: "Failed", "read-only": "Refused", cancelled: "Cancelled", lost: "Connection lost" };

export function briefly({ failure, summary }: SqlOutcome): string {
  return failure ? FAILURES[failure] : summary;
}

function Failure({ outcome, state }: { outcome: SqlOutcome; state: ConsoleState }): JSX.Element {
  const { failure, summary } = outcome;
  const { failedAt, writable, transaction } = state;
  const isAllowed = failure === "read-only" && writable;
  return (
    <div
      class={`notice ${isAllowed || failure === "cancelled" ? "" : failure === "read-only" ? "warning" : "error"}`}
      role="alert"
    >
      <span>{isAllowed ? "Writing is now allowed. Run the statement again." : summary}</span>
      {failure === "read-only" && !writable && (
        <button class="primary" onClick={() => host.act("allowWriting")}>
          Allow Writing…
        </button>
      )}
      {failure === "failed" && failedAt && (
        <button class="link" onClick={() => host.goToFailure()}>
          Line {failedAt.line}, column {failedAt.column}
        </button>
      )}
      {transaction && writable && <span class="aside">The transaction is still open, with what ran before.</span>}
    </div>
  );
}

export function Outcome({ outcome, state }: { outcome: SqlOutcome; state: ConsoleState }): JSX.Element {
  const { failure, summary, table, notices, warning, statement } = outcome;
  return (
    <>
      {failure && <Failure outcome={outcome} state={state} />}
      {table?.capped && (
        <p class="notice" role="note">
          Only the first {table.rows.length.toLocaleString("en")} rows were fetched
          {table.capped === "rows"
            ? ". Narrow the query, or raise the setting entityLens.sqlConsole.maxRows."
            : ", because they are so large. Select fewer or shorter values."}
        </p>
      )}
      {notices.length > 0 && <p class="notice remarks">{notices.join("\n")}</p>}
      {warning && (
        <p class="notice warning" role="alert">
          {warning}
        </p>
      )}
      {table && <Grid label={`Result of ${statement}`} columns={table.columns} rows={table.rows} />}
      {!table && !failure && <p class="plain">{summary}.</p>}
    </>
  );
}
