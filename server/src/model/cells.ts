/**
 * A value exactly as the database holds it. Numbers, dates and JSON are in the database's own text, since JavaScript's
 * types would round or shift them. SQLite's values have a class whatever their column, so its numbers say so.
 */
export type Cell = null | string | { hex: string } | { number: string };

export interface ResultColumn {
  name: string;
  kind: "text" | "number" | "boolean" | "temporal" | "json" | "binary";
}
