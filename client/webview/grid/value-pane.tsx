import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Cell, ListedCell, ResultColumn } from "../../../server/src/protocol";
import { cellText, indentJson, isBinary, isCut } from "../../src/webviews/cells";

interface Props {
  column: ResultColumn;
  cell: ListedCell;
  whole(): Promise<Cell>;
  onClose(): void;
}

function describe(cell: Cell): string {
  if (cell === null) return "NULL";
  const [amount, unit] = isBinary(cell)
    ? [cell.hex.length / 2, "byte"]
    : [[...cellText(cell, "text")].length, "character"];
  return `${amount.toLocaleString("en")} ${unit}${amount === 1 ? "" : "s"}`;
}

/** The whole of the active cell. */
export function ValuePane({ column, cell, whole, onClose }: Props): JSX.Element {
  const [loaded, setLoaded] = useState<{ of: ListedCell; value?: Cell; error?: string }>();
  useEffect(() => {
    if (!isCut(cell)) return;
    let wanted = true;
    whole().then(
      (value) => wanted && setLoaded({ of: cell, value }),
      (error: Error) => wanted && setLoaded({ of: cell, error: error.message }),
    );
    return () => void (wanted = false);
  }, [cell]);

  const { value, error } = !isCut(cell) ? { value: cell } : loaded?.of === cell ? loaded : {};
  const text = value === undefined || value === null ? "" : cellText(value, column.kind);
  return (
    <section class="value-pane" aria-label="Whole value" onKeyDown={({ key }) => key === "Escape" && onClose()}>
      <header>
        <strong>{column.name}</strong>
        <span class="muted">{value === undefined ? (error ?? "Loading…") : describe(value)}</span>
        <span class="spacer" />
        <button disabled={text === ""} onClick={() => void navigator.clipboard.writeText(text)}>
          Copy
        </button>
        <button onClick={onClose}>Close</button>
      </header>
      <pre tabIndex={0}>{column.kind === "json" ? indentJson(text) : text}</pre>
    </section>
  );
}
