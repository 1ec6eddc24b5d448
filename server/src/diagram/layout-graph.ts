/** The question that is put to ELK. It holds no names, so an edit that leaves the structure alone leaves it equal. */
import type { ElkExtendedEdge, ElkNode, ElkPort } from "elkjs/lib/elk-api";
import { groupBy } from "../model/groups";
import { lineY, type Card } from "./cards";
import { isReference, type Link } from "./diagram";
import type { Group } from "./groups";
import { columnName } from "./wording";

/** Leaves room for a crow's foot on each of two lines. */
const PORT_GAP = 12;
/** A port that no routed line leaves takes the room of its ending, or another box might touch that. */
const ENDING_ROOM = 20;
const ASPECT_RATIO = 1.7;

interface Port {
  id: string;
  side: "EAST" | "WEST";
  y: number;
  isRouted: boolean;
}

export interface LayoutGraph {
  root: ElkNode;
  /** One for each link. That of a link between two groups is not in the graph, though its ports are. */
  edges: ElkExtendedEdge[];
}

export const boxId = (place: number): string => `box ${place}`;
export const groupId = (place: number): string => `group ${place}`;

/** What is referred to stands on the left. Lines that end alike share their end there, and so run as one. */
export function layoutGraph(cards: Card[], links: Link[], groups: Group[]): LayoutGraph {
  const places = new Map(cards.map(({ box }, place) => [box.id, place]));
  const groupOf = new Map(groups.flatMap((group) => group.boxes.map(({ id }) => [id, group])));
  const isInner = ({ from, to }: Link): boolean => groupOf.get(from) === groupOf.get(to);
  const ports = cards.map(() => new Map<string, Port>());

  function portAt(link: Link, end: "from" | "to", side: Port["side"], name: string): string {
    const place = places.get(link[end])!;
    const [column] = end === "from" ? link.columns : link.referenced;
    const card = cards[place]!;
    const row = card.rows.findIndex((each) => columnName(each.column) === column);
    const id = `${place} ${side} ${row} ${name}`;
    const isRouted = isInner(link) || !!ports[place]!.get(id)?.isRouted;
    ports[place]!.set(id, { id, side, isRouted, y: row < 0 ? card.header / 2 : lineY(card, row) });
    return id;
  }

  const edges = links.map((link, place): ElkExtendedEdge => {
    const ending = isReference(link) ? String(link.optional) : link.kind;
    const source =
      link.from === link.to ? portAt(link, "to", "WEST", `loop ${ending}`) : portAt(link, "to", "EAST", ending);
    return { id: `link ${place}`, sources: [source], targets: [portAt(link, "from", "WEST", `${place}`)] };
  });
  const nodes = cards.map((card, place) => nodeOf(card, place, [...ports[place]!.values()]));
  const children = groups.map((group, place): ElkNode => ({
    id: groupId(place),
    layoutOptions: groupOptions(group.title !== undefined),
    children: group.boxes.map(({ id }) => nodes[places.get(id)!]!),
    edges: edges.filter((_, at) => isInner(links[at]!) && groupOf.get(links[at]!.from) === group),
  }));
  const layoutOptions = {
    "elk.algorithm": "rectpacking",
    "elk.aspectRatio": String(ASPECT_RATIO),
    "elk.spacing.nodeNode": "28",
    "elk.padding": "[top=16,left=16,bottom=16,right=16]",
  };
  return { root: { id: "root", layoutOptions, children }, edges };
}

function nodeOf({ width, height, rows }: Card, place: number, ports: Port[]): ElkNode {
  const id = boxId(place);
  const elkPort = (port: Port, y = 0): ElkPort => {
    const room = port.isRouted ? 0 : ENDING_ROOM;
    const x = port.side === "EAST" ? width : -room;
    return { id: port.id, x, y, width: room, height: 0, layoutOptions: { "elk.port.side": port.side } };
  };
  if (rows.length === 0) {
    const busiest = Math.max(0, ...[...groupBy(ports, ({ side }) => side).values()].map(({ length }) => length));
    return {
      id,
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
  return { id, width, height, ports: spread, layoutOptions: { "elk.portConstraints": "FIXED_POS" } };
}

function groupOptions(isFramed: boolean): Record<string, string> {
  return {
    "elk.algorithm": "layered",
    "elk.direction": "RIGHT",
    "elk.edgeRouting": "ORTHOGONAL",
    "elk.aspectRatio": String(isFramed ? 2 * ASPECT_RATIO : ASPECT_RATIO),
    "elk.padding": isFramed ? "[top=64,left=32,bottom=20,right=32]" : "[top=8,left=8,bottom=8,right=8]",
    "elk.spacing.nodeNode": isFramed ? "14" : "24",
    "elk.spacing.componentComponent": isFramed ? "24" : "32",
    "elk.spacing.nodeSelfLoop": "32",
    "elk.spacing.edgeNode": "12",
    "elk.spacing.edgeEdge": "8",
    "elk.layered.spacing.nodeNodeBetweenLayers": isFramed ? "56" : "72",
    "elk.layered.spacing.edgeNodeBetweenLayers": isFramed ? "26" : "32",
    "elk.layered.spacing.edgeEdgeBetweenLayers": "8",
    "elk.layered.nodePlacement.strategy": isFramed ? "SIMPLE" : "NETWORK_SIMPLEX",
  };
}
