/** For each way in which a column can differ: both values in words, and what comes of it at run time. */
import { enumValuesOf, fillsItself } from "../../diff/columns";
import type { DifferenceOf } from "../../diff/difference";
import type { LiveDatabase } from "../../diff/live";
import type { Column, ColumnAspect, ImpliedColumn } from "../../model/schema";
import { isUnknown } from "../../model/unknown";
import { flagOption } from "../../model/values";
import type { RuleContext } from "../rule";
import { code, error, hint, listed, warning, type Effect } from "./outcome";

/** `wanted` and `actual` each follow the column's name: "is nullable". */
export interface Contrast {
  wanted: string;
  actual: string;
  effect: Effect;
}

interface Case extends Omit<DifferenceOf<"column-differs">, "column"> {
  wanted: Column;
  database: LiveDatabase;
  context: RuleContext;
}

interface Wording {
  words(column: Column, found: Case): string;
  /** Undefined where the two behave alike. */
  effect(found: Case): Effect | undefined;
}

const harmless = (): Effect => hint("Queries are not affected.");
const having = (what: string, value: string | undefined, none = `no ${what}`): string =>
  value === undefined ? `has ${none}` : `has the ${what} ${code(value)}`;

const generations = {
  increment: "is auto-incremented",
  "identity-always": "is always an identity",
  "identity-by-default": "is an identity by default",
};

const wordings: Record<ColumnAspect, Wording> = {
  type: { words: typeWords, effect: typeEffect },
  length: { words: typeWords, effect: lengthEffect },
  precision: { words: typeWords, effect: precisionEffect },
  unsigned: {
    words: ({ unsigned }) => (unsigned ? "is unsigned" : "is signed"),
    effect: ({ actual }) => warning(`The database refuses ${actual.unsigned ? "negative" : "the largest"} numbers.`),
  },
  nullable: { words: ({ nullable }) => (nullable ? "is nullable" : "is NOT NULL"), effect: nullableEffect },
  default: { words: (column) => having("default", column.default), effect: defaultEffect },
  generation: {
    words: ({ generation }) => (generation ? generations[generation] : "is not auto-incremented"),
    effect: generationEffect,
  },
  computed: {
    words: ({ computed }) =>
      computed ? `is ${computed.stored ? "stored" : "computed"} as ${code(computed.expression)}` : "is not computed",
    effect: computedEffect,
  },
  onUpdate: {
    words: ({ onUpdate }) => (onUpdate ? `is set to ${code(onUpdate)} on update` : "is left alone on update"),
    effect: ({ actual }) => hint(`Updates that do not set it ${actual.onUpdate ? "change it" : "leave it as it is"}.`),
  },
  enumValues: {
    words(column, { actual, live, database }) {
      const values = column === actual ? enumValuesOf(actual, live, database) : column.enum?.values;
      return values ? `has the values ${listed(values)}` : "takes any value";
    },
    effect: enumEffect,
  },
  enumName: {
    words: ({ enum: type }, { wanted }) =>
      having("enum type", wanted.enum?.schema === undefined ? type?.name : `${type?.schema}.${type?.name}`),
    effect: harmless,
  },
  charset: {
    words: ({ charset }) => having("charset", charset, "the default charset"),
    effect: () => hint("Text is stored in the database's charset."),
  },
  collation: {
    words: ({ collation }) => having("collation", collation, "the default collation"),
    effect: () => hint("Text sorts and compares by the database's collation."),
  },
  comment: { words: ({ comment }) => having("comment", comment), effect: harmless },
};

export function contrastOf(
  aspect: ColumnAspect,
  difference: DifferenceOf<"column-differs">,
  context: RuleContext,
): Contrast | undefined {
  const found: Case = { wanted: knownPart(difference.column), database: context.database!, context, ...difference };
  const { words, effect: effectOf } = wordings[aspect];
  const effect = effectOf(found);
  return effect && { wanted: words(found.wanted, found), actual: words(found.actual, found), effect };
}

/** The aspects that differ are all known. */
function knownPart(column: ImpliedColumn): Column {
  return Object.fromEntries(Object.entries(column).filter(([, value]) => !isUnknown(value))) as unknown as Column;
}

function typeWords(column: Column, { database }: Case): string {
  const type = database.dialect.ddl.columnType({ ...column, enum: undefined });
  return type === "" ? "has no type" : `is ${code(type)}`;
}

function isNumber(family: string): boolean {
  return family === "integer" || family === "number";
}

