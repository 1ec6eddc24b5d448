import type { TableMapping, TableName } from "../../../server/src/protocol";

export type Mark = "mapped" | "drifting" | "unmapped";

export interface TableFilter {
  /** Parts of names, with commas between them. `*` stands for anything. */
  text: string;
  mark?: Mark;
}

export function markOf(mapping: TableMapping | undefined): Mark {
  return mapping ? (mapping.differences > 0 ? "drifting" : "mapped") : "unmapped";
}

export function describeFilter({ text, mark }: TableFilter): string {
  return [mark, text.trim() && `“${text.trim()}”`].filter(Boolean).join(" · ");
}

/** The schema counts only for a pattern with a dot, or `pub` would find all of `public`. */
export function tableMatcher({ text, mark }: TableFilter): (table: TableName, mapping?: TableMapping) => boolean {
  const patterns = text
    .toLowerCase()
    .split(",")
    .map((pattern) => pattern.trim())
    .filter(Boolean);
  return ({ schema, name }, mapping) => {
    const fits = (pattern: string): boolean =>
      holdsInOrder((schema && pattern.includes(".") ? `${schema}.${name}` : name).toLowerCase(), pattern.split("*"));
    return (!mark || mark === markOf(mapping)) && (patterns.length === 0 || patterns.some(fits));
  };
}

function holdsInOrder(text: string, parts: string[]): boolean {
  let from = 0;
  return parts.every((part) => {
    const at = text.indexOf(part, from);
    from = at + part.length;
    return at >= 0;
  });
}
