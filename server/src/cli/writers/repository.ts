import { existsSync, realpathSync } from "node:fs";
import path from "node:path";

/** What code hosts take paths from: the git repository around the checked folder, or else the current folder. */
export function repositoryRoot(folder: string): string {
  for (let each = path.resolve(folder); ; each = path.dirname(each)) {
    if (existsSync(path.join(each, ".git"))) return each;
    if (each === path.dirname(each)) return realpathSync(".");
  }
}

export function pathFrom(root: string, file: string): string {
  return path.relative(root, file).replaceAll(path.sep, "/");
}
