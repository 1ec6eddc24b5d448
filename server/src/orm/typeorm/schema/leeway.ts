import type { Leeway } from "../../../model/schema";
import type { SchemaContext } from "./context";

/** Where TypeORM makes no checks, it leaves alone those that it finds. */
export function leewayOf({ driver }: SchemaContext): Leeway | undefined {
  return driver.hasChecks ? undefined : { undeclared: ["check"] };
}
