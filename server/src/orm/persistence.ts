import type { QualifiedName } from "../db/ddl";
import type { Entity } from "../model/entity";

/** How an ORM keeps entities in rows. Nothing here is cached, or asked for by a check. What is unknown is left out. */
export interface Persistence {
  storageOf(entity: Entity): Storage;
  /** The relations that hold a key or own a link table, and that start or end at the entity. */
  associationsOf(entity: Entity): Association[];
}

export interface Storage {
  description?: string;
  /** In the order of the code, with those of its child entities. */
  columns: StoredColumn[];
  /** The columns of the table that only other entities use. */
  foreign: string[];
  discriminator?: Discriminator;
  /** The SQL that stamps an update or a soft delete. */
  now: string;
  /** Set where stamps come from the application, so that `now` serves only the columns that have no `clock`. */
  stampsItself?: boolean;
  /** Why only the ORM itself can make such a change. */
  refusals?: { create?: string; update?: string; delete?: string };
}

export interface Discriminator {
  column: string;
  /** The entity's own first, then its child entities'. */
  variants: { value: string; name: string }[];
  /** False for the root, which loads every row. */
  filters: boolean;
}

export interface StoredColumn {
  name: string;
  /** The embeddeds that lead to the property, then its name. */
  path: string[];
  description?: string;
  role: "regular" | "generated" | "uuid" | "create-date" | "update-date" | "delete-date" | "version" | "internal";
  /** What the ORM converts values from, where the column's type does not tell. */
  holds?: "boolean" | `${"" | "binary-" | "object-" | "array-"}json` | "list" | "quoted-list" | "set";
  /** What the entity gives a new row that is given no value, whatever the column's default. */
  initial?: Initial;
  /** As SQL, for a version that does not count up from 1. */
  version?: { first: string; next?: string };
  /** For a moment that is stored without a zone. */
  clock?: Clock;
  choices?: { value: string; name?: string }[];
  nullable: boolean;
  inserted: boolean;
  updated: boolean;
  selected: boolean;
  /** What to know when typing a value, such as that some code of the application does not run. */
  hint?: string;
  /** The discriminator values of the entities that have it, where that is not all. */
  variants?: string[];
}

/** A `time-uuid` is one of version 7, and `typed` is as a person would type it. */
export type Initial = "now" | "uuid" | "time-uuid" | { typed: string };

export interface Clock {
  /** Minutes east of UTC. */
  zone: number | "local";
  /** Set where a moment is text with exactly this many digits after the seconds. */
  digits?: number;
  /** Set where it is stored as milliseconds since 1970, and only shown as such text. */
  epoch?: boolean;
}

/** From a driver's `timezone` option. */
export function zoneNamed(name: string | undefined): Clock["zone"] {
  const [, sign, hours, minutes] = /^([+-])(\d\d):(\d\d)$/.exec(name ?? "") ?? [];
  if (sign) return Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes));
  return name === "Z" ? 0 : "local";
}

export interface AssociationEnd {
  entity: Entity;
  columns: string[];
  /** Absent where the entity declares no property for it. */
  property?: { path: string[]; description?: string };
  /** Whether the entity that was asked about is at this end. */
  here: boolean;
  variants?: string[];
}

export interface Association {
  owner: AssociationEnd;
  target: AssociationEnd;
  link?: { table: QualifiedName; ownerColumns: string[]; targetColumns: string[] };
}
