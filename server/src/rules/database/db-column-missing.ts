import { columnAspects } from "../../diff/columns";
import { liveTableOf, scopeFor, type DifferenceOf } from "../../diff/differences";
import type { LiveDatabase } from "../../diff/live";
import { columnsOf, type Property } from "../../model/entity";
import { sameRef } from "../../model/facts";
import type { Column, Origin } from "../../model/schema";
import { spanKey } from "../../model/span";
import { ifKnown, isUnknown } from "../../model/unknown";
import type { Changes } from "../../orm/spelling";
import type { UnitModel } from "../../orm/unit-model";
import { allEntities } from "../../orm/entities";
import { didYouMean, label, offer, type Rule, type RuleContext, type RuleFinding } from "../rule";
import { joinsSharing } from "../shared/shared-columns";
import { losesData } from "./column-findings";
import { differencesOf, isSure, meantColumns, referencedTable, renaming } from "./live-names";
import { code, error, fixesFor, hint, isSyncedAtStart, outcome, syncDoes, warning } from "./outcome";

type Missing = DifferenceOf<"column-missing"> & { origin: Origin };

export const dbColumnMissing: Rule = {
  id: "db-column-missing",
  summary: "A table has no such column, join column or link column.",
  page: {
    explanation: `The table has no column, join column or link column of that name, so queries that use it fail. Where the column looks
renamed and the ORM's sync would drop the old one instead of renaming it, the message says so.

Fix: change to a column with a similar name, or to the one that the table's primary or foreign key points out. A column
and a relation that share the name change together. There is no such fix when an embedded's prefix rules the name out,
or when the property is shared with another table in which the name is right.`,
    wrong: `import { Column, Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Column() chipCode!: string;
}`,
    right: `import { Column, Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ name: "chip_code" }) chipCode!: string;
}`,
    given: { sql: "CREATE TABLE dog (id integer PRIMARY KEY AUTOINCREMENT NOT NULL, chip_code varchar NOT NULL);" },
  },
  check(entity, context) {
    const { unit, database } = context;
    if (!database) return [];
    const byPlace = new Map<string, Missing[]>();
    for (const missing of differencesOf("column-missing", entity, context)) {
      const { origin } = missing.column;
      if (!origin || !isSure(origin, unit) || followsFromOtherMistake(origin, context)) continue;
      // Default names have no place of their own, so the columns of one relation are reported together.
      const place = `${spanKey(origin.at)} ${origin.property?.path ?? missing.name}`;
      byPlace.set(place, [...(byPlace.get(place) ?? []), { ...missing, origin }]);
    }
    return [...byPlace.values()].map((group) =>
      group.length === 1 ? finding(group[0]!, context, database) : jointFinding(group, context),
    );
  },
};

/** A link column's default name is made of the names of the table and column that it refers to. */
function followsFromOtherMistake(origin: Origin, context: RuleContext): boolean {
  const { role, property, join } = origin;
  if (role !== "link-column" || property?.kind !== "relation" || !join) return false;
  const declared = join.side === "owner" ? property.linkTable?.ownerColumns : property.linkTable?.inverseColumns;
  const table = referencedTable(origin, join.side, context.unit);
  if (!table || ifKnown(declared)?.some(({ name }) => name)) return false;
  return context
    .differencesOf(table.origin!.entity)
    .filter(({ implied }) => implied === table)
    .some(
      (difference) =>
        difference.kind === "table-missing" ||
        (difference.kind === "column-missing" && difference.column.origin?.property?.name === join.referenced),
    );
}

function effect({ role, entity, property }: Origin, { sync }: UnitModel): string {
  if (role === "link-column" && property) return `Loading or saving ${label(property)} fails.`;
  return sync.loadsByName(property) ? `Loading \`${entity.name}\` fails.` : "Queries that use it fail.";
}

