/** What a database, or TypeORM's driver for it, does not accept. */
import type { DialectId } from "../../model/schema";

export const allowsOneAutoIncrement: DialectId[] = ["mysql", "mariadb"];

/** InnoDB has no such action. */
export const hasSetDefault: DialectId[] = ["sqlite", "postgres"];

export type ReferentialEvent = "onDelete" | "onUpdate";

/** By a data source's `type`, for the drivers that check. The others copy the text into SQL. */
export const checkedActions = new Map<unknown, Record<ReferentialEvent, string[]>>([
  ["oracle", { onDelete: ["CASCADE", "SET NULL", "NO ACTION"], onUpdate: ["NO ACTION"] }],
]);

export const sqlActions = ["NO ACTION", "RESTRICT", "CASCADE", "SET NULL", "SET DEFAULT"];
