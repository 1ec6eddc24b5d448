import type { Engine } from "./engine";

export type Scaffolds = Record<string, never>;

export function createScaffolds(_engine: Engine): Scaffolds {
  return {};
}
