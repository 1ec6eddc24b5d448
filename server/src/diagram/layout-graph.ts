/** The question that is put to ELK. It holds no names, so an edit that leaves the structure alone leaves it equal. */
import type { ElkExtendedEdge, ElkNode, ElkPort } from "elkjs/lib/elk-api";
import { groupBy } from "../db/rows";
import { lineY, type Card } from "./cards";
import { isReference, type Link } from "./diagram";

/** Leaves room for a crow's foot on each of two lines. */
const PORT_GAP = 12;
const MANY_BOXES = 40;

interface Port {
  id: string;
  side: "EAST" | "WEST";
  y: number;
}

/** What is referred to stands on the left. Lines that end alike share their end there, and so run as one. */
export function layoutGraph(cards: Card[], links: Link[]): ElkNode {
  const places = new Map(cards.map(({ box }, place) => [box.id, place]));
  const ports = cards.map(() => new Map<string, Port>());

  function portAt(box: string, side: Port["side"], [column]: string[], name: string): string {
    const place = places.get(box)!;
    const card = cards[place]!;
    const row = column === undefined ? -1 : card.rows.findIndex((each) => each.column.name === column);
    const id = `${place} ${side} ${row} ${name}`;
    ports[place]!.set(id, { id, side, y: row < 0 ? card.header / 2 : lineY(card, row) });
    return id;
  }

  const edges = links.map((link, place): ElkExtendedEdge => {
    const ending = isReference(link) ? String(link.optional) : link.kind;
    const source =
      link.from === link.to
        ? portAt(link.to, "WEST", link.referenced, `loop ${ending}`)
        : portAt(link.to, "EAST", link.referenced, ending);
    return { id: `e${place}`, sources: [source], targets: [portAt(link.from, "WEST", link.columns, `${place}`)] };
  });
  const children = cards.map((card, place) => nodeOf(card, place, [...ports[place]!.values()]));
  return { id: "root", layoutOptions: optionsFor(cards.length), children, edges };
}

function nodeOf({ width, height, rows }: Card, place: number, ports: Port[]): ElkNode {
  const elkPort = ({ id, side }: Port, y?: number): ElkPort => {
    return { id, x: side === "EAST" ? width : 0, y, width: 0, height: 0, layoutOptions: { "elk.port.side": side } };
  };
  if (rows.length === 0) {
    const busiest = Math.max(0, ...[...groupBy(ports, ({ side }) => side).values()].map(({ length }) => length));
    return {
      id: `n${place}`,
      width,
      height: Math.max(height, (busiest + 1) * PORT_GAP),
      ports: ports.map((port) => elkPort(port)),
      layoutOptions: { "elk.portConstraints": "FIXED_SIDE" },
    };
  }
  const spread = [...groupBy(ports, ({ side, y }) => `${side} ${y}`).values()].flatMap((group) => {
    const gap = Math.min(PORT_GAP, (3 * PORT_GAP) / group.length);
    return group.map((port, index) => elkPort(port, port.y + (index - (group.length - 1) / 2) * gap));
  });
  return { id: `n${place}`, width, height, ports: spread, layoutOptions: { "elk.portConstraints": "FIXED_POS" } };
}

function optionsFor(boxes: number): Record<string, string> {
  const isLarge = boxes > MANY_BOXES;
  return {
    "elk.algorithm": "layered",
    "elk.direction": "RIGHT",
    "elk.edgeRouting": "ORTHOGONAL",
    "elk.aspectRatio": "1.8",
    "elk.padding": "[top=24,left=24,bottom=24,right=24]",
    "elk.spacing.nodeNode": "24",
    "elk.spacing.componentComponent": "32",
    "elk.spacing.nodeSelfLoop": "32",
    "elk.spacing.edgeNode": "14",
    "elk.spacing.edgeEdge": "8",
    "elk.layered.spacing.nodeNodeBetweenLayers": "72",
    "elk.layered.spacing.edgeNodeBetweenLayers": "32",
    "elk.layered.spacing.edgeEdgeBetweenLayers": "10",
    "elk.layered.thoroughness": isLarge ? "3" : "10",
    "elk.layered.nodePlacement.strategy": isLarge ? "SIMPLE" : "NETWORK_SIMPLEX",
    // Left alone, a large model comes out as a few very tall columns.
    ...(isLarge && {
      "elk.layered.layering.strategy": "COFFMAN_GRAHAM",
      "elk.layered.layering.coffmanGraham.layerBound": String(Math.ceil(1.6 * Math.sqrt(boxes))),
    }),
  };
}
