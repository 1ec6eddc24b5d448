// UNFINISHED: to be replaced.
/* eslint-disable @typescript-eslint/no-unused-vars */
import type { Sync } from "../sync";
import type { SchemaContext } from "./schema/context";
export function syncOf(context: () => SchemaContext): Sync {
  return {
    label: "MikroORM",
    runsAtStart: () => false,
    recreatesFor: () => [],
    noticesInColumn: () => true,
    noticesInConstraint: () => true,
    readsBack: () => true,
    seesRename: () => false,
    insertsDefaults: () => false,
    isBookkeeping: (table) => table === "mikro_orm_migrations",
  };
}