function describe(
  group: Missing[],
  meant: string | undefined,
  context: RuleContext,
): Pick<RuleFinding, "severity" | "message"> {
  const { implied, live, origin, renamedFrom } = group[0]!;
  const names = group.map(({ name }) => `\`${name}\``).join(" or ");
  const owner = origin.property ? ` for ${label(origin.property)}` : "";
  const loses = renamedFrom && (implied.managed ?? true) === true && !survivesSync(group[0]!, context);
  const dropping = `drops ${code(renamedFrom?.name ?? "")} with its data and adds an empty column`;
  const mending = loses ? warning(dropping) : hint(renamedFrom ? `renames ${code(renamedFrom.name)}` : "adds it");
  // A view is made from its query, whatever columns the entity has.
  const { severity, text } = outcome(
    implied,
    error(effect(origin, context.unit)),
    live.kind === "view" ? undefined : mending,
    context,
  );
  const risk = loses && !isSyncedAtStart(implied, context) ? ` ${syncDoes(dropping, context)}` : "";
  const fact = `\`${live.name}\` in ${context.database!.label} has no column ${names}${owner}.`;
  return { severity, message: `${fact} ${text}${didYouMean(meant)}${risk}` };
}

/** Whether the ORM's own sync would keep the data of a renamed column. */
function survivesSync({ implied, live, column, renamedFrom }: Missing, context: RuleContext): boolean {
  const all = context.differencesOf(implied.origin!.entity).filter((each) => each.implied === implied);
  const changed = all.filter((each) => {
    if (each.kind === "constraint-differs")
      return (
        each.of === "unique" &&
        !(each.wanted && each.actual) &&
        ifKnown((each.wanted ?? each.actual)!.columns)?.length === 1
      );
    if (each.kind !== "column-differs") return each.kind === "column-missing";
    return each.column !== column && each.aspects.some((aspect) => aspect === "type" || aspect === "nullable");
  });
  const isRecreated = all.some(
    (each) => each.kind === "column-differs" && each.column === column && losesData(each, context),
  );
  const scope = scopeFor({ implied, live, database: context.database! }, new Map());
  const aspectsWith = (other: Column): string[] => columnAspects(column, other, scope, scope.sql);
  const twins = all.filter((each) => each.kind === "column-unmapped" && aspectsWith(each.actual).length === 0);
  const rename = { implied, live, column, actual: renamedFrom!, aspects: aspectsWith(renamedFrom!) };
  const counts = { changedColumns: changed.length, twins: Math.max(1, twins.length) };
  return !isRecreated && context.unit.sync.seesRename({ ...rename, ...counts });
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
  const meant = meantColumns(missing, context);
  const editable = property && meant.length > 0 && !isRightElsewhere(property, origin, context);
  const mapped = editable ? mappings(origin, unit) : undefined;
  const rename = (to: string): Changes[] =>
    mapped?.map(([property, join]) =>
      unit.spelling.renameColumn(property, join, renaming(name, to, "column", database)),
    ) ?? [undefined];
  return {
    ...describe([missing], meant[0], context),
    at: origin.at,
    fixes:
      meant.length > 0 ? meant.flatMap((to) => offer(`Change to ${to}`, ...rename(to))) : fixesFor([missing], context),
  };
}

function jointFinding(group: Missing[], context: RuleContext): RuleFinding {
  const { unit } = context;
  const { origin } = group[0]!;
  const { property } = origin;
  const [first, second] = group.map((missing) => meantColumns(missing, context));
  const owner = first?.[0];
  const inverse = second?.find((name) => name !== owner);
  const isPair = origin.role === "link-column" && group.every((missing) => missing.origin.join?.count === 1);
  const editable = isPair && property?.kind === "relation" && !isRightElsewhere(property, origin, context);
  const changes =
    editable && owner && inverse ? unit.spelling.nameLinkColumns(property, { owner, inverse }) : undefined;
  const fixes = offer(`Change to ${owner} and ${inverse}`, changes);
  return {
    ...describe(group, undefined, context),
    at: origin.at,
    fixes: fixes.length > 0 ? fixes : fixesFor(group, context),
  };
}
