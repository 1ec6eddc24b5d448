import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { DiagramDetail, Drawing, DrawnBox } from "../../../server/src/protocol";
import type { Scope } from "../../src/diagram/messages";
import { ZOOM_STEP, type Actions } from "./canvas";
import type { Viewport } from "./viewport";

const details: Record<DiagramDetail, string> = { names: "Names", keys: "Keys", all: "All columns" };
const depths = [1, 2, 3, 4, 5];

interface Props {
  drawing?: Drawing;
  scope: Scope;
  query: string;
  found?: DrawnBox[];
  selected?: DrawnBox;
  viewport: Viewport;
  actions: Actions;
  onQuery(query: string): void;
  onLeaveSearch(): void;
  onScope(scope: Scope): void;
  onExport(): void;
}

export function Toolbar(props: Props): VNode {
  const { drawing, scope, query, found, selected, viewport, actions, onScope } = props;
  const input = useRef<HTMLInputElement>(null);
  const place = selected && found ? found.indexOf(selected) : -1;

  useEffect(() => {
    const find = (event: KeyboardEvent): void => {
      const isFind = (event.ctrlKey || event.metaKey) && !event.shiftKey && event.key === "f";
      if (!isFind && (event.key !== "/" || event.target === input.current)) return;
      event.preventDefault();
      input.current?.focus();
      input.current?.select();
    };
    document.addEventListener("keydown", find);
    return () => document.removeEventListener("keydown", find);
  }, []);

  function onSearchKey({ key, shiftKey }: KeyboardEvent): void {
    if (key === "Escape") props.onLeaveSearch();
    if (key !== "Enter" || !found?.length) return;
    actions.visit(found.at(shiftKey ? Math.max(place, 0) - 1 : (place + 1) % found.length)!);
  }

  return (
    <div class="toolbar">
      <input
        ref={input}
        aria-label="Search"
        placeholder="Search names and columns"
        value={query}
        onInput={({ currentTarget }) => props.onQuery(currentTarget.value)}
        onKeyDown={onSearchKey}
      />
      <span class="muted" role="status">
        {found && (place >= 0 ? `${place + 1} of ${found.length}` : `${found.length || "Nothing"} found`)}
      </span>
      <span class="spacer" />
      {scope.around && (
        <div class="group">
          <select
            aria-label="Depth"
            value={scope.depth ?? 1}
            onChange={({ currentTarget }) => onScope({ ...scope, depth: Number(currentTarget.value) })}
          >
            {depths.map((depth) => (
              <option value={depth}>Depth {depth}</option>
            ))}
          </select>
          <button onClick={() => onScope({ depth: scope.depth })}>Show All{drawing && ` ${drawing.total}`}</button>
        </div>
      )}
      <select
        aria-label="Detail"
        value={scope.detail ?? drawing?.detail ?? "all"}
        onChange={({ currentTarget }) => onScope({ ...scope, detail: currentTarget.value as DiagramDetail })}
      >
        {Object.entries(details).map(([value, label]) => (
          <option value={value}>{label}</option>
        ))}
      </select>
      <div class="group">
        <button aria-label="Zoom out" title="Zoom out (-)" onClick={() => viewport.zoom(1 / ZOOM_STEP)}>
          −
        </button>
        <Zoom viewport={viewport} />
        <button aria-label="Zoom in" title="Zoom in (+)" onClick={() => viewport.zoom(ZOOM_STEP)}>
          +
        </button>
        <button title="Fit to the window (0)" onClick={actions.fit}>
          Fit
        </button>
      </div>
      <button onClick={props.onExport}>Export…</button>
    </div>
  );
}

function Zoom({ viewport }: { viewport: Viewport }): VNode {
  const [percent, setPercent] = useState(100);
  viewport.onZoom = (scale) => setPercent(Math.round(100 * scale));
  return <span class="zoom muted">{percent}%</span>;
}
