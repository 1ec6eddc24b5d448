import type { Call } from "../../../../model/code";
import type { ColumnProperty, RelationProperty } from "../../../../model/entity";
import { isUnknown, type Maybe } from "../../../../model/unknown";
import { flagOption } from "../../../../model/values";
import type { Changes } from "../../../spelling";
import type { Mapped } from "../../../usage";

/** A column or relation of a result, with the relations that lead to its entity. */
export interface Wanted<P> {
  through: RelationProperty[];
  property: P;
  mapped: Mapped;
}

/** Why something is missing from a result, and how to have it loaded. */
export interface Lack {
  /** A clause that can follow "is undefined here: ". */
  reason: string;
  changes(): Changes;
}

/** A query that gives entities. Its answers are undefined unless it surely lacks what is wanted. */
export interface Load {
  call: Call;
  mapped: Mapped;
  gives: "one" | "many" | "many-and-count";
  /** Whether all that it is told to load can be read. */
  isPlain: boolean;
  lacksRelation(wanted: Wanted<RelationProperty>): Lack | undefined;
  lacksColumn(wanted: Wanted<ColumnProperty>): Lack | undefined;
}

export function dotted(properties: { path: string }[]): string {
  return properties.map(({ path }) => path).join(".");
}

export function isEager({ options }: RelationProperty): Maybe<boolean> {
  return flagOption(options, "eager");
}

export function isSelectedByDefault({ options }: ColumnProperty): Maybe<boolean> {
  return flagOption(options, "select", true);
}

/** Undefined for a promise whose type may not reach TypeORM. */
export function isLazy({ options, member }: RelationProperty): boolean | undefined {
  const lazy = flagOption(options, "lazy");
  if (lazy === true || member.reflected === "Promise") return true;
  return isUnknown(lazy) || member.annotation?.text.includes("Promise") ? undefined : false;
}
