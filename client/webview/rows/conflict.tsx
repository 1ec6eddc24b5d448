import type { JSX } from "preact";
import type { RowLayout } from "../../../server/src/protocol";
import { described, sameCell, type Row } from "./drafts";
import { headingOf } from "./list";

export function Conflict(props: { layout: RowLayout; row: Row; current: Row | null; onAccept(): void }): JSX.Element {
  const { layout, row, current } = props;
  const changed = layout.fields.filter(({ name }) => current && !sameCell(row.get(name), current.get(name)));
  return (
    <div class="notice warning" role="alert">
      Someone {current ? "changed" : "deleted"} this row since it was read. Nothing was written.
      <ul>
        {changed.map((field) => (
          <li>
            <strong>{headingOf(layout, field)}</strong>
            {`: ${[row, current!].map((each) => described(field, each.get(field.name) ?? null)).join(" → ")}`}
          </li>
        ))}
      </ul>
      {current && (
        <button class="primary" onClick={props.onAccept}>
          Load It and Keep My Changes
        </button>
      )}
    </div>
  );
}
