/** What the help in every ORM's queries has in common. */
import type { TextEdit } from "../../model/change";
import type { CodeNode } from "../../model/code";
import type { Property } from "../../model/entity";
import type { Completion, Hover } from "../../model/information";
import type { Span } from "../../model/span";
import { ifKnown } from "../../model/unknown";
import { mainTable, targetEntity } from "../../orm/entities";
import type { Mapped, UsageContext } from "../../orm/usage";
import { columnsFor, qualifiedName, type Subject } from "../mapped";
import { bullets, code, paragraphs } from "../markdown";
import type { Mention } from "../navigation/mentions";

export type SubjectOf = (mapped: Mapped) => Subject;

export interface QueryHelp {
  complete(context: UsageContext, offset: number): Completion[];
  hover(context: UsageContext, cursor: Span, subjectOf: SubjectOf): Hover | undefined;
  /** The entities and properties that a file's queries name where the compiler may not see it. */
  mentions(context: UsageContext): Mention[];
  localName(context: UsageContext, cursor: Span): LocalName | undefined;
}

/** An alias or a parameter, which means something only within one query. */
export interface LocalName {
  /** The one under the cursor. */
  at: Span;
  declarations: Span[];
  /** With the declarations. */
  places: Span[];
  /** Why a rename might miss a place, or change what the code does. */
  refusal?: string;
  /** The edits, or why the name will not do. */
  renameTo(name: string): TextEdit[] | string;
}

/** The inside of a plain string, or the key of an entry. */
export function nameSpanOf(node: CodeNode | undefined): Span | undefined {
  if (node?.kind === "text") return node.holes.length === 0 ? node.pieces[0]!.at : undefined;
  if (node?.kind !== "entry" || node.key === undefined || node.computed) return undefined;
  const { file, start, end } = node.keyAt;
  const quotes = (end - start - node.key.length) / 2;
  return { file, start: start + quotes, end: end - quotes };
}

export function detailOf(property: Property, { entity, unit }: Mapped): string {
  if (property.kind === "relation")
    return [property.cardinality, targetEntity(property, unit)?.name].filter(Boolean).join(" to ");
  const [column] = columnsFor(entity, property, unit);
  return [ifKnown(column?.name), ifKnown(column?.type)].filter(Boolean).join(" ");
}

/** `notes` tell how it is joined. */
export function describeAlias(
  name: string | undefined,
  mapped: Mapped | undefined,
  notes: (string | undefined)[],
): string {
  const table = mapped && mainTable(mapped.entity, mapped.unit);
  const tableName = table && qualifiedName(table);
  return paragraphs([
    ["**Alias**", name && code(name), mapped && `of ${code(mapped.entity.name)}`].filter(Boolean).join(" "),
    bullets([tableName && `${table.kind === "view" ? "View" : "Table"} ${code(tableName)}`, ...notes]),
  ]);
}

/** Why an alias or a parameter cannot have a name. */
export function objectionTo(text: string, taken: (string | undefined)[]): string | undefined {
  if (!/^[A-Za-z_]\w*$/.test(text)) return "Use letters, digits and underscores, and start with a letter.";
  return taken.some((each) => each?.toLowerCase() === text.toLowerCase())
    ? `The query already has "${text}".`
    : undefined;
}
