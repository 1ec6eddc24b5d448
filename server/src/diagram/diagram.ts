/** What a diagram says, before it is laid out or written in any format. Names are as they are, unescaped. */
import type { TableRef } from "../model/draft";
import type { ReferentialAction } from "../model/schema";

export interface Diagram {
  title: string;
  boxes: Box[];
  links: Link[];
  /** The `id` of the box whose neighbourhood this is. */
  centre?: string;
  /** The hubs of the diagram that a neighbourhood was cut from. */
  outerHubs?: Set<string>;
}

export type Drift = "differs" | "only-in-code" | "only-in-database";

export interface Box {
  id: string;
  /** A `child` is an entity that shares its parent's table, and lists only the columns that it adds. */
  kind: "table" | "child" | "view" | "link";
  /** Undefined when unknown, here and in `table`. */
  name?: string;
  table?: TableRef;
  /** For a child, the `id` of the box that stands for its table. */
  root?: string;
  /** The nearest base class, where that has no box. */
  base?: string;
  code?: Code;
  columns: BoxColumn[];
  drift?: Drift;
  /** Whether it may have more columns than are listed. */
  incomplete?: boolean;
  notes: string[];
}

export interface Code {
  unit: string;
  file: string;
  name: string;
  property?: string;
}

export interface BoxColumn {
  /** Undefined when unknown, here and in `type` and `nullable`. */
  name?: string;
  /** What the code calls it, where its name is unknown. */
  standIn?: string;
  /** Empty where there is none to tell, as in a view's entity. */
  type?: string;
  nullable?: boolean;
  keys: ("PK" | "FK" | "UK")[];
  property?: string;
  drift?: Drift;
  /** Whether only the other side has it: the database in a unit's diagram, and the code in a database's. */
  absent?: boolean;
  notes: string[];
}

export interface Link {
  kind: "key" | "unconstrained" | "inherits" | "reads";
  /** The `id` of the box that refers, inherits or reads. */
  from: string;
  to: string;
  /** By name or stand-in, and empty when unknown. */
  columns: string[];
  referenced: string[];
  property?: string;
  /** Whether a row of `from` may have no row of `to`. */
  optional?: boolean;
  /** Whether a row of `to` has at most one row of `from`. */
  single?: boolean;
  onDelete?: ReferentialAction;
  drift?: Drift;
}

export function isReference({ kind }: Link): boolean {
  return kind === "key" || kind === "unconstrained";
}
