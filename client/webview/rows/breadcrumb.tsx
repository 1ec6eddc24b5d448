import type { JSX } from "preact";
import type { RowLayout } from "../../../server/src/protocol";
import type { Stop } from "./trail";

interface Props {
  trail: Stop[];
  layout?: RowLayout;
  connection?: RowLayout["connection"];
  onGo(trail: Stop[]): void;
  onAllowWriting(): void;
}

export function Breadcrumb({ trail, layout, connection, onGo, onAllowWriting }: Props): JSX.Element {
  const crumbs = trail.map(({ via }, at) => {
    const next = trail[at + 1]?.via;
    const label = via?.relation.label ?? next?.title ?? layout?.title ?? "";
    const isFiltered = next && (next.from.search || next.from.conditions?.length);
    if (!next) return <li aria-current="page">{label}</li>;
    return (
      <li>
        <button class="link" onClick={() => onGo(trail.slice(0, at + 1))}>
          {label}
        </button>
        <span class="muted">{` (${next.row ?? (isFiltered ? "filtered" : "all")})`}</span>
      </li>
    );
  });
  return (
    <header class="heading">
      <nav aria-label="Path">
        <ol>{crumbs}</ol>
      </nav>
      <span class="about muted" title={layout?.description}>
        {layout?.description}
      </span>
      {connection && (
        <span class="muted">
          {[layout?.table.name, connection.label].filter(Boolean).join(" in ")} ·{" "}
          {connection.writable ? "writing is on" : "read-only"}
        </span>
      )}
      {connection?.writable === false && !layout?.refusals.update && (
        <button class="link" onClick={onAllowWriting}>
          Allow Writing…
        </button>
      )}
    </header>
  );
}
