import type { Shape } from "../protocol";
import { driftMark } from "./box-shape";
import type { Link } from "./diagram";
import type { Point } from "./layout-thread";

export type Ending = "one" | "zero-or-one" | "many" | "triangle" | "arrow";

const dashes: Partial<Record<Link["kind"], string>> = { unconstrained: "6 4", reads: "2 3" };

/** At the box that is referred to, and then at the one that refers. */
export function endingsOf({ kind, optional, single }: Link): [Ending, Ending?] {
  if (kind === "inherits") return ["triangle"];
  if (kind === "reads") return ["arrow"];
  return [optional ? "zero-or-one" : "one", single ? "zero-or-one" : "many"];
}

/** `points` start at the box that is referred to. */
export function linkShape(link: Link, points: Point[], title: string): Shape {
  const rounded = points.map(({ x, y }) => ({ x: Math.round(x), y: Math.round(y) }));
  const [first, last] = [rounded[0]!, rounded.at(-1)!];
  const [start, end] = endingsOf(link);
  return [
    "g",
    {},
    ["title", {}, title],
    lineShape(link.kind, rounded),
    ...endingShapes(start, first, link.from === link.to ? -1 : 1),
    ...(end ? endingShapes(end, last, -1) : []),
    ...(link.drift ? [driftMark(link.drift, last.x - 30, last.y)] : []),
  ];
}

export function lineShape(kind: Link["kind"], points: Point[]): Shape {
  const d = points.map(({ x, y }, index) => `${index === 0 ? "M" : "L"}${x} ${y}`).join("");
  const pattern = dashes[kind];
  return ["path", { class: "line", d, ...(pattern && { "stroke-dasharray": pattern }) }];
}

/** Lines meet boxes level, so `away` is 1 on a right side and -1 on a left one. */
export function endingShapes(ending: Ending, { x, y }: Point, away: 1 | -1): Shape[] {
  const at = (distance: number): number => x + away * distance;
  const stroke = (d: string): Shape => ["path", { class: "line", d }];
  const bar = (distance: number): string => `M${at(distance)} ${y - 5}v10`;
  const zero: Shape = ["circle", { class: "hollow", cx: at(15), cy: y, r: 3.5 }];
  switch (ending) {
    case "one":
      return [stroke(bar(7) + bar(11))];
    case "zero-or-one":
      return [stroke(bar(7)), zero];
    case "many":
      return [stroke(`M${x} ${y - 5}L${at(11)} ${y}L${x} ${y + 5}`), zero];
    case "triangle":
      return [["path", { class: "hollow", d: `M${x} ${y}L${at(13)} ${y - 7}v14z` }]];
    case "arrow":
      return [stroke(`M${at(9)} ${y - 5}L${x} ${y}L${at(9)} ${y + 5}`)];
  }
}
