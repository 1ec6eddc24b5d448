import type { Databases } from "../database-access";
import type { Engine } from "../engine";

export interface SqlConsole {
  close(): Promise<void>;
}

export function createSqlConsole(_engine: Engine, _databases: Databases): SqlConsole {
  return { close: async () => undefined };
}
