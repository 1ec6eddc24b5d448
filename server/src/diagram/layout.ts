import type { ElkNode } from "elkjs/lib/elk-api";

export interface Point {
  x: number;
  y: number;
}

export interface Area extends Point {
  width: number;
  height: number;
}

/** By the ids of the graph, in whole units from the corner of the picture. */
export interface Layout {
  width: number;
  height: number;
  /** Of groups, boxes and ports. */
  areas: Map<string, Area>;
  routes: Map<string, Point[]>;
}

/** ELK measures each thing from its parent. */
export function layoutOf(root: ElkNode): Layout {
  const [areas, routes] = [new Map<string, Area>(), new Map<string, Point[]>()];
  function visit(node: ElkNode, origin: Point): void {
    const corner = { x: origin.x + (node.x ?? 0), y: origin.y + (node.y ?? 0) };
    const placed = ({ x, y }: Point): Point => ({ x: Math.round(corner.x + x), y: Math.round(corner.y + y) });
    const size = { width: Math.ceil(node.width ?? 0), height: Math.ceil(node.height ?? 0) };
    areas.set(node.id, { ...placed({ x: 0, y: 0 }), ...size });
    for (const { id, sections } of node.edges ?? []) {
      const { startPoint, bendPoints = [], endPoint } = sections![0]!;
      routes.set(id, [startPoint, ...bendPoints, endPoint].map(placed));
    }
    for (const child of [...(node.children ?? []), ...(node.ports ?? [])]) visit(child, corner);
  }
  visit(root, { x: 0, y: 0 });
  const { width, height } = areas.get(root.id)!;
  return { width, height, areas, routes };
}
