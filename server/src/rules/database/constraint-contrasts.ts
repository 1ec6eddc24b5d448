/** A difference in a key, index or check in words: both sides, and what comes of it at run time. */
import type { ConstraintAspect, DifferenceOf } from "../../diff/difference";
import type { Check, ForeignKey, Index, ReferentialAction } from "../../model/schema";
import { ifKnown, type Unknown } from "../../model/unknown";
import { label, type RuleContext } from "../rule";
import { code, error, hint, listed, syncDoes, warning, worst, type Effect } from "./outcome";

export type ConstraintDiffers = DifferenceOf<"constraint-differs">;

/** Any kind of constraint, from either side. */
type Side = Partial<Index<Unknown> & ForeignKey<Unknown> & Check<Unknown>>;

const nouns: Record<ConstraintDiffers["of"], string> = {
  "primary-key": "primary key",
  unique: "unique key",
  index: "index",
  "foreign-key": "foreign key",
  check: "check",
  exclusion: "exclusion",
};

const words: Record<ConstraintAspect, (side: Side) => string> = {
  name: ({ name }) => `is named ${code(ifKnown(name) ?? "")}`,
  columns: ({ columns }) => `is on ${listed(ifKnown(columns) ?? [])}`,
  unique: ({ unique }) => (unique ? "is unique" : "is not unique"),
  where: ({ where }) => (typeof where === "string" ? `covers the rows where ${code(where)}` : "covers all rows"),
  method: ({ method }) => `uses ${code(ifKnown(method) ?? "btree")}`,
  expression: ({ expression }) => `is ${code(ifKnown(expression) ?? "")}`,
  target: ({ target }) => `refers to ${targetWords(ifKnown(target)!)}`,
  onDelete: ({ onDelete }) => `has ON DELETE ${ifKnown(onDelete)}`,
  onUpdate: ({ onUpdate }) => `has ON UPDATE ${ifKnown(onUpdate)}`,
  deferrable: ({ deferrable }) => (typeof deferrable === "string" ? `is ${deferrable}` : "is not deferrable"),
};

function targetWords({ name, columns }: ForeignKey["target"]): string {
  return code(`${name} (${columns.join(", ")})`);
}

/** Whether it keeps all rows apart, be it as a key or as an index. */
export function isUniqueness({ of, wanted, actual }: ConstraintDiffers): boolean {
  const { unique, where, hasExpressions }: Side = (wanted ?? actual)!;
  return of === "primary-key" || of === "unique" || (unique === true && !where && !hasExpressions);
}

function describe({ of }: ConstraintDiffers, side: Side): string {
  const noun = side.unique === true ? "unique index" : nouns[of];
  if (side.expression !== undefined) return `${noun} ${code(ifKnown(side.expression) ?? "")}`;
  const target = ifKnown(side.target);
  return `${noun} on ${listed(ifKnown(side.columns) ?? [])}${target ? ` to ${targetWords(target)}` : ""}`;
}

