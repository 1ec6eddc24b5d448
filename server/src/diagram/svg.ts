import type { Shape } from "../protocol";
import { text } from "./box-shape";
import { FONT, sizes, widthOf } from "./cards";
import type { Picture } from "./draw";

const [INK, QUIET, LINE, PAPER] = ["#1f2328", "#57606a", "#6e7781", "#ffffff"];

/** By class. They become attributes, since sites and drawing programs often drop a style sheet. */
const paints: Record<string, Shape[1]> = {
  body: { fill: PAPER },
  "band table": { fill: "#ddebfa" },
  "band child": { fill: "#ece3fa" },
  "band view": { fill: "#def3e2" },
  outline: { fill: "none", stroke: LINE },
  ring: { fill: "none", stroke: "#0969da", "stroke-width": 2 },
  rule: { stroke: "#c4ccd4" },
  line: { fill: "none", stroke: LINE, "stroke-width": 1.2 },
  "line faint": { fill: "none", stroke: LINE, "stroke-width": 1.2, "stroke-opacity": 0.3 },
  frame: { fill: "#f5f7f9" },
  hollow: { fill: PAPER, stroke: LINE, "stroke-width": 1.2 },
  quiet: { fill: QUIET },
  primary: { fill: "#8a5c00" },
  foreign: { fill: "#0757b8" },
  mark: { fill: "#9a5b00" },
  sign: { fill: PAPER },
};

const MARGIN = 24;
const NARROWEST = 480;

/** A standalone file on white, with its legend below. */
export function toSvg({ title, frames, boxes, links, legend, ...picture }: Picture): string {
  const width = Math.max(picture.width, NARROWEST);
  const at = (x: number, y: number, ...shapes: Shape[]): Shape => [
    "g",
    { transform: `translate(${x} ${y})` },
    ...shapes,
  ];
  let [x, y] = [MARGIN, picture.height];
  const entries = legend.map(({ symbol, text: words }) => {
    const room = Math.ceil(54 + widthOf(words, sizes.small));
    if (x + room > width) [x, y] = [MARGIN, y + sizes.row];
    x += room;
    return at(x - room, y, symbol, text("quiet", 42, 8, sizes.small, words));
  });
  const height = y + (entries.length > 0 ? 16 + MARGIN : 0);
  const root = { xmlns: "http://www.w3.org/2000/svg", width, height, viewBox: `0 0 ${width} ${height}` };
  const shapes: Shape[] = [
    ["title", {}, title],
    ["rect", { width, height, fill: PAPER }],
    ...frames,
    ...links.flatMap(({ shape, folded }) => (folded ? [] : [shape])),
    ...boxes.map((box) => at(box.x, box.y, box.shape)),
    ...entries,
  ];
  const lines = shapes.map((shape) => `${markup(shape)}\n`);
  return `<svg${attributesOf({ ...root, role: "img", "font-family": FONT, fill: INK })}>\n${lines.join("")}</svg>\n`;
}

function markup(shape: Shape | string): string {
  if (typeof shape === "string") return escaped(shape);
  const [tag, { class: kind = "", ...attributes }, ...children] = shape;
  if (kind === "far") return "";
  delete attributes["data-column"];
  const start = tag + attributesOf({ ...attributes, ...paints[kind] });
  return children.length > 0 ? `<${start}>${children.map(markup).join("")}</${tag}>` : `<${start}/>`;
}

function attributesOf(attributes: Shape[1]): string {
  return Object.entries(attributes)
    .map(([name, value]) => ` ${name}="${escaped(String(value))}"`)
    .join("");
}

function escaped(content: string): string {
  return content.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
