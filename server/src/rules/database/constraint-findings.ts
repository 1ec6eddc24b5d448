/** Which differences in keys, indexes and checks deserve a finding, and where it goes. */
import type { ConstraintAspect } from "../../diff/difference";
import { columnsIn, scopeOf } from "../../diff/expressions";
import { uniqueColumnSets } from "../../generate/keys";
import { relationsOf, type Entity, type RelationProperty } from "../../model/entity";
import { sameSet } from "../../model/names";
import type { ForeignKey, Origin } from "../../model/schema";
import type { Span } from "../../model/span";
import { ifKnown, isUnknown } from "../../model/unknown";
import { targetEntity } from "../../orm/entities";
import type { RuleContext, RuleFinding } from "../rule";
import { constraintContrast, isUniqueness, type ConstraintDiffers } from "./constraint-contrasts";
import { differencesOf, isSure } from "./live-names";
import { fixesFor, hint, optionAt, outcome } from "./outcome";

export function constraintsToReport(entity: Entity, context: RuleContext): ConstraintDiffers[] {
  return differencesOf("constraint-differs", entity, context)
    .map((difference) =>
      hasNoChosenName(difference) || isUnseen(difference, "unique", context) ? without("name", difference) : difference,
    )
    .filter((difference) => {
      const { implied, wanted, actual, aspects } = difference;
      if (!implied.origin || !isSure(wanted?.origin, context.unit) || (wanted && actual && aspects.length === 0))
        return false;
      return !followsFromOtherMistake(difference, context) && !makesNoDifference(difference, context);
    });
}

export function isOnlyUndeclaredOrRenamed({ wanted, aspects }: ConstraintDiffers): boolean {
  return !wanted || (aspects.length === 1 && aspects[0] === "name");
}

/** The ORM never renames a primary key, so the name that the server gave one may stay. */
function hasNoChosenName({ of, actual, live }: ConstraintDiffers): boolean {
  return actual?.name === undefined || (of === "primary-key" && actual.name === `${live.name}_pkey`);
}

/** Declaring a check or a name that the ORM cannot read back is what would make it rebuild the table. */
function isUnseen({ of, actual, live }: ConstraintDiffers, kind: "unique" | "check", context: RuleContext): boolean {
  return of === kind && actual !== undefined && !context.unit.sync.readsBack(actual, live, context.database!.schema);
}

function without(aspect: ConstraintAspect, difference: ConstraintDiffers): ConstraintDiffers {
  return { ...difference, aspects: difference.aspects.filter((other) => other !== aspect) };
}

/** A missing or unmapped column, or a missing table at the other end, is reported by itself. */
function followsFromOtherMistake(difference: ConstraintDiffers, context: RuleContext): boolean {
  const { implied, live, of, wanted, actual } = difference;
  const database = context.database!;
  const { entity } = implied.origin!;
  if (of === "primary-key" && !wanted) return true;
  const absent = [
    ...implied.columns.flatMap(({ name }) => (isUnknown(name) || database.column(live, name) ? [] : name)),
    ...differencesOf("column-unmapped", entity, context).flatMap((each) =>
      each.live === live ? each.actual.name : [],
    ),
  ];
  const scope = scopeOf(database.dialect.equivalence, absent);
  const names = (sql: unknown): boolean => typeof sql === "string" && columnsIn(sql, scope).length > 0;
  for (const side of absent.length > 0 ? [wanted, actual] : []) {
    if (!side) continue;
    if ("expression" in side ? names(side.expression) : ifKnown(side.columns)?.some((name) => absent.includes(name)))
      return true;
    if ("where" in side && names(side.where)) return true;
  }
  const target = difference.of === "foreign-key" ? difference.wanted?.target : undefined;
  if (!target) return false;
  const table = isUnknown(target) ? undefined : database.table(target.name, target.schema);
  return table?.kind !== "table" || ifKnown(target)!.columns.some((name) => !database.column(table, name));
}

/** What the other side says in another way, and what no entity could say. */
function makesNoDifference(difference: ConstraintDiffers, context: RuleContext): boolean {
  const { implied, live, wanted, actual } = difference;
  if (wanted && actual) return false;
  if (isUnseen(difference, "check", context)) return true;
  const database = context.database!;
  const spelt = (columns: unknown): string[] =>
    Array.isArray(columns) ? columns.map((name: string) => database.column(live, name)?.name ?? name) : [];
  const either = (wanted ?? actual)!;
  const columns = "columns" in either ? spelt(either.columns) : [];
  if (isUniqueness(difference)) {
    if (wanted) return uniqueColumnSets(live).some((unique) => sameSet(unique, columns));
    const declared = [implied.primaryKey, ...implied.uniques].filter((key) => key !== undefined);
    const indexes = implied.indexes.filter(({ unique, where }) => unique && !where);
    return [...declared, ...indexes].some((key) => sameSet(spelt(key.columns), columns));
  }
  // Nobody asked for the indexes that the ORM gives its own tables and columns, and no option takes them away.
  if (difference.of === "index")
    return wanted !== undefined && !/^(constraint|join-column)$/.test(wanted.origin?.role ?? "");
  if (difference.of !== "foreign-key" || !difference.actual) return false;
  const repeats = implied.foreignKeys.some((key) => sameSet(spelt(key.columns), columns));
  return repeats || !leadsToEntity(difference.actual, context);
}

