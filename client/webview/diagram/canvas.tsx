import type { RefObject, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Drawing, DrawnBox } from "../../../server/src/protocol";
import { Drawn } from "./shapes";
import { nearest, type Viewport } from "./viewport";

export interface Actions {
  select(box: DrawnBox | undefined): void;
  /** Selects it, and brings it into view. */
  visit(box: DrawnBox): void;
  goToCode(box: DrawnBox, property?: string): void;
  drawAround(box: DrawnBox): void;
  fit(): void;
}

interface Props {
  drawing: Drawing;
  selected?: DrawnBox;
  /** Absent while nothing is searched for. */
  found?: DrawnBox[];
  viewport: Viewport;
  frame: RefObject<SVGSVGElement | null>;
  actions: Actions;
}

export const ZOOM_STEP = 1.25;
const PAN_STEP = 80;
const CLICK_SLACK = 4;
const directions: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export function Canvas({ drawing, selected, found, viewport, frame, actions }: Props): VNode {
  const { boxes, links } = drawing;
  const drag = useRef<{ x: number; y: number; moved: boolean } | undefined>(undefined);
  useLayoutEffect(() => viewport.attach(frame.current!), []);

  function onPointerMove({ clientX, clientY, buttons, pointerId }: PointerEvent): void {
    const last = drag.current;
    if (!last || buttons === 0) return;
    if (!last.moved && Math.hypot(clientX - last.x, clientY - last.y) < CLICK_SLACK) return;
    frame.current!.setPointerCapture(pointerId);
    viewport.pan(last.x - clientX, last.y - clientY);
    drag.current = { x: clientX, y: clientY, moved: true };
  }

  function boxAt(target: Element): DrawnBox | undefined {
    return boxes[Number(target.closest<SVGElement>(".box")?.dataset.place)];
  }

  function onClick(event: MouseEvent): void {
    if (drag.current?.moved) return;
    const target = event.target as Element;
    const box = boxAt(target);
    actions.select(box);
    if (!box?.entity || !target.matches(".name, .mapped")) return;
    const column = box.columns[Number(target.closest<SVGElement>("[data-column]")?.dataset.column)];
    actions.goToCode(box, column?.property);
  }

  function onWheel(event: WheelEvent): void {
    event.preventDefault();
    const pixelsPerStep = event.deltaMode === 0 ? 1 : 20;
    const [dx, dy] = [event.deltaX * pixelsPerStep, event.deltaY * pixelsPerStep];
    // A pinch arrives as a wheel with Ctrl, in small steps.
    if (event.ctrlKey || event.metaKey) viewport.zoom(Math.exp(-Math.max(-25, Math.min(dy, 25)) / 100), event);
    else if (event.shiftKey) viewport.pan(dx || dy, 0);
    else viewport.pan(dx, dy);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const direction = directions[event.key];
    const step = (): void => {
      if (event.shiftKey) return viewport.pan(direction![0] * PAN_STEP, direction![1] * PAN_STEP);
      const next = selected ? nearest(boxes, selected, direction) : nearest(boxes, viewport.middle());
      if (next) actions.visit(next);
    };
    const keys: Record<string, (() => void) | undefined> = {
      "+": () => viewport.zoom(ZOOM_STEP),
      "=": () => viewport.zoom(ZOOM_STEP),
      "-": () => viewport.zoom(1 / ZOOM_STEP),
      "0": actions.fit,
      Escape: () => actions.select(undefined),
      Enter: selected && (() => actions.goToCode(selected)),
      n: selected && (() => actions.drawAround(selected)),
    };
    const action = direction ? step : keys[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  const touches = ({ from, to }: Drawing["links"][number]): boolean => from === selected?.id || to === selected?.id;
  const neighbours = new Set(links.filter(touches).flatMap(({ from, to }) => [from, to]));
  const matches = new Set(found);
  const classOf = (box: DrawnBox): string => {
    const isLit = box === selected || neighbours.has(box.id) || matches.has(box) || (!selected && !found);
    const states = [
      box.entity && "has-code",
      box === selected && "selected",
      matches.has(box) && "found",
      !isLit && "dim",
    ];
    return ["box", ...states].filter(Boolean).join(" ");
  };
  const lineShapes = (wanted: typeof links): VNode[] => wanted.map(({ shape }) => <Drawn shape={shape} />);
  return (
    <svg
      ref={frame}
      class="canvas"
      tabindex={0}
      role="listbox"
      aria-label={`Diagram of ${drawing.title}`}
      aria-describedby="keys"
      aria-activedescendant={selected && `box-${boxes.indexOf(selected)}`}
      onPointerDown={({ clientX, clientY }) => (drag.current = { x: clientX, y: clientY, moved: false })}
      onPointerMove={onPointerMove}
      onClick={onClick}
      onDblClick={({ target }) => {
        const box = boxAt(target as Element);
        if (box) actions.visit(box);
      }}
      onWheel={onWheel}
      onKeyDown={onKeyDown}
    >
      <g>
        <g aria-hidden="true">
          {drawing.frames.map((shape) => (
            <Drawn shape={shape} />
          ))}
        </g>
        <g class={selected || found ? "links dim" : "links"} aria-hidden="true">
          {lineShapes(links.filter(({ folded }) => !folded))}
        </g>
        <g class="links lit" aria-hidden="true">
          {lineShapes(links.filter(touches))}
        </g>
        {boxes.map((box, place) => (
          <g
            key={box.id}
            id={`box-${place}`}
            class={classOf(box)}
            data-place={place}
            transform={`translate(${box.x} ${box.y})`}
            role="option"
            aria-selected={box === selected}
            aria-label={[box.name, box.caption, ...box.notes].filter(Boolean).join(", ")}
          >
            <Drawn shape={box.shape} />
          </g>
        ))}
      </g>
    </svg>
  );
}