function typeEffect({ wanted, actual, database: { dialect } }: Case): Effect {
  const { familyOf, enforcesTypes } = dialect.equivalence;
  const [ours, theirs] = [familyOf(wanted.type), familyOf(actual.type)];
  if (ours === "text" && isNumber(theirs))
    return warning(enforcesTypes ? "The database takes only numbers." : "Text that looks like a number loads as one.");
  if (theirs === "text" && isNumber(ours)) return warning("Numbers load as text.");
  if (!enforcesTypes) return hint(`${dialect.label} takes the same values in both.`);
  return warning("Values are converted to the database's type, or refused.");
}

function unenforced({ dialect }: LiveDatabase): Effect | undefined {
  return dialect.equivalence.enforcesTypes ? undefined : hint(`${dialect.label} enforces neither size.`);
}

function lengthEffect({ wanted, actual, database }: Case): Effect {
  const { shapeOf } = database.dialect.equivalence;
  const [ours = Infinity, theirs = Infinity] = [shapeOf(wanted).length, shapeOf(actual).length];
  if (ours < theirs) return unenforced(database) ?? hint("The database takes longer values.");
  return unenforced(database) ?? warning(`The database refuses values longer than ${theirs}.`);
}

function precisionEffect({ wanted, actual, database }: Case): Effect {
  const { shapeOf, familyOf } = database.dialect.equivalence;
  const digits = (column: Column): [whole: number, fraction: number] => {
    const { precision, scale = 0 } = shapeOf(column);
    if (precision === undefined) return [Infinity, Infinity];
    return familyOf(column.type) === "number" ? [precision - scale, scale] : [0, precision];
  };
  const [[whole, fraction], [liveWhole, liveFraction]] = [digits(wanted), digits(actual)];
  const rounded = `The database keeps ${liveFraction} digits after the point.`;
  if (fraction > liveFraction) return unenforced(database) ?? warning(rounded);
  if (whole > liveWhole) return unenforced(database) ?? warning("The database refuses the largest numbers.");
  return unenforced(database) ?? hint("The database holds more digits.");
}

function nullableEffect({ wanted, actual, live }: Case): Effect | undefined {
  // SQLite lets NULL into a key that does not forbid it, which no entity can say.
  if (actual.nullable)
    return live.primaryKey?.columns.includes(actual.name) ? undefined : warning("It may load as null.");
  const { role, property } = wanted.origin!;
  // A relation is nullable unless it says otherwise, whether or not it is ever left empty.
  const isUnsaid = role === "join-column" && !property?.options.entries.has("nullable");
  return isUnsaid ? hint("The database refuses a row without it.") : error("Saving null fails.");
}

function defaultEffect({ wanted, actual, live, database, context }: Case): Effect {
  const { sync } = context.unit;
  if (sync.insertsDefaults(wanted)) return hint(`${sync.label}'s inserts go by the entity, and others by the table.`);
  if (actual.default !== undefined || fillsItself(actual, live, database)) {
    const text = "New rows get the database's default.";
    return wanted.default === undefined ? hint(text) : warning(text);
  }
  return actual.nullable ? warning("New rows get null.") : error("An insert that leaves it out fails.");
}

function generationEffect({ wanted, actual, live, database }: Case): Effect | undefined {
  if (wanted.generation && actual.generation) return hint("The database numbers new rows either way.");
  if (actual.generation === "identity-always") return error("Saving a value in it fails.");
  if (actual.generation) return hint("The database numbers new rows that come without a value.");
  if (database.dialect.equivalence.fillsUnasked?.(actual, live)) return undefined;
  if (actual.default !== undefined) return warning("New rows get the column's default.");
  return actual.nullable ? warning("New rows get null.") : error("An insert that leaves it out fails.");
}

function computedEffect({ wanted, actual }: Case): Effect {
  if (!actual.computed) return warning("Nothing computes it.");
  if (wanted.computed) return warning("Values come from the database's definition.");
  const options = wanted.origin?.property?.options;
  const isWritten = !options || ["insert", "update"].some((name) => flagOption(options, name, true) === true);
  return isWritten ? error("Saving a value in it fails.") : harmless();
}

function enumEffect({ wanted, actual, live, database }: Case): Effect {
  const [ours = [], theirs] = [wanted.enum?.values, enumValuesOf(actual, live, database)];
  if (!theirs) return hint("Nothing keeps other values out.");
  const refused = ours.filter((value) => !theirs.includes(value));
  if (refused.length > 0) return error(`Saving ${listed(refused)} fails.`);
  const more = theirs.filter((value) => !ours.includes(value));
  return more.length > 0 ? warning(`Rows may load with ${listed(more)}.`) : hint("Only their order differs.");
}
