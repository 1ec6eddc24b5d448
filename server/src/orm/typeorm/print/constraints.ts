/** Indexes, unique keys and checks. What concerns one column goes on its property, and the rest on the class. */
import { sameSet } from "../../../model/names";
import type { Check, Index, Key } from "../../../model/schema";
import { decorator, object, type Decorator } from "../../print/code";
import { propertyOf, keyRelationsOf, unlessUsual } from "../../print/drafts";
import { type PrintContext } from "./context";
import { bringsUnique, type Plan } from "./plan";
import { oneLine } from "../../print/sql-text";

/** A decorator, and the column whose property it goes on. */
export interface Placed {
  column?: string;
  decorator: Decorator;
}

export interface Constraints {
  placed: Placed[];
  /** The columns that say `unique: true`. */
  uniqueColumns: string[];
  /** About the checks that cannot be declared. */
  remarks: string[];
}

export function constraintsOf(plan: Plan, context: PrintContext): Constraints {
  const { entity, reading } = plan;
  const { table } = entity;
  const { target } = context;
  const uniques = reading.uniques
    .filter((key) => !comesWithRelation(key, plan, context))
    .map((key) => ({
      ...key,
      name: unlessUsual(key.name, target.name("uniqueConstraintName", table.name, key.columns)),
    }));
  const isOption = ({ name, columns, deferrable }: Key): boolean =>
    name === undefined && !deferrable && columns.length === 1 && !entity.identity.includes(columns[0]!);
  const indexes = table.indexes.filter(
    (index) => reading.index(index) !== "implied" && !(index.unique && comesWithRelation(index, plan, context)),
  );
  const onClass = [
    ...uniques
      .filter((key) => !isOption(key))
      .map((key) => decorator("Unique", key.name, propertiesOf(key, plan), object({ deferrable: key.deferrable }))),
    ...reading.checks.map((check) => expressionDecorator("check", check, plan, context)),
    ...table.exclusions.map((check) => expressionDecorator("exclusion", check, plan, context)),
  ];
  return {
    placed: [
      ...indexes.map((index) => placeIndex(index, plan, context)),
      ...onClass.map((each) => ({ decorator: each })),
    ],
    uniqueColumns: uniques.filter(isOption).flatMap(({ columns }) => columns),
    remarks: table.checks
      .filter((check) => !reading.checks.includes(check))
      .map(({ expression }) => `TypeORM does not see the table's CHECK (${oneLine(expression)}).`),
  };
}

function propertiesOf({ columns }: Key, { entity }: Plan): string[] {
  return columns.map((name) => propertyOf(entity, name));
}

/** The key of a one-to-one needs declaring only to keep a name that someone chose. */
function comesWithRelation(key: Key, { entity, detached }: Plan, { target }: PrintContext): boolean {
  const isBrought = keyRelationsOf(entity).some(
    (relation) =>
      !detached.has(relation) && bringsUnique(relation, entity) && sameSet(key.columns, relation.key.columns),
  );
  if (!isBrought) return false;
  return key.name === undefined || key.name === target.name("relationConstraintName", entity.table.name, key.columns);
}

function placeIndex(index: Index, plan: Plan, { target }: PrintContext): Placed {
  // Knowing its name keeps TypeORM from dropping an index that it cannot describe.
  if (plan.reading.index(index) === "named")
    return { decorator: decorator("Index", index.name, object({ synchronize: false })) };
  const { columns, method } = index;
  const where = index.where && oneLine(index.where);
  const name = unlessUsual(index.name, target.name("indexName", plan.entity.table.name, columns, where));
  const options = object({ unique: index.unique || undefined, ...(method && { [method]: true }), where });
  if (columns.length === 1) return { column: columns[0], decorator: decorator("Index", name, options) };
  return { decorator: decorator("Index", name, propertiesOf(index, plan), options) };
}

function expressionDecorator(
  kind: "check" | "exclusion",
  check: Check,
  plan: Plan,
  { target }: PrintContext,
): Decorator {
  const expression = oneLine(check.expression);
  const name = unlessUsual(check.name, target.name(`${kind}ConstraintName`, plan.entity.table.name, expression));
  const options = target.isAtLeast(1) ? object({ deferrable: check.deferrable }) : undefined;
  return decorator(kind === "check" ? "Check" : "Exclusion", name, expression, options);
}
