/** One finding for each option that makes a column differ. */
import type { DifferenceOf } from "../../diff/difference";
import type { Entity } from "../../model/entity";
import { groupBy } from "../../model/groups";
import type { ColumnAspect, Origin } from "../../model/schema";
import { spanKey, type Span } from "../../model/span";
import { ifKnown } from "../../model/unknown";
import { label, type RuleContext, type RuleFinding } from "../rule";
import { contrastOf, type Contrast } from "./column-contrasts";
import { differencesOf, isSure, referencedEntity } from "./live-names";
import { code, fixesFor, hint, isSyncedAtStart, optionAt, outcome, syncDoes, warning, worst } from "./outcome";

type Differs = DifferenceOf<"column-differs">;

/** What comes with another aspect, and goes when that is mended. */
const consequences: Partial<Record<ColumnAspect, ColumnAspect[]>> = {
  type: ["unsigned", "charset", "collation", "onUpdate"],
  generation: ["default"],
  computed: ["nullable", "default"],
  charset: ["collation"],
};

const SIZED_TYPE: ColumnAspect[] = ["type", "length", "precision"];
const TAKEN_FROM_KEY: ColumnAspect[] = [...SIZED_TYPE, "unsigned", "charset", "collation", "comment", "enumValues"];

export function columnFindings(entity: Entity, context: RuleContext, only: { recreating: boolean }): RuleFinding[] {
  return differencesOf("column-differs", entity, context).flatMap((difference) => {
    const { live, column, actual } = difference;
    const { origin } = column;
    const isRenamed = context.database!.column(live, ifKnown(column.name) ?? "")?.name !== actual.name;
    if (!origin || isRenamed || !isSure(origin, context.unit)) return [];
    const byPlace = groupBy(ownAspects(difference, context), (aspect) => spanKey(placeOf(aspect, difference, context)));
    return [...byPlace.values()]
      .filter((aspects) => losesData({ ...difference, aspects }, context) === only.recreating)
      .flatMap((aspects) => finding(difference, aspects, origin, context));
  });
}

/** A column that is computed before and after has nothing to lose. */
export function losesData({ column, actual, aspects }: Differs, { unit }: RuleContext): boolean {
  return !(column.computed && actual.computed) && unit.sync.recreatesFor(column, actual, aspects).length > 0;
}

function ownAspects(difference: Differs, context: RuleContext): ColumnAspect[] {
  const { aspects } = difference;
  const explained = aspects.flatMap((aspect) => consequences[aspect] ?? []);
  const key = referencedKey(difference, context);
  if (key?.isWrong) explained.push(...TAKEN_FROM_KEY);
  // No option gives a join column a type of its own, and where types are not enforced it needs none.
  else if (key && !context.database!.dialect.equivalence.enforcesTypes) explained.push(...SIZED_TYPE);
  if (key && difference.column.origin?.role !== "column" && !context.unit.adopter.joins) explained.push("comment");
  if (lacksItsKey(difference)) explained.push("nullable", "generation");
  return aspects.filter((aspect) => !explained.includes(aspect));
}

/** The missing primary key is what lets null in, and what SQLite would number rows by. */
function lacksItsKey({ implied, live, column, actual }: Differs): boolean {
  const isKey = ifKnown(implied.primaryKey?.columns)?.includes(ifKnown(column.name) ?? "") ?? false;
  return isKey && !live.primaryKey && actual.nullable;
}

/** Undefined for a column that does not take its type from a key. */
function referencedKey({ implied, column }: Differs, context: RuleContext): { isWrong: boolean } | undefined {
  const name = ifKnown(column.name) ?? "";
  const key = implied.foreignKeys.find(
    ({ columns, origin }) => origin?.role !== "constraint" && ifKnown(columns)?.includes(name),
  );
  const { join } = column.origin!;
  const origin = join ? column.origin : key?.origin;
  if (!origin) return undefined;
  const referenced = ifKnown(key?.target)?.columns[ifKnown(key?.columns)?.indexOf(name) ?? 0];
  const target =
    origin.role === "implicit" ? origin.entity : referencedEntity(origin, join?.side ?? "owner", context.unit);
  const root = target && context.unit.rootOf(target);
  const isWrong = (root ? context.differencesOf(root) : []).some((other) => {
    if (other.implied.origin?.role !== "entity") return false;
    if (other.kind !== "column-differs" && other.kind !== "column-missing") return other.kind === "table-missing";
    const isKey = join ? other.column.origin?.property?.name === join.referenced : other.column.name === referenced;
    if (!isKey || other.column === column) return false;
    return other.kind === "column-missing" || other.aspects.some((aspect) => TAKEN_FROM_KEY.includes(aspect));
  });
  return { isWrong };
}

function placeOf(aspect: ColumnAspect, { column, actual }: Differs, { unit }: RuleContext): Span {
  const { role, property, at } = column.origin!;
  if (!property || role === "link-column") return at;
  if (aspect === "type" && !column.array !== !actual.array)
    return optionAt(property, "array") ?? property.decorator.nameAt;
  if (aspect === "precision" && column.precision === actual.precision)
    return optionAt(property, "scale") ?? property.decorator.nameAt;
  const type = aspect === "type" && property.kind === "column" ? property.columnType?.at : undefined;
  return type ?? optionAt(property, ...unit.sync.optionsFor(aspect)) ?? property.decorator.nameAt;
}

function finding(whole: Differs, aspects: ColumnAspect[], origin: Origin, context: RuleContext): RuleFinding[] {
  const { implied, live, column, actual } = whole;
  const contrasts = aspects.flatMap((aspect) => contrastOf(aspect, whole, context) ?? []);
  if (contrasts.length === 0) return [];
  const side = (of: keyof Omit<Contrast, "effect">): string =>
    [...new Set(contrasts.map((contrast) => contrast[of]))].join(" and ");
  const { role, entity, property } = origin;
  const subject = !property
    ? `\`${entity.name}\`'s own column`
    : role === "link-column"
      ? `A link column of ${label(property)}`
      : label(property);
  const fact = `${subject} ${side("wanted")}, but ${code(`${live.name}.${actual.name}`)} in ${context.database!.label} ${side("actual")}.`;

  const effect = worst(contrasts.map((contrast) => contrast.effect));
  const loses = losesData({ ...whole, aspects }, context);
  const recreating = "drops the column and adds it again, losing its data";
  const isNoticed = aspects.some((aspect) => context.unit.sync.noticesInColumn(aspect, column, actual));
  const mending = loses ? warning(`${recreating},`) : isNoticed ? hint("alters the column") : undefined;
  const { severity, text } = outcome(implied, effect, mending, context);
  const risk = loses && !isSyncedAtStart(implied, context) ? ` ${syncDoes(recreating, context)}` : "";
  const following = aspects.flatMap((aspect) => consequences[aspect] ?? []);
  const adopted = whole.aspects.filter((aspect) => aspects.includes(aspect) || following.includes(aspect));
  return [
    {
      severity: loses && severity === "hint" ? "warning" : severity,
      message: `${fact} ${text}${risk}`,
      at: placeOf(aspects[0]!, whole, context),
      subject: `${role === "link-column" ? actual.name : ""} ${side("actual")}`,
      fixes: fixesFor([{ ...whole, aspects: adopted }], context),
    },
  ];
}
