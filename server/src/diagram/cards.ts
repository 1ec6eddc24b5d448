/** What each box shows, and the room that it needs. The type is monospaced, so no font has to be measured. */
import { groupBy } from "../model/groups";
import type { DiagramDetail } from "../protocol";
import type { Box, BoxColumn, Diagram, Link } from "./diagram";
import { boxName, captionOf, columnName, UNKNOWN, visible } from "./wording";

export const FONT = 'ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", "Liberation Mono", monospace';
export const sizes = { title: 14, column: 12, small: 11, row: 20, padding: 10, keys: 44, mark: 18 };

const EM_PER_CELL = 0.605;
const WIDTH_STEP = 20;
const longest = { title: 44, column: 36, type: 26, footer: 34 };

export interface Card {
  box: Box;
  title: string;
  caption: string;
  rows: { column: BoxColumn; name: string; type: string }[];
  footers: string[];
  header: number;
  width: number;
  height: number;
}

export function columnsShown({ columns }: Box, detail: DiagramDetail): BoxColumn[] {
  if (detail === "all") return columns;
  return detail === "names" ? [] : columns.filter(({ keys, drift }) => drift || keys.some((key) => key !== "UK"));
}

/** `folded` are the links that get no line, and are named in their boxes instead. */
export function cardsOf({ boxes }: Diagram, folded: Link[], detail: DiagramDetail): Card[] {
  const names = new Map(boxes.map((box) => [box.id, boxName(box)]));
  const [outgoing, incoming] = [groupBy(folded, ({ from }) => from), groupBy(folded, ({ to }) => to)];
  return boxes.map((box) => {
    const shown = columnsShown(box, detail);
    const hidden = box.columns.length - shown.length;
    const hubs = [...new Set(outgoing.get(box.id)?.map(({ to }) => names.get(to)!))];
    const referrers = new Set(incoming.get(box.id)?.map(({ from }) => from)).size;
    const remarks = [
      detail === "keys" && hidden > 0 && `${hidden} more ${hidden === 1 ? "column" : "columns"}`,
      box.incomplete && `parts are ${UNKNOWN}`,
      ...wrapped(hubs).map((line) => `→ ${line}`),
    ];
    const footers = [...(detail === "names" ? [] : remarks), referrers > 0 && `← from ${referrers} others`].filter(
      (line) => typeof line === "string",
    );
    const rows = shown.map((column) => ({
      column,
      name: clipped(columnName(column), longest.column),
      type: clipped(column.type ?? UNKNOWN, longest.type) + (column.nullable && column.type !== "" ? "?" : ""),
    }));
    const title = clipped(boxName(box), longest.title);
    const caption = detail === "names" ? "" : clipped(captionOf(box), longest.title);
    const needed = Math.max(
      widthOf(title, sizes.title) + sizes.mark,
      ...[caption, ...footers].map((line) => widthOf(line, sizes.small)),
      ...rows.map(({ name, type }) => sizes.keys + widthOf(name, sizes.column) + widthOf(`  ${type}`, sizes.small)),
    );
    const header = caption ? 44 : 30;
    const lines = rows.length + footers.length;
    const width = WIDTH_STEP * Math.ceil(Math.max(needed + 2 * sizes.padding, 100) / WIDTH_STEP);
    return { box, title, caption, rows, footers, header, width, height: header + lines * sizes.row + (lines ? 6 : 0) };
  });
}

/** The middle of a line of the card, counting rows and then footers. */
export function lineY({ header }: Card, line: number): number {
  return header + 3 + (line + 0.5) * sizes.row;
}

export function widthOf(text: string, fontSize: number): number {
  const wide = text.match(/[\u1100-\u115f\u2e80-\ud7a3\uf900-\ufaff\uff00-\uff60\p{Emoji_Presentation}]/gu);
  return ([...text].length + (wide?.length ?? 0)) * EM_PER_CELL * fontSize;
}

function clipped(text: string, most: number): string {
  const characters = [...visible(text)];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : characters.join("");
}

function wrapped(names: string[]): string[] {
  const lines: string[] = [];
  for (const name of names.map((each) => clipped(each, longest.footer))) {
    const joined = `${lines.at(-1)}, ${name}`;
    if (lines.length > 0 && joined.length <= longest.footer) lines[lines.length - 1] = joined;
    else lines.push(name);
  }
  return lines;
}
