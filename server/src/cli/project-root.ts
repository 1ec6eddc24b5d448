import { realpathSync, statSync } from "node:fs";
import { normalizeSlashes } from "../model/paths";

export function projectRoot(dir: string): string {
  const stats = statSync(dir, { throwIfNoEntry: false });
  if (!stats) throw new Error(`The folder ${dir} does not exist.`);
  if (!stats.isDirectory()) throw new Error(`${dir} is a file. Name the project's folder instead.`);
  return normalizeSlashes(realpathSync(dir));
}
