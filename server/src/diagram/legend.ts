import type { Drawing, Shape } from "../protocol";
import { driftMark, outlineOf, text } from "./box-shape";
import type { Card } from "./cards";
import type { Box, Drift, Link } from "./diagram";
import { endingShapes, endingsOf, lineShape, type Ending } from "./link-shape";
import { driftWords } from "./wording";

const [left, right] = [
  { x: 0, y: 8 },
  { x: 35, y: 8 },
];

/** Explains only what is drawn. */
export function legendOf(cards: Card[], lines: Link[], hasCrossings: boolean): Drawing["legend"] {
  const boxes = cards.map(({ box }) => box);
  const rows = cards.flatMap((card) => card.rows);
  const footers = cards.flatMap((card) => card.footers);
  const isAnyNameUnknown = [...boxes, ...rows.map(({ column }) => column)].some(({ name }) => name === undefined);
  const slanted = { "text-anchor": "end", "font-style": "italic" };
  const endings = new Set(lines.flatMap(endingsOf));
  const drifts = new Set([...boxes, ...lines, ...rows.map(({ column }) => column)].map(({ drift }) => drift));
  type Entry = [isUsed: boolean, text: string, ...symbol: Shape[]];

  const ending = (name: Ending, words: string, kind: Link["kind"] = "key"): Entry => {
    return [endings.has(name), words, lineShape(kind, [left, right]), ...endingShapes(name, right, -1)];
  };
  const outline = (kind: Box["kind"], words: string): Entry => {
    return [
      boxes.some((box) => box.kind === kind),
      words,
      ["g", { transform: "translate(4 1)" }, outlineOf(kind, 30, 14)],
    ];
  };
  const sign = (kind: string, content: string): Shape => text(kind, 34, 8, 11, content, { "text-anchor": "end" });
  const key = (name: "PK" | "FK" | "UK", words: string): Entry => {
    return [
      rows.some(({ column }) => column.keys.includes(name)),
      words,
      sign(name === "PK" ? "primary" : "foreign", name),
    ];
  };
  const entries: Entry[] = [
    ending("one", "exactly one"),
    ending("zero-or-one", "zero or one"),
    ending("many", "zero or many"),
    ending("triangle", "extends"),
    ending("arrow", "reads from", "reads"),
    [lines.some(({ kind }) => kind === "unconstrained"), "no foreign key", lineShape("unconstrained", [left, right])],
    [hasCrossings, "to another group", ["path", { class: "line faint", d: "M0 8H35" }]],
    [footers.some((line) => /^[→←]/.test(line)), "too many lines to draw", sign("quiet", "→ ←")],
    [isAnyNameUnknown, "name in the code; the database's is unknown", text("", 34, 8, 11, "abc", slanted)],
    outline("link", "link table"),
    outline("view", "view"),
    key("PK", "primary key"),
    key("FK", "foreign key"),
    key("UK", "unique"),
    [rows.some(({ type }) => type.endsWith("?")), "nullable", sign("quiet", "?")],
    ...(Object.keys(driftWords) as Drift[]).map((drift): Entry => [
      drifts.has(drift),
      driftWords[drift],
      driftMark(drift, 28, 8),
    ]),
  ];
  return entries
    .filter(([isUsed]) => isUsed)
    .map(([, words, ...shapes]) => ({ text: words, symbol: ["g", {}, ...shapes] }));
}
