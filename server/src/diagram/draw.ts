import type { ElkNode } from "elkjs/lib/elk-api";
import type { DiagramDetail, Drawing, DrawnBox } from "../protocol";
import { boxShape } from "./box-shape";
import { cardsOf } from "./cards";
import type { Code, Diagram } from "./diagram";
import { layoutGraph } from "./layout-graph";
import type { Layout } from "./layout-thread";
import { legendOf } from "./legend";
import { linkShape } from "./link-shape";
import { hubsOf } from "./neighbourhood";
import { boxName, captionOf, columnName, describeLink, UNKNOWN, visible } from "./wording";

/** A drawing that knows its code by path rather than by URI. */
export interface Picture extends Omit<Drawing, "boxes" | "total"> {
  boxes: (Omit<DrawnBox, "entity" | "property"> & { code?: Code })[];
}

/** As much as can still be read when the whole is on one screen, or nearly. */
export function detailFor({ boxes }: Diagram): DiagramDetail {
  if (boxes.length <= 20 && boxes.flatMap(({ columns }) => columns).length <= 160) return "all";
  return boxes.length <= 60 ? "keys" : "names";
}

/** Undefined when `layOut` gives nothing. */
export async function draw(
  diagram: Diagram,
  detail: DiagramDetail,
  layOut: (graph: ElkNode) => Promise<Layout | undefined>,
): Promise<Picture | undefined> {
  const { title, centre, links } = diagram;
  const hubs = hubsOf(diagram);
  const folded = new Set(links.filter(({ from, to, kind }) => hubs.has(to) && from !== to && kind !== "inherits"));
  const lines = links.filter((link) => !folded.has(link));
  const cards = cardsOf(diagram, [...folded], detail);
  const layout = await layOut(layoutGraph(cards, lines));
  if (!layout) return undefined;

  const byId = new Map(diagram.boxes.map((box) => [box.id, box]));
  const routes = new Map(lines.map((link, place) => [link, layout.lines[place]!]));
  return {
    title: visible(centre === undefined ? title : `${boxName(byId.get(centre)!)} in ${title}`),
    width: layout.width,
    height: layout.height,
    detail,
    centre,
    boxes: cards.map((card, place) => {
      const { box } = card;
      const { x, y, width, height } = layout.boxes[place]!;
      return {
        id: box.id,
        name: visible(boxName(box)),
        caption: visible(captionOf(box)),
        notes: box.notes.map(visible),
        code: box.code,
        columns: box.columns.map((column) => ({
          name: visible(columnName(column)),
          type: visible(column.type ?? UNKNOWN),
          property: column.property,
          notes: column.notes.map(visible),
        })),
        x: Math.round(x),
        y: Math.round(y),
        width,
        height,
        shape: boxShape(card, width, height, box.id === centre),
      };
    }),
    links: links.map((link) => {
      const text = visible(describeLink(link, byId.get(link.from)!, byId.get(link.to)!));
      const route = routes.get(link);
      return { from: link.from, to: link.to, text, shape: route && linkShape(link, route, text) };
    }),
    legend: legendOf(cards, lines, folded.size > 0),
  };
}
