import type { Databases } from "../database-access";
import type { Engine } from "../engine";

export interface Rows {
  close(): Promise<void>;
}

export function createRows(_engine: Engine, _databases: Databases): Rows {
  return { close: async () => undefined };
}
