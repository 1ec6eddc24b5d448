import type { Check, Key, Table } from "../../../model/schema";
import type { Migrations } from "../../migrations";
import type { SchemaContext } from "../schema/context";
import { constraintName } from "../schema/names";
import { marker, printMigration } from "./file";

export function mikroOrmMigrations(context: () => SchemaContext): Migrations {
  return {
    isMadeName: (part, table) => isMadeName(context(), part, table),
    keepsForeignKeysOn: true,
    defaultFolder: (entries) =>
      entries.includes("src") && !entries.includes("migrations") ? "src/migrations" : "migrations",
    recordsBetween: () => ({ up: [], down: [] }),
    marker,
    print: (draft) => printMigration(context(), draft),
  };
}

function isMadeName(context: SchemaContext, part: Key | Check, table: Table): boolean {
  if ("columns" in part) {
    const kinds = ["index", "unique", "foreign"] as const;
    return kinds.some((kind) => part.name === constraintName(context, table.name, part.columns, kind));
  }
  // PostgreSQL names a check that was written by hand in the same way, so only that of an enum counts.
  const listsValues = /\bin\s*\(|= ANY \(ARRAY\[|<@ ARRAY\[/i.test(part.expression);
  return (
    listsValues && table.columns.some(({ name }) => part.name === constraintName(context, table.name, [name], "check"))
  );
}
