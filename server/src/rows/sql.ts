/** Statements in pieces, so that values stay apart from text until placeholders are numbered. */
import type { Dialect } from "../db/dialect";
import type { Cell } from "../model/cells";
import type { RowStatement } from "../protocol/rows";

interface Bound {
  value: Cell;
  around?(placeholder: string): string;
}

/** A string is SQL, so a name in one must be quoted. */
export type Sql = string | Bound | Sql[];

export function sql(texts: TemplateStringsArray, ...parts: Sql[]): Sql {
  return texts.map((text, at) => [text, parts[at] ?? ""]);
}

export function bind(value: Cell, around?: Bound["around"]): Sql {
  return { value, around };
}

export function joined(parts: Sql[], separator: string): Sql {
  return parts.map((part, at) => (at === 0 ? part : [separator, part]));
}

export function anyOf(tests: Sql[]): Sql {
  return tests.length === 0 ? "1 = 0" : sql`(${joined(tests, " OR ")})`;
}

export function where(tests: Sql[]): Sql {
  return tests.length === 0 ? "" : sql`\nWHERE ${joined(tests, " AND ")}`;
}

export function render(dialect: Dialect, statement: Sql): RowStatement {
  const parameters: Cell[] = [];
  function textOf(part: Sql): string {
    if (typeof part === "string") return part;
    if (Array.isArray(part)) return part.map(textOf).join("");
    const placeholder = dialect.placeholder(parameters.push(part.value) - 1);
    return part.around?.(placeholder) ?? placeholder;
  }
  return { sql: textOf(statement), parameters };
}
