import { render, type VNode } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Drawing } from "../../../server/src/protocol";
import type { DiagramApi, DiagramEvent } from "../../src/diagram/messages";
import "../base.css";
import { onEvent, remote } from "../host";
import { Canvas, type Actions } from "./canvas";
import { Details } from "./details";
import "./diagram.css";
import { search } from "./search";
import { Legend } from "./shapes";
import { Toolbar } from "./toolbar";
import { nearest, Viewport } from "./viewport";

const host = remote<DiagramApi>();
const viewport = new Viewport();

function fit({ width, height }: Drawing): void {
  viewport.fit({ x: 0, y: 0, width, height });
}

/** After an edit, the box that the user was looking at stays where it was on the screen. */
function keepPlace(before: Drawing, after: Drawing, selected: string | undefined): void {
  const moved = new Map(after.boxes.map((box) => [box.id, box]));
  const kept = before.boxes.filter(({ id }) => moved.has(id));
  const anchor = kept.find(({ id }) => id === selected) ?? nearest(kept, viewport.middle());
  if (!anchor) return fit(after);
  const { x, y } = moved.get(anchor.id)!;
  viewport.shift(x - anchor.x, y - anchor.y);
}

function DiagramPage(): VNode {
  const [{ scope, busy, drawing, error }, setState] = useState<DiagramEvent>({ scope: {}, busy: true });
  const [selectedId, setSelectedId] = useState<string>();
  const [query, setQuery] = useState("");
  const frame = useRef<SVGSVGElement>(null);
  const last = useRef<{ drawing: Drawing; scope: string } | undefined>(undefined);
  const selected = drawing?.boxes.find(({ id }) => id === selectedId);
  const found = useMemo(() => (drawing && query.trim() ? search(drawing.boxes, query) : undefined), [drawing, query]);
  const report = ({ message }: Error): void => setState((state) => ({ ...state, error: message }));

  useEffect(
    () =>
      onEvent<DiagramEvent>((event) => setState((state) => ({ ...event, drawing: event.drawing ?? state.drawing }))),
    [],
  );
  useLayoutEffect(() => {
    if (!drawing || busy) return;
    const before = last.current;
    last.current = { drawing, scope: JSON.stringify(scope) };
    if (!before && document.hasFocus()) frame.current?.focus();
    if (before?.scope !== last.current.scope) fit(drawing);
    else if (before.drawing !== drawing) keepPlace(before.drawing, drawing, selectedId);
  }, [drawing, busy]);

  const actions: Actions = {
    select(box) {
      viewport.hold(box);
      setSelectedId(box?.id);
      if (!box) frame.current?.focus();
    },
    visit(box) {
      actions.select(box);
      viewport.reveal(box);
      if (document.activeElement?.closest(".details")) frame.current?.focus();
    },
    goToCode: ({ id }, property) => void host.goToCode({ box: id, property }).catch(report),
    drawAround({ id }) {
      actions.select(undefined);
      setQuery("");
      void host.change({ around: { box: id }, depth: scope.depth });
    },
    fit: () => drawing && fit(drawing),
  };

  return (
    <>
      <Toolbar
        {...{ drawing, scope, query, found, selected, viewport, actions }}
        onQuery={(text) => {
          setQuery(text);
          setSelectedId(undefined);
        }}
        onLeaveSearch={() => {
          setQuery("");
          frame.current?.focus();
        }}
        onScope={host.change}
        onExport={() => host.export(null).catch(report)}
      />
      {error && (
        <p class="notice warning" role="alert">
          {error}
        </p>
      )}
      <main aria-busy={busy}>
        {drawing && <Canvas {...{ drawing, selected, found, viewport, frame, actions }} />}
        {drawing && selected && <Details key={selected.id} box={selected} {...{ drawing, actions }} />}
        {busy && <p class="message busy">Laying out…</p>}
        {!busy && drawing?.boxes.length === 0 && <p class="message">There is nothing to draw in {drawing.title}.</p>}
      </main>
      <footer>
        {drawing && <Legend legend={drawing.legend} />}
        <p id="keys" class="muted">
          Arrows select · Shift+arrows pan · + − 0 zoom · Enter goes to the code · N neighbourhood · / search
        </p>
      </footer>
    </>
  );
}

render(<DiagramPage />, document.getElementById("page")!);
