import { readdirSync, readFileSync, type Dirent } from "node:fs";
import ignore, { type Ignore } from "ignore";
import { decode } from "./decode";

export const configName = "entity-lens.json";

const buildFolders = new Set(["dist", "build", "out", "coverage"]);

export function isSourceFile(path: string): boolean {
  return /(?<!\.d)\.[cm]?tsx?$/.test(path);
}

export function isScanned(path: string): boolean {
  return isSourceFile(path) || path.endsWith("/package.json") || path.endsWith(`/${configName}`);
}

/** The sources, manifests and config files below a folder, leaving out what is installed, built or ignored by git. */
export function scan(root: string, onFolder?: (folder: string) => void): string[] {
  const found: string[] = [];
  function visit(folder: string, outer: { base: string; rules: Ignore }[]): void {
    onFolder?.(folder);
    const entries = entriesOf(folder);
    const has = (name: string): boolean => entries.some((entry) => entry.name === name);
    const ignores = has(".gitignore") ? [...outer, { base: folder, rules: ignoreRules(folder) }] : outer;
    const isIgnored = (path: string): boolean =>
      ignores.some(({ base, rules }) => rules.ignores(path.slice(base.length + 1)));
    for (const entry of entries) {
      const { name } = entry;
      const path = `${folder}/${name}`;
      if (!entry.isDirectory()) {
        // People keep their own config out of git, and still mean it.
        if (name === configName || (isScanned(path) && !isIgnored(path))) found.push(path);
      } else if (name !== "node_modules" && !name.startsWith(".") && !(buildFolders.has(name) && has("package.json"))) {
        if (!isIgnored(`${path}/`)) visit(path, ignores);
      }
    }
  }
  visit(root.replace(/\/$/, ""), []);
  return found;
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
    return ignore().add(decode(readFileSync(`${folder}/.gitignore`)));
  } catch {
    return ignore();
  }
}