/** `isWritten` tells an option that says so from a default of the ORM's. */
export function constraintContrast(
  difference: ConstraintDiffers,
  isWritten: boolean,
  context: RuleContext,
): { fact: string; effect: Effect } {
  const { implied, live, of, aspects } = difference;
  const [wanted, actual]: (Side | undefined)[] = [difference.wanted, difference.actual];
  const { entity, property } = wanted?.origin ?? implied.origin!;
  const owner = property && of !== "primary-key" ? label(property) : `\`${entity.name}\``;
  const there = `${code(live.name)} in ${context.database!.label}`;
  if (!wanted) {
    const name = typeof actual!.name === "string" ? ` (${code(actual!.name)})` : "";
    const fact = `${there} has ${indefinite(describe(difference, actual!))}${name} that ${owner} does not declare.`;
    const refusal = of === "index" && !actual!.unique ? [] : ["Rows that break it are refused."];
    const isDropped = context.unit.sync.dropsUndeclared(of);
    return { fact, effect: hint([...refusal, ...(isDropped ? [syncDoes("drops it", context)] : [])].join(" ")) };
  }
  if (!actual) {
    const fact = `${owner} has ${indefinite(describe(difference, wanted))}, but ${there} has none.`;
    return { fact, effect: absenceEffect(difference, wanted) };
  }
  // A default name is made of what the constraint says, and so changes with it.
  const told = aspects.length > 1 ? aspects.filter((aspect) => aspect !== "name") : aspects;
  const side = (of: Side): string => told.map((aspect) => words[aspect](of)).join(" and ");
  const isNamedByContent = told.includes("columns") || told.includes("expression");
  const subject = isNamedByContent ? nouns[of] : describe(difference, { ...wanted, target: undefined, unique: false });
  return {
    fact: `The ${subject} of ${owner} ${side(wanted)}, but that of ${there} ${side(actual)}.`,
    effect: worst(told.map((aspect) => aspectEffect(aspect, difference, isWritten, context))),
  };
}

function indefinite(phrase: string): string {
  return `${/^[aeio]/.test(phrase) ? "an" : "a"} ${phrase}`;
}

function absenceEffect({ of }: ConstraintDiffers, { unique, onDelete }: Side): Effect {
  if (of === "primary-key") return warning("Rows can share a key, and a change to one then changes them all.");
  if (of === "unique" || unique === true) return warning("Duplicates are saved without an error.");
  if (of === "index") return hint("Queries that count on it are slower.");
  if (of !== "foreign-key") return warning("Rows that break it are saved without an error.");
  const rule = typeof onDelete === "string" && !refuses(onDelete) ? `, and ON DELETE ${onDelete} does not happen` : "";
  return warning(`Rows can refer to one that does not exist${rule}.`);
}

function refuses(action: ReferentialAction): boolean {
  return action === "NO ACTION" || action === "RESTRICT";
}

function aspectEffect(
  aspect: ConstraintAspect,
  difference: ConstraintDiffers,
  isWritten: boolean,
  context: RuleContext,
): Effect {
  const { of } = difference;
  const [wanted, actual]: [Side, Side] = [difference.wanted!, difference.actual!];
  const enforcesOthers = warning("The database enforces its own.");
  switch (aspect) {
    case "name": {
      const mending = context.unit.sync.onOtherName(of, difference.actual!);
      return hint(`Queries are not affected.${mending ? ` ${syncDoes(mending, context)}` : ""}`);
    }
    case "unique":
      return wanted.unique ? absenceEffect(difference, wanted) : hint("Duplicates are refused.");
    case "columns":
    case "where":
    case "method":
      return of !== "index" || (aspect !== "method" && wanted.unique)
        ? enforcesOthers
        : hint("Queries that count on it may be slower.");
    case "expression":
    case "target":
      return enforcesOthers;
    case "deferrable":
      return (wanted.deferrable ? warning : hint)("The database checks it at another time than the entity says.");
    default:
      return actionEffect(aspect, ifKnown(wanted[aspect])!, ifKnown(actual[aspect])!, isWritten);
  }
}

function actionEffect(
  event: "onDelete" | "onUpdate",
  wanted: ReferentialAction,
  actual: ReferentialAction,
  isWritten: boolean,
): Effect {
  const doing = event === "onDelete" ? "Deleting a referenced row" : "Changing a referenced key";
  // Keys seldom change, so a default that nobody wrote down does no harm.
  const isIdle = event === "onUpdate" && !isWritten;
  if (refuses(actual)) {
    if (refuses(wanted)) return hint(`${doing} is refused either way.`);
    return isIdle || !isWritten ? hint(`${doing} is refused.`) : error(`${doing} fails.`);
  }
  const cascade = event === "onDelete" ? "deletes" : "changes";
  const text = `${doing} ${actual === "CASCADE" ? cascade : "detaches"} the rows that refer to it.`;
  return isIdle ? hint(text) : warning(text);
}
