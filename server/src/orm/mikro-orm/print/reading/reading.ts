/** What MikroORM reads back from a database, which is what its diff compares the entities with. */
import type { Check, Column, Index, Key, Table } from "../../../../model/schema";
import type { Target } from "../target";

export interface Reading {
  /** The checks that it sees, under the names that it sees. */
  checks: Check[];
  /** The checks that it does not see, and would add at each run if they were declared. */
  unseenChecks: Check[];
  /** The columns that it takes for enums because of a check, and the name of that check. */
  enums: Map<string, { items: string[]; check?: string }>;
  /** The unique constraints that it sees. */
  uniques: Key[];
  /** Constraints that it sees as indexes, and can be given only as statements. */
  statements: { name: string; sql: string }[];
  /** The statement that makes an index. */
  createIndex(index: Index): string;
  /** A column without what it overlooks. */
  asSeen(column: Column): Column;
  namesKeys: boolean;
  /** Why no entity can leave the diff empty, as clauses that can follow "because". */
  obstacles: string[];
}

/** For a database from which MikroORM reads all as it is. */
export function plainReading(table: Table, { dialect }: Target, placed: Table): Reading {
  return {
    checks: table.checks,
    unseenChecks: [],
    enums: new Map(),
    uniques: table.uniques,
    statements: [],
    createIndex: (index) => dialect.ddl.createIndex(placed, index),
    asSeen: (column) => column,
    namesKeys: true,
    obstacles: [],
  };
}

/** For the databases that MikroORM asks about a table with its name unescaped. */
export function apostropheIn({ name }: Table): string[] {
  return name.includes("'") ? ["MikroORM cannot read the definition of a table with a ' in its name"] : [];
}
