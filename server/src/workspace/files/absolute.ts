import { resolve } from "node:path";
import { normalizeSlashes } from "../../model/paths";

/** A path from outside, in the engine's form. */
export function absolute(path: string): string {
  return normalizeSlashes(resolve(path));
}