function leadsToEntity({ target }: ForeignKey, { database, mappingsOf }: RuleContext): boolean {
  const table = database!.table(target.name, target.schema);
  if (!table || !uniqueColumnSets(table).some((columns) => sameSet(columns, target.columns))) return false;
  return mappingsOf(table).some(({ origin }) => origin?.role === "entity");
}

export function constraintFinding(difference: ConstraintDiffers, context: RuleContext): RuleFinding {
  const { implied, of, wanted, actual, aspects } = difference;
  const { sync } = context.unit;
  const option = writtenAt(difference, context);
  const { fact, effect } = constraintContrast(difference, option !== undefined, context);
  const isNoticed =
    !wanted ||
    !actual ||
    aspects.some((aspect) =>
      aspect === "name" ? sync.onOtherName(of, actual) !== undefined : sync.noticesInConstraint(of, aspect),
    );
  const mending = hint(!wanted ? "drops it" : !actual ? "adds it" : "rebuilds it");
  const { severity, text } = outcome(implied, effect, isNoticed ? mending : undefined, context);
  const either = (wanted ?? actual)!;
  return {
    severity,
    message: `${fact} ${text}`,
    at: option ?? declaredAt(difference, context),
    subject: `${of} ${aspects} ${String("columns" in either ? either.columns : either.expression)} ${wanted ? "" : actual?.name}`,
    fixes: fixesFor([difference], context),
  };
}

/** The relation whose options rule a foreign key. For the far key of a link table, that is the other side's. */
function rulingRelation({ implied, wanted }: ConstraintDiffers, { unit }: RuleContext): RelationProperty | undefined {
  const { role, property } = wanted!.origin!;
  if (property?.kind !== "relation") return undefined;
  if (role !== "link-table" || implied.foreignKeys[0] === wanted) return property;
  const target = targetEntity(property, unit);
  return target && relationsOf(target).find(({ path }) => path === property.inverse?.value);
}

/** The option that says what differs, if one does. */
function writtenAt(difference: ConstraintDiffers, context: RuleContext): Span | undefined {
  const { wanted, aspects } = difference;
  if (!wanted?.origin) return undefined;
  const { constraint, property } = wanted.origin;
  const declared = constraint ?? rulingRelation(difference, context);
  const places = aspects.map((aspect) => {
    if (aspect === "name") return aspects.length === 1 ? nameAt(wanted.origin!, wanted.name, context) : undefined;
    if (aspect === "expression") return constraint?.expression?.at;
    if (aspect === "target")
      return (constraint?.references ?? (property?.kind === "relation" ? property : undefined))?.target.at;
    const topic = aspect === "onDelete" ? "keyOnDelete" : aspect === "onUpdate" ? "keyOnUpdate" : aspect;
    return optionAt(declared, ...context.unit.sync.optionsFor(topic));
  });
  return places.find((place) => place !== undefined);
}

function nameAt({ constraint, property }: Origin, name: unknown, { unit }: RuleContext): Span | undefined {
  if (property?.kind !== "relation")
    return constraint?.name?.at ?? optionAt(property, ...unit.sync.optionsFor("primary-key"));
  const lists = [property.join?.columns, property.linkTable?.ownerColumns, property.linkTable?.inverseColumns];
  return lists.flatMap((list) => ifKnown(list) ?? []).find((each) => each.constraintName?.value === name)
    ?.constraintName?.at;
}

function declaredAt(difference: ConstraintDiffers, { database, unit }: RuleContext): Span {
  const { implied, live, of, wanted, actual } = difference;
  if (wanted?.origin) {
    const { constraint, property, at } = wanted.origin;
    if (of === "primary-key") return property?.decorator.nameAt ?? at;
    if (!constraint) return at;
    const column = wanted.origin.entity.properties.find(({ decorator }) => decorator === constraint.decorator);
    return optionAt(column, constraint.kind) ?? constraint.decorator.nameAt;
  }
  // What the database has on one column belongs on that column's property.
  const [name, second] = actual && "columns" in actual ? actual.columns : [];
  const column = implied.columns.find((each) => database!.column(live, ifKnown(each.name) ?? "")?.name === name);
  const origin = name !== undefined && second === undefined ? column?.origin : undefined;
  const property = origin?.role === "link-column" ? undefined : origin?.property;
  return (
    optionAt(property, ...(of === "primary-key" ? [] : unit.sync.optionsFor(of))) ??
    property?.decorator.nameAt ??
    implied.origin!.at
  );
}
