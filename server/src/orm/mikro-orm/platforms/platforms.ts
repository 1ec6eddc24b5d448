import type { DialectId } from "../../../model/schema";
import { mysql } from "./mysql";
import type { Platform } from "./platform";
import { postgres } from "./postgres";
import { sqlite } from "./sqlite";

const platforms: Record<DialectId, Platform> = { sqlite, postgres, mysql, mariadb: mysql };

/** Names and keys hardly depend on the database, so a unit without a dialect is mapped as for SQLite. */
export function platformFor(dialect: DialectId | undefined): Platform {
  return platforms[dialect ?? "sqlite"];
}
