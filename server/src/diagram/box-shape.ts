import type { Shape } from "../protocol";
import { lineY, sizes, widthOf, type Card } from "./cards";
import type { Box, Drift } from "./diagram";
import type { Area } from "./layout";
import { boxName, captionOf, columnName, driftWords, visible } from "./wording";

const driftSigns: Record<Drift, string> = { differs: "≠", "only-in-code": "+", "only-in-database": "−" };
const LARGEST_LABEL = 34;

/** `y` is the middle of the line. Not every viewer knows `dominant-baseline`. */
export function text(kind: string, x: number, y: number, size: number, content: string, more: Shape[1] = {}): Shape {
  return ["text", { class: kind, x, y: Math.round(y + 0.35 * size), "font-size": size, ...more }, content];
}

export function driftMark(drift: Drift, x: number, y: number): Shape {
  return [
    "g",
    {},
    ["title", {}, driftWords[drift]],
    ["circle", { class: "mark", cx: x, cy: y, r: 7 }],
    text("sign", x, y, 12, driftSigns[drift], { "text-anchor": "middle", "font-weight": "bold" }),
  ];
}

export function outlineOf(kind: Box["kind"], width: number, height: number): Shape {
  const dashes: Shape[1] = kind === "view" ? { "stroke-dasharray": "5 3" } : {};
  return ["rect", { class: "outline", width, height, rx: cornerOf(kind, height), ...dashes }];
}

function cornerOf(kind: Box["kind"], height: number): number {
  return kind === "link" ? Math.min(12, height / 2) : 3;
}

/** What stands behind a group. Its title can be read from afar. */
export function frameShape(title: string, { x, y, width, height }: Area): Shape {
  const size = Math.floor(Math.min(LARGEST_LABEL, (width - 40) / widthOf(title, 1)));
  const heading = text("quiet", x + 20, y + 32, size, visible(title), { "font-weight": "bold" });
  return ["g", {}, ["rect", { class: "frame", x, y, width, height, rx: 10 }], heading];
}

/** The layout may have made the box larger than its card. */
export function boxShape(card: Card, width: number, height: number, isCentre: boolean): Shape {
  const { box, title, caption, rows, footers, header } = card;
  const { padding, small } = sizes;
  const rx = cornerOf(box.kind, height);
  const band = rows.length + footers.length > 0 ? header : height;
  const parts: (Shape | false | undefined)[] = [
    isCentre && ["rect", { class: "ring", x: -4, y: -4, width: width + 8, height: height + 8, rx: rx + 3 }],
    ["rect", { class: "body", width, height, rx }],
    box.kind !== "link" && ["rect", { class: `band ${box.kind}`, width, height: band, rx }],
    band < height && ["path", { class: "rule", d: `M0 ${header}H${width}` }],
    outlineOf(box.kind, width, height),
    [
      "g",
      { class: "near" },
      ["title", {}, visible([boxName(box), captionOf(box), ...box.notes].filter(Boolean).join(" · "))],
      text("name", padding, 15, sizes.title, title, { "font-weight": "bold", ...slantIf(box.name === undefined) }),
      ...(caption ? [text("quiet", padding, 32, small, caption)] : []),
      ...rows.map((row, line) => rowShape(card, row, lineY(card, line), width)),
      ...footers.map((footer, line) => text("quiet", padding, lineY(card, rows.length + line), small, footer)),
    ],
    farLabel(title, width, height),
    box.drift && driftMark(box.drift, width - 15, 15),
  ];
  return ["g", {}, ...parts.filter((part) => Array.isArray(part))];
}

function rowShape({ box }: Card, { column, name, type }: Card["rows"][number], y: number, width: number): Shape {
  const { keys, drift, absent, property, notes } = column;
  const { padding, small } = sizes;
  const about = [columnName(column), column.type, property !== column.name && property && `property ${property}`];
  const style = {
    ...slantIf(absent || column.name === undefined),
    ...(keys.includes("PK") && { "font-weight": "bold" }),
  };
  const shownKeys = keys.slice(0, drift ? 1 : 2).join(" ");
  return [
    "g",
    { "data-column": box.columns.indexOf(column) },
    ["title", {}, visible([...about, ...notes].filter(Boolean).join(" · "))],
    ...(shownKeys ? [text(keys[0] === "PK" ? "primary" : "foreign", padding, y, 10, shownKeys)] : []),
    ...(drift ? [driftMark(drift, sizes.keys - 6, y)] : []),
    text(property ? "column mapped" : "column", sizes.keys + 6, y, sizes.column, name, style),
    text("quiet", width - padding, y, small, type, { "text-anchor": "end" }),
  ];
}

function slantIf(isSlanted: boolean): Shape[1] {
  return isSlanted ? { "font-style": "italic" } : {};
}

/** The name as large as the box allows, for a page to show where the rest is too small to read. */
function farLabel(title: string, width: number, height: number): Shape {
  const breaks = [...title.matchAll(/(?<=\p{Ll})(?=\p{Lu})|(?<=[_. ])(?=.)/gu)].map(({ index }) => index);
  const fitted = [[title], ...breaks.map((at) => [title.slice(0, at), title.slice(at)])].map((lines) => {
    const widest = Math.max(...lines.map((line) => widthOf(line, 1)));
    return {
      lines,
      size: Math.floor(Math.min(LARGEST_LABEL, (width - 10) / widest, (height - 6) / lines.length / 1.1)),
    };
  });
  const { lines, size } = fitted.reduce((best, each) => (each.size > best.size ? each : best));
  const yOf = (line: number): number => height / 2 + (line - (lines.length - 1) / 2) * size * 1.1;
  return [
    "g",
    { class: "far", "text-anchor": "middle", "font-weight": "bold" },
    ...lines.map((line, index) => text("label", width / 2, yOf(index), size, line)),
  ];
}
