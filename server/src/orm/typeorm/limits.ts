/** What a database, or TypeORM's driver for it, does not accept. */
import type { DialectId } from "../../model/schema";

export interface NameLimit {
  database: string;
  most: number;
  of: "bytes" | "characters";
  /** Whether a longer name is cut short without a word, rather than refused. */
  cuts: boolean;
}

export const nameLimits: Partial<Record<DialectId, NameLimit>> = {
  postgres: { database: "PostgreSQL", most: 63, of: "bytes", cuts: true },
  mysql: { database: "MySQL", most: 64, of: "characters", cuts: false },
  mariadb: { database: "MariaDB", most: 64, of: "characters", cuts: false },
};

export const allowsOneAutoIncrement: DialectId[] = ["mysql", "mariadb"];

/** InnoDB has no such action. */
export const hasSetDefault: DialectId[] = ["sqlite", "postgres"];

export type ReferentialEvent = "onDelete" | "onUpdate";

/** By a data source's `type`, for the drivers that check. The others copy the text into SQL. */
export const checkedActions = new Map<unknown, Record<ReferentialEvent, string[]>>([
  ["oracle", { onDelete: ["CASCADE", "SET NULL", "NO ACTION"], onUpdate: ["NO ACTION"] }],
]);

export const sqlActions = ["NO ACTION", "RESTRICT", "CASCADE", "SET NULL", "SET DEFAULT"];
