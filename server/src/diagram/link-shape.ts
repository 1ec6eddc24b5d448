import type { Shape } from "../protocol";
import { driftMark } from "./box-shape";
import type { Link } from "./diagram";
import type { Area, Point } from "./layout";

export type Ending = "one" | "zero-or-one" | "many" | "triangle" | "arrow";

const [STRAIGHT, LONGEST_BEND] = [18, 120];
const dashes: Partial<Record<Link["kind"], string>> = { unconstrained: "6 4", reads: "2 3" };

/** At the box that is referred to, and then at the one that refers. */
export function endingsOf({ kind, optional, single }: Link): [Ending, Ending?] {
  if (kind === "inherits") return ["triangle"];
  if (kind === "reads") return ["arrow"];
  return [optional ? "zero-or-one" : "one", single ? "zero-or-one" : "many"];
}

/** `points` start at the box that is referred to. */
export function linkShape(link: Link, points: Point[], title: string): Shape {
  return ["g", {}, ["title", {}, title], lineShape(link.kind, points), ...endsOf(link, points[0]!, points.at(-1)!)];
}

/** A link between two groups. It is not routed, but passes faintly behind what is in its way. */
export function crossingShape(link: Link, first: Point, port: Area, title: string): Shape {
  const last = { x: port.x + port.width, y: port.y };
  return ["g", {}, ["title", {}, title], curveShape(link.kind, first, last), ...endsOf(link, first, last)];
}

/** A link to a hub, from side to facing side. The boxes keep no room for its endings. */
export function spokeShape({ kind }: Link, from: Area, to: Area): Shape {
  const [left, right] = from.x + from.width / 2 < to.x + to.width / 2 ? [from, to] : [to, from];
  const sideOf = ({ x, y }: Area, across: number): Point => ({ x: x + across, y: y + 15 });
  return curveShape(kind, sideOf(left, left.width), sideOf(right, 0));
}

function endsOf(link: Link, first: Point, last: Point): Shape[] {
  const [start, end] = endingsOf(link);
  return [
    ...endingShapes(start, first, link.from === link.to ? -1 : 1),
    ...(end ? endingShapes(end, last, -1) : []),
    ...(link.drift ? [driftMark(link.drift, last.x - 30, last.y)] : []),
  ];
}

export function lineShape(kind: Link["kind"], points: Point[]): Shape {
  return pathShape("line", kind, points.map(({ x, y }, index) => `${index === 0 ? "M" : "L"}${x} ${y}`).join(""));
}

/** Leaves `first` to the right, and reaches `last` from the left. */
function curveShape(kind: Link["kind"], first: Point, last: Point): Shape {
  const [start, end] = [first.x + STRAIGHT, last.x - STRAIGHT];
  const reach = Math.min(Math.round(Math.hypot(end - start, last.y - first.y) / 3), LONGEST_BEND);
  const bend = `C${start + reach} ${first.y} ${end - reach} ${last.y} ${end} ${last.y}`;
  return pathShape("line faint", kind, `M${first.x} ${first.y}H${start}${bend}H${last.x}`);
}

function pathShape(look: string, kind: Link["kind"], d: string): Shape {
  const pattern = dashes[kind];
  return ["path", { class: look, d, ...(pattern && { "stroke-dasharray": pattern }) }];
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
