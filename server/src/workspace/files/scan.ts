import { readdirSync, readFileSync, statSync, type Dirent, type Stats } from "node:fs";
import ignore, { type Ignore } from "ignore";
import { isSourceFile, isWithin } from "../../model/paths";
import { decode } from "./decode";
import { realPath, type Link } from "./links";

export const configName = "entity-lens.json";

const buildFolders = new Set(["dist", "build", "out", "coverage"]);

export function isScanned(path: string): boolean {
  return isSourceFile(path) || path.endsWith("/package.json") || path.endsWith(`/${configName}`);
}

export interface Scan {
  files: string[];
  /** Those that were entered. */
  folders: string[];
  root: Link;
  links: Link[];
}

type Ignores = { base: string; rules: Ignore }[];

/**
 * The sources, manifests and config files below a folder, leaving out what is installed, built or ignored by git.
 * Links are followed last, so that a source is listed once, by its own name if it can be.
 */
export function scan(folder: string): Scan {
  const root: Link = { path: folder, target: realPath(folder), role: "listed" };
  const found: Scan = { files: [], folders: [], root, links: [] };
  const seen = new Set<string>();
  const linkedFolders: { path: string; from: string; ignores: Ignores }[] = [];
  const linkedFiles: string[] = [];

  function visit(folder: string, real: string, outer: Ignores): void {
    if (seen.has(real)) return;
    seen.add(real);
    found.folders.push(folder);
    const entries = entriesOf(folder);
    const has = (name: string): boolean => entries.some((entry) => entry.name === name);
    const ignores = has(".gitignore") ? [...outer, { base: folder, rules: ignoreRules(folder) }] : outer;
    const isIgnored = (path: string): boolean =>
      ignores.some(({ base, rules }) => rules.ignores(path.slice(base.length + 1)));
    for (const entry of entries) {
      const { name } = entry;
      const path = `${folder}/${name}`;
      const isLink = entry.isSymbolicLink();
      const kind = isLink ? kindOf(path) : entry.isDirectory() ? "folder" : "file";
      if (kind === "file") {
        // People keep their own config out of git, and still mean it.
        if (name !== configName && (!isScanned(path) || isIgnored(path))) continue;
        (isLink ? linkedFiles : found.files).push(path);
        seen.add(`${real}/${name}`);
      } else if (kind === "folder" && name !== "node_modules" && !name.startsWith(".")) {
        if ((buildFolders.has(name) && has("package.json")) || isIgnored(`${path}/`)) continue;
        if (isLink) linkedFolders.push({ path, from: real, ignores });
        else visit(path, `${real}/${name}`, ignores);
      }
    }
  }

  visit(root.path.replace(/\/$/, ""), root.target.replace(/\/$/, ""), []);
  // The list grows while it is walked.
  for (const { path, from, ignores } of linkedFolders) {
    const target = realPath(path);
    const isAvoided = isWithin(target, from) || isWithin(target, root.target) || /\/node_modules(\/|$)/.test(target);
    const role = isAvoided ? "avoided" : seen.has(target) ? "alias" : "listed";
    found.links.push({ path, target, role });
    if (role === "listed") visit(path, target, ignores);
  }
  for (const path of linkedFiles) {
    const target = realPath(path);
    const role = isSourceFile(path) && !seen.has(target) ? "listed" : "alias";
    seen.add(target);
    found.links.push({ path, target, role });
    // A manifest or config file counts in each folder that it is linked into.
    if (role === "listed" || !isSourceFile(path)) found.files.push(path);
  }
  return found;
}

export function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function kindOf(path: string): "file" | "folder" | undefined {
  const stats = statsOf(path);
  return stats?.isFile() ? "file" : stats?.isDirectory() ? "folder" : undefined;
}

export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(`${folder}/`, { withFileTypes: true });
  } catch {
    return [];
  }
}

function ignoreRules(folder: string): Ignore {
  try {
    // As in git, letter case counts where it does for the disk.
    return ignore({ ignorecase: process.platform !== "linux" }).add(decode(readFileSync(`${folder}/.gitignore`)));
  } catch {
    return ignore();
  }
}
