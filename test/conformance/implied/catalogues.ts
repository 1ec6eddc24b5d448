import type { Schema } from "../../../server/src/model/schema";

/**
 * One line for each fact. The order of columns and constraints is left out, since it follows the order in which files
 * load, and so is the spelling of SQL where the database keeps it as written.
 */
function linesOf({ tables, extensions = [] }: Schema): string[] {
  const text = (part: unknown) =>
    JSON.stringify(part, (key, value) =>
      typeof value === "string" && /^(expression|where|definition)$/.test(key)
        ? value
            .replace(/\s+|;\s*$/g, "")
            .replaceAll("`", '"')
            .replaceAll('"IN(', '"in(')
        : value,
    );
  const lines = tables.flatMap(({ columns, uniques, indexes, foreignKeys, checks, exclusions, ...rest }) => {
    const parts = { table: [rest], column: columns, uniques, indexes, foreignKeys, checks, exclusions };
    return Object.entries(parts).flatMap(([kind, list]) => list.map((part) => `${rest.name} ${kind} ${text(part)}`));
  });
  return [...lines, ...extensions.map((name) => `extension ${name}`)];
}

function differingLines(theirs: string[], ours: string[]): string[] {
  return [
    ...theirs.filter((line) => !ours.includes(line)).map((line) => `only the ORM's: ${line}`),
    ...ours.filter((line) => !theirs.includes(line)).map((line) => `only ours: ${line}`),
  ];
}

export function catalogueDifferences(theirs: Schema, ours: Schema): string[] {
  return differingLines(linesOf(theirs), linesOf(ours));
}
