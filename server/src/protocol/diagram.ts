import type { EntityKey, TableName } from "../protocol";

/** How much of each table is drawn. */
export type DiagramDetail = "names" | "keys" | "all";

export type DiagramFormat = "mermaid" | "svg" | "dbml";

export interface DiagramChoices {
  of: { unit: string } | { connection: string };
  /** Draws only the neighbourhood of this. `box` is the `id` of one in an earlier drawing. */
  around?: { entity: EntityKey } | { table: TableName } | { box: string };
  /** How many relations away the neighbourhood reaches: 1 by default. */
  depth?: number;
  /** By default it goes by the number of boxes. */
  detail?: DiagramDetail;
  /** Names the place where it is shown. A canvas keeps its layout while that fits, and drops one that is superseded. */
  canvas: string;
}

/** An SVG element. Its colours go by its class, and a string among its children is text. */
export type Shape = [tag: string, attributes: Record<string, string | number>, ...children: (Shape | string)[]];

export interface Drawing {
  title: string;
  width: number;
  height: number;
  detail: DiagramDetail;
  /** The `id` of the box whose neighbourhood this is. */
  centre?: string;
  /** How many boxes the whole unit or database has. */
  total: number;
  /** What stands behind the groups that a large diagram is cut into. */
  frames: Shape[];
  boxes: DrawnBox[];
  links: DrawnLink[];
  /** Only what the drawing uses. Each symbol is 36 by 16. */
  legend: { symbol: Shape; text: string }[];
}

export interface DrawnBox {
  /** Outlasts edits. */
  id: string;
  name: string;
  /** What it is, and which table or entity stands behind it. */
  caption: string;
  /** Sentences about drift and what is unknown. */
  notes: string[];
  entity?: EntityKey;
  /** The relation that a link table comes from. */
  property?: string;
  /** All of them, drawn or not. In `shape`, `data-column` holds a place in this list. */
  columns: { name: string; type: string; property?: string; notes: string[] }[];
  x: number;
  y: number;
  width: number;
  height: number;
  /** With its origin at `x` and `y`. */
  shape: Shape;
}

export interface DrawnLink {
  /** The `id` of the box that refers, inherits or reads. */
  from: string;
  to: string;
  /** A phrase such as "Toy.dog: many to one Dog". */
  text: string;
  /** Set where too many refer to `to`, so that the line is shown only on demand. */
  folded?: boolean;
  shape: Shape;
}

export interface DiagramRequests {
  /**
   * `drawing` is left out while `digest` is still `known`. Null when a later request for the canvas took its place.
   * `entityLens/unitsChanged` follows when the answer may be out of date.
   */
  "entityLens/diagram": {
    params: DiagramChoices & { known?: string };
    result: { digest: string; drawing?: Drawing } | null;
  };
  "entityLens/exportDiagram": { params: DiagramChoices & { format: DiagramFormat }; result: { text: string } };
}
