/** The words that every format shares. */
import type { TableRef } from "../model/draft";
import type { Box, BoxColumn, Drift, Link } from "./diagram";

export const UNKNOWN = "unknown";
export const NAME_UNKNOWN = "name unknown";

export const driftWords: Record<Drift, string> = {
  differs: "code and database differ",
  "only-in-code": "only in the code",
  "only-in-database": "only in the database",
};

/** One line, without what XML forbids or what would reorder the text around it. */
export function visible(text: string): string {
  return text.replace(/\r\n?|[\n\u2028\u2029]/g, "↵").replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}\ufffe\uffff]/gu, "\ufffd");
}

export function tableName({ schema, name }: TableRef): string {
  return schema === undefined ? name : `${schema}.${name}`;
}

/** Where the database's name is unknown the code's stands in, here and for a column. Each format says that it does. */
export function boxName({ name, code, kind }: Box): string {
  if (name !== undefined || !code) return name ?? UNKNOWN;
  return kind === "link" ? `${code.name}.${code.property ?? "closure"}` : code.name;
}

export function columnName({ name, standIn }: BoxColumn): string {
  return name ?? standIn ?? UNKNOWN;
}

/** What the name leaves unsaid. It may be empty. */
export function captionOf({ kind, name, table, code, base }: Box): string {
  const stored = table ? tableName(table) : `table ${UNKNOWN}`;
  const other = kind === "link" ? !table && NAME_UNKNOWN : stored === name ? code?.name : stored;
  const what = { table: undefined, child: "child", view: "view", link: "link table" }[kind];
  return [what, other !== name && other, base && `extends ${base}`].filter(Boolean).join(" · ");
}

export function linkLabel({ kind, property, columns }: Link): string {
  if (kind === "inherits") return "extends";
  return kind === "reads" ? "reads" : (property ?? (columns.join(", ") || UNKNOWN));
}

export function describeLink(link: Link, from: Box, to: Box): string {
  const { kind, single, optional, drift, onDelete } = link;
  if (kind === "inherits" || kind === "reads") return `${boxName(from)} ${linkLabel(link)} ${boxName(to)}`;
  return [
    `${boxName(from)}.${linkLabel(link)}: ${single ? "one" : "many"} to ${optional ? "zero or one" : "one"} ${boxName(to)}`,
    kind === "unconstrained" && "no foreign key",
    onDelete && onDelete !== "NO ACTION" && `on delete ${onDelete.toLowerCase()}`,
    drift && driftWords[drift],
  ]
    .filter(Boolean)
    .join(", ");
}

/** Gives each name as it is the first time, and with a number after that. */
export function distinctNames(): (name: string) => string {
  const taken = new Set<string>();
  return (name) => {
    let free = name;
    for (let count = 2; taken.has(free); count++) free = `${name}_${count}`;
    taken.add(free);
    return free;
  };
}
