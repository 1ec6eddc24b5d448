import { diffTable, liveTableOf, type DifferenceOf } from "../../diff/differences";
import type { LiveDatabase } from "../../diff/live";
import { columnsOf, type Property } from "../../model/entity";
import { sameRef } from "../../model/facts";
import type { Origin } from "../../model/schema";
import { spanKey } from "../../model/span";
import { ifKnown, isUnknown } from "../../model/unknown";
import type { Changes } from "../../orm/spelling";
import type { UnitModel } from "../../orm/unit-model";
import { allEntities } from "../entities";
import { nearest } from "../nearest";
import { didYouMean, label, offer, type Rule, type RuleContext, type RuleFinding } from "../rule";
import { joinsSharing } from "../shared-columns";
import { columnsReferring, differencesOf, isSure, referencedTable, renaming } from "./live-names";

type Missing = DifferenceOf<"column-missing"> & { origin: Origin };

export const dbColumnMissing: Rule = {
  id: "db-column-missing",
  summary: "A table has no such column, join column or link column.",
  check(entity, context) {
    const { unit, database } = context;
    if (!database) return [];
    const byPlace = new Map<string, Missing[]>();
    for (const missing of differencesOf("column-missing", entity, unit, database)) {
      const { origin } = missing.column;
      if (!origin || !isSure(origin, unit) || followsFromOtherMistake(origin, unit, database)) continue;
      // Default names have no place of their own, so the columns of one relation are reported together.
      const place = `${spanKey(origin.at)} ${origin.property?.path ?? missing.name}`;
      byPlace.set(place, [...(byPlace.get(place) ?? []), { ...missing, origin }]);
    }
    return [...byPlace.values()].map((group) =>
      group.length === 1 ? finding(group[0]!, context, database) : jointFinding(group, context, database),
    );
  },
};

/** A link column's default name is made of the names of the table and column that it refers to. */
function followsFromOtherMistake(origin: Origin, unit: UnitModel, database: LiveDatabase): boolean {
  const { role, property, join } = origin;
  if (role !== "link-column" || property?.kind !== "relation" || !join) return false;
  const declared = join.side === "owner" ? property.linkTable?.ownerColumns : property.linkTable?.inverseColumns;
  const table = referencedTable(origin, join.side, unit);
  if (!table || ifKnown(declared)?.some(({ name }) => name)) return false;
  return diffTable(table, database).some(
    (difference) =>
      difference.kind === "table-missing" ||
      (difference.kind === "column-missing" && difference.column.origin?.property?.name === join.referenced),
  );
}

function effect({ role, entity, property }: Origin): string {
  if (role === "link-column" && property) return `Loading or saving ${label(property)} fails.`;
  const select = property?.options.entries.get("select");
  return select?.kind === "literal" && select.value === false
    ? "Queries that use it fail."
    : `Loading \`${entity.name}\` fails.`;
}

function describe(group: Missing[], database: LiveDatabase): string {
  const { live, origin } = group[0]!;
  const names = group.map(({ name }) => `\`${name}\``).join(" or ");
  const owner = origin.property ? ` for ${label(origin.property)}` : "";
  return `\`${live.name}\` in ${database.label} has no column ${names}${owner}. ${effect(origin)}`;
}

function candidates({ implied, live, name, origin }: Missing, unit: UnitModel, database: LiveDatabase): string[] {
  // A column and a join column may share a name, but two of a kind may not.
  const rivals = implied.columns.filter((column) => column.origin?.role === origin.role);
  const taken = new Set(
    rivals.map((column) => (isUnknown(column.name) ? undefined : database.column(live, column.name)?.name)),
  );
  const free = (names: string[]): string[] => names.filter((name) => !taken.has(name));
  const { join, property } = origin;
  const soleKey = property?.kind === "column" && property.primary === true && live.primaryKey?.columns.length === 1;
  const keys = free(
    join
      ? columnsReferring(live, referencedTable(origin, join.side, unit), database)
      : soleKey
        ? live.primaryKey!.columns
        : [],
  );
  const near = nearest(name, free(live.columns.map((column) => column.name)), (name) => name);
  return [...new Set([...near.filter((name) => keys.includes(name)), ...keys, ...near])].slice(0, 3);
}

type Mapping = [property: Property, join: Origin["join"]];

/** Everything that maps the column, which must all change together. Undefined when that is not known. */
function mappings({ role, entity, property, join }: Origin, unit: UnitModel): Mapping[] | undefined {
  if (!property) return undefined;
  if (role === "link-column") return [[property, join]];
  for (const column of property.kind === "column" ? [property] : columnsOf(entity)) {
    const uses = joinsSharing(column, entity, unit);
    if (isUnknown(uses)) return undefined;
    const isOrigin = uses.some(
      (use) => use.relation.path === property.path && use.join.referenced === join?.referenced,
    );
    if (column === property || isOrigin)
      return [[column, undefined], ...uses.map((use): Mapping => [use.relation, use.join])];
  }
  return [[property, join]];
}

/** A property of a base class or an embeddable names a column in other tables too, where it may be right. */
function isRightElsewhere(property: Property, { entity, join }: Origin, context: RuleContext): boolean {
  return !sameRef(property.declaredIn, entity.ref) && context.shared(columnsFound).has(keyOf(property, join));
}

function keyOf({ member }: Property, join: Origin["join"]): string {
  return `${spanKey(member.at)} ${join?.side} ${join?.index}`;
}

function columnsFound({ unit, database }: RuleContext): Set<string> {
  const found = new Set<string>();
  for (const table of allEntities(unit).flatMap(unit.tablesOf)) {
    const live = database && liveTableOf(table, database);
    for (const { name, origin } of live ? table.columns : []) {
      if (origin?.property && !isUnknown(name) && database!.column(live!, name))
        found.add(keyOf(origin.property, origin.join));
    }
  }
  return found;
}

function finding(missing: Missing, context: RuleContext, database: LiveDatabase): RuleFinding {
  const { unit } = context;
  const { name, origin } = missing;
  const { property } = origin;
  const meant = candidates(missing, unit, database);
  const editable = property && meant.length > 0 && !isRightElsewhere(property, origin, context);
  const mapped = editable ? mappings(origin, unit) : undefined;
  const rename = (to: string): Changes[] =>
    mapped?.map(([property, join]) =>
      unit.spelling.renameColumn(property, join, renaming(name, to, "column", database)),
    ) ?? [undefined];
  return {
    severity: "error",
    message: `${describe([missing], database)}${didYouMean(meant[0])}`,
    at: origin.at,
    fixes: meant.flatMap((to) => offer(`Change to ${to}`, ...rename(to))),
  };
}

function jointFinding(group: Missing[], context: RuleContext, database: LiveDatabase): RuleFinding {
  const { unit } = context;
  const { origin } = group[0]!;
  const { property } = origin;
  const [first, second] = group.map((missing) => candidates(missing, unit, database));
  const owner = first?.[0];
  const inverse = second?.find((name) => name !== owner);
  const isPair = origin.role === "link-column" && group.every((missing) => missing.origin.join?.count === 1);
  const editable = isPair && property?.kind === "relation" && !isRightElsewhere(property, origin, context);
  const changes =
    editable && owner && inverse ? unit.spelling.nameLinkColumns(property, { owner, inverse }) : undefined;
  const fixes = offer(`Change to ${owner} and ${inverse}`, changes);
  return { severity: "error", message: describe(group, database), at: origin.at, fixes };
}
