import type { ElkNode } from "elkjs/lib/elk-api";
import type { DiagramDetail, Drawing, DrawnBox, DrawnLink } from "../protocol";
import { boxShape, frameShape } from "./box-shape";
import { cardsOf } from "./cards";
import type { Code, Diagram, Link } from "./diagram";
import { groupsOf } from "./groups";
import type { Layout } from "./layout";
import { boxId, groupId, layoutGraph } from "./layout-graph";
import { legendOf } from "./legend";
import { crossingShape, linkShape, spokeShape } from "./link-shape";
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
  const { title, centre, links, outerHubs } = diagram;
  const hubs = hubsOf(diagram);
  const isToHub = ({ from, to }: Link): boolean =>
    hubs.has(to) || (!!outerHubs?.has(to) && from !== centre && to !== centre);
  const folded = new Set(links.filter((link) => isToHub(link) && link.from !== link.to && link.kind !== "inherits"));
  const lines = links.filter((link) => !folded.has(link));
  const cards = cardsOf(diagram, [...folded], detail);
  const groups = groupsOf(diagram, lines, hubs);
  const graph = layoutGraph(cards, lines, groups);
  const layout = await layOut(graph.root);
  if (!layout) return undefined;

  const byId = new Map(diagram.boxes.map((box) => [box.id, box]));
  const { areas, routes } = layout;
  const boxAreas = new Map(cards.map(({ box }, place) => [box.id, areas.get(boxId(place))!]));
  const edges = new Map(lines.map((link, place) => [link, graph.edges[place]!]));

  function drawnLink(link: Link): DrawnLink {
    const { from, to } = link;
    const text = visible(describeLink(link, byId.get(from)!, byId.get(to)!));
    const edge = edges.get(link);
    if (!edge) return { from, to, text, folded: true, shape: spokeShape(link, boxAreas.get(from)!, boxAreas.get(to)!) };
    const route = routes.get(edge.id);
    const [first, last] = [areas.get(edge.sources[0]!)!, areas.get(edge.targets[0]!)!];
    return { from, to, text, shape: route ? linkShape(link, route, text) : crossingShape(link, first, last, text) };
  }

  return {
    title: visible(centre === undefined ? title : `${boxName(byId.get(centre)!)} in ${title}`),
    width: layout.width,
    height: layout.height,
    detail,
    centre,
    frames: groups.flatMap((group, place) =>
      group.title ? [frameShape(group.title, areas.get(groupId(place))!)] : [],
    ),
    boxes: cards.map((card) => {
      const { box } = card;
      const { x, y, width, height } = boxAreas.get(box.id)!;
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
        x,
        y,
        width,
        height,
        shape: boxShape(card, width, height, box.id === centre),
      };
    }),
    links: links.map(drawnLink),
    legend: legendOf(cards, lines, graph.edges.length > routes.size),
  };
}
