import type { Schema } from "../../model/schema";

export function quote(name: string): string {
  return `\`${name.replaceAll("`", "``")}\``;
}

/** Column names never depend on letter case. Those of tables and databases do, unless the server is set otherwise. */
export function foldName(name: string, of: "table" | "column", live: Schema): string {
  return of === "column" || live.ignoresTableCase ? name.toLowerCase() : name;
}
