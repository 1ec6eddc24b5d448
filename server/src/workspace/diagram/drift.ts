/** Marks the differ's output on boxes, columns and links. */
import type { Box, BoxColumn, Drift, Link } from "../../diagram/diagram";
import { driftWords } from "../../diagram/wording";
import type { Difference, DifferenceOf } from "../../diff/differences";
import { sameList } from "../../model/names";
import type { Entity } from "../../model/entity";
import type { DialectId } from "../../model/schema";
import { ifKnown } from "../../model/unknown";
import { isSure } from "../../rules/database/live-names";
import type { RuleContext } from "../../rules/rule";
import { boxColumn } from "./tables";

/** Leaves out what hangs on something unknown or broken, as the findings do. */
export function sureDifferences(root: Entity, { unit, differencesOf }: RuleContext): Difference[] {
  if (root.decorator.condition) return [];
  return differencesOf(root).filter(
    (each) => isSure(each.implied.origin, unit) && (!("column" in each) || isSure(each.column.origin, unit)),
  );
}

/** One table as it is drawn. */
export interface DrawnTable {
  side: "code" | "database";
  dialect: DialectId | undefined;
  /** The table's own, then those of its child entities. */
  boxes: Box[];
  links: Link[];
}

export function markDrift(drawn: DrawnTable, difference: Difference): void {
  const box = drawn.boxes[0]!;
  switch (difference.kind) {
    case "table-missing":
      box.notes.push("The database has no such table.");
      for (const each of drawn.boxes) each.drift = "only-in-code";
      return;
    case "table-differs":
      return note(box, `It differs in its ${wordsFor(difference.aspects)}.`);
    case "column-missing": {
      const column = boxColumn(difference.column, difference.implied, drawn.dialect);
      return markColumn(drawn, column, "only-in-code", drawn.side === "database");
    }
    case "column-unmapped": {
      const column = boxColumn(difference.actual, difference.live, drawn.dialect);
      return markColumn(drawn, column, "only-in-database", drawn.side === "code");
    }
    case "column-differs": {
      const { column, implied, actual, live, aspects } = difference;
      const [wanted, found] = [boxColumn(column, implied, drawn.dialect), boxColumn(actual, live, drawn.dialect)];
      const types = wanted.type === found.type ? "" : `: ${wanted.type} in the code, ${found.type} in the database`;
      const words = `differs in its ${wordsFor(aspects)}${types}`;
      return markColumn(drawn, drawn.side === "code" ? wanted : found, "differs", false, words);
    }
    case "constraint-differs":
      return markConstraint(drawn, difference);
  }
}

function markColumn({ boxes }: DrawnTable, column: BoxColumn, drift: Drift, absent: boolean, words?: string): void {
  const isIt = ({ name }: BoxColumn): boolean => name === column.name;
  if (absent && !boxes[0]!.columns.some(isIt)) boxes[0]!.columns.push({ ...column, keys: [], absent });
  for (const box of boxes) {
    const marked = box.columns.find(isIt);
    if (!marked || marked.drift) continue;
    const clause = words ?? `is ${driftWords[drift]}`;
    marked.drift = drift;
    marked.notes = [...marked.notes, `It ${clause}.`];
    note(box, `The column ${column.name} ${clause}.`);
  }
}

function markConstraint({ side, boxes, links }: DrawnTable, difference: DifferenceOf<"constraint-differs">): void {
  const { of, wanted, actual, aspects } = difference;
  const drift = wanted && actual ? "differs" : wanted ? "only-in-code" : "only-in-database";
  const own = side === "code" ? wanted : actual;
  const subject = (own ?? wanted ?? actual)!;
  const columns = ("columns" in subject && ifKnown(subject.columns)) || [];
  const which = columns.length > 0 ? `on ${columns.join(", ")}` : ifKnown(subject.name);
  const clause = drift === "differs" ? `differs in its ${wordsFor(aspects)}` : `is ${driftWords[drift]}`;
  const what = of === "unique" ? "unique key" : of.replace("-", " ");
  note(boxes[0]!, `${["The", what, which, clause].filter(Boolean).join(" ")}.`);
  // A key that has only another name still joins what its line joins.
  if (of !== "foreign-key" || !own || (drift === "differs" && sameList(aspects, ["name"]))) return;
  for (const link of links) if (link.kind === "key" && sameList(link.columns, columns)) link.drift = drift;
}

function note(box: Box, sentence: string): void {
  box.drift = "differs";
  if (!box.notes.includes(sentence)) box.notes.push(sentence);
}

const aspectWords: Record<string, string> = {
  nullable: "nullability",
  unique: "uniqueness",
  unsigned: "sign",
  computed: "expression",
  where: "condition",
  deferrable: "deferral",
  onDelete: "ON DELETE",
  onUpdate: "ON UPDATE",
  enumValues: "enum values",
  enumName: "enum name",
};

function wordsFor(aspects: string[]): string {
  return aspects.map((aspect) => aspectWords[aspect] ?? aspect).join(" and ");
}
