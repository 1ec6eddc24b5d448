// UNFINISHED: to be replaced.
/* eslint-disable @typescript-eslint/no-unused-vars */
import type { OrmUsage } from "../../usage";
export const mikroOrmUsage: OrmUsage = {
  mayBeIn: () => false,
  library: { property: () => undefined, result: () => undefined, callbackParameter: () => undefined },
};
