import type { Databases } from "../database-access";
import type { Engine } from "../engine";

export interface Diagrams {
  close(): Promise<void>;
}

export function createDiagrams(_engine: Engine, _databases: Databases): Diagrams {
  return { close: async () => undefined };
}
