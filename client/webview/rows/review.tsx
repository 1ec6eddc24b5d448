import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Cell, RowPlan, RowStatement } from "../../../server/src/protocol";
import { cellText } from "../../src/webviews/cells";

interface Props {
  plan: Extract<RowPlan, { id: string }>;
  running: boolean;
  onRun(): void;
  onBack(): void;
}

function literal(value: Cell): string {
  return value === null ? "NULL" : typeof value === "string" ? JSON.stringify(value) : cellText(value, "text");
}

function Statement({ statement: { sql, parameters } }: { statement: RowStatement }): JSX.Element {
  return (
    <div class="statement">
      <pre>{sql}</pre>
      <ol aria-label="Bound values">
        {parameters.map((value) => (
          <li>{literal(value)}</li>
        ))}
      </ol>
    </div>
  );
}

export function Review({ plan: { check, write, notes }, running, onRun, onBack }: Props): JSX.Element {
  const root = useRef<HTMLElement>(null);
  useEffect(() => root.current?.focus(), []);
  return (
    <section ref={root} class="review" aria-label="SQL to run" tabIndex={-1}>
      <div class="scrolls">
        <h3>This runs in one transaction</h3>
        <Statement statement={write} />
        {notes.map((note) => (
          <p class="notice warning">{note}</p>
        ))}
        {check && (
          <>
            <p class="muted">It runs only if this finds the row unchanged:</p>
            <Statement statement={check} />
          </>
        )}
      </div>
      <div class="actions">
        {/* It appears under the pointer, where the second half of a double click would land. */}
        <button class="primary" disabled={running} onClick={({ detail }) => detail <= 1 && onRun()}>
          {running ? "Running…" : "Run and Commit"}
        </button>
        <button disabled={running} onClick={onBack}>
          Back
        </button>
      </div>
    </section>
  );
}
