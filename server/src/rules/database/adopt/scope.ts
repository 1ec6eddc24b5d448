import type { Difference } from "../../../diff/difference";
import { valueListOf } from "../../../diff/enum-checks";
import type { LiveDatabase } from "../../../diff/live";
import type { Entity } from "../../../model/entity";
import type { Fix } from "../../../model/finding";
import type { Column, ImpliedColumn, ImpliedTable, Table } from "../../../model/schema";
import type { Adopter, ValueCheck } from "../../../orm/adopter";
import { offer, type RuleContext } from "../../rule";

/** One table on both sides. For a link table, `entity` is its owner. */
export interface Scope extends RuleContext {
  database: LiveDatabase;
  adopter: Adopter;
  entity: Entity;
  implied: ImpliedTable;
  live: Table;
  /** The properties that the fix is adding, by the live column that each maps. */
  added?: ReadonlyMap<string, string>;
}

export function scopeOf(difference: Difference, context: RuleContext): Scope | undefined {
  const { unit, database } = context;
  const { implied } = difference;
  if (!database || !implied.origin || difference.kind === "table-missing") return undefined;
  const { entity } = implied.origin;
  return { adopter: unit.adopter, ...context, database, entity, implied, live: difference.live };
}

/** The implied column that maps a live one. */
export function mappingOf(
  { implied, live, database }: Pick<Scope, "implied" | "live" | "database">,
  name: string,
): ImpliedColumn | undefined {
  const column = database.column(live, name);
  return (
    column &&
    implied.columns.find((each) => typeof each.name === "string" && database.column(live, each.name) === column)
  );
}

/** What a constraint calls the column. */
export function pathInConstraint({ name, origin }: ImpliedColumn): string | undefined {
  const { property, join } = origin ?? {};
  if (!property) return typeof name === "string" ? name : undefined;
  return join && (join.count > 1 || property.embeddedIn.length > 0)
    ? `${property.path}.${join.referenced}`
    : property.path;
}

export function valueChecksOf({ live, database }: Scope): ValueCheck[] {
  return live.checks.flatMap((check) => {
    const list = valueListOf(check.expression, database.dialect.equivalence);
    const column = list && live.columns.find(({ name }) => name.toLowerCase() === list.column);
    return column ? [{ check, column, values: list.values }] : [];
  });
}

export function sizedType({ type, length, precision, scale, unsigned, array }: Column): string {
  const size = [length ?? precision, scale].filter((part) => part !== undefined).join(",");
  return `${type}${size && `(${size})`}${unsigned ? " unsigned" : ""}${array ? "[]" : ""}`;
}

/** A link table has no properties of its own, so all that can be said of it is that it is not the ORM's to change. */
export function releaseLinkTable({ adopter, unit, live, implied: { origin } }: Scope): Fix[] {
  if (origin?.role !== "link-table" || origin.property?.kind !== "relation") return [];
  return offer(
    `Keep ${unit.sync.label} from changing the link table ${live.name}`,
    adopter.releaseLinkTable(origin.property),
  );
}
