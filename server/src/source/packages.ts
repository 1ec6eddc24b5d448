import { posix } from "node:path";
import { parse } from "jsonc-parser";
import type { SourceHost } from "./host";
import { deepestNesting } from "./nesting";

export interface Package {
  root: string;
  name?: string;
  version?: string;
  /** Dependencies of every kind, with their ranges. */
  dependencies: Record<string, string>;
  /** The files that `source`, `exports`, `types`, `module` and `main` name for the package itself. */
  entries: string[];
}

export type Version = [major: number, minor: number, patch: number];

export interface Packages {
  /** The nearest package at or above a folder. */
  around(folder: string): Package | undefined;
  /** A package whose sources are at hand: one of the workspace, or one linked into `node_modules`. */
  local(name: string, from: string): Package | undefined;
  installed(name: string, from: string): Package | undefined;
  /** The installed version, or else the lowest that the nearest manifest to name it allows. */
  versionOf(name: string, from: string): Version | undefined;
  /** Whether the project changes a package's code as it installs it, with patch-package or its package manager. */
  mayBePatched(name: string, from: string): boolean;
}

export function createPackages(host: SourceHost): Packages {
  const at = host.graph.derived((root: string) => readPackage(root, host.text(posix.join(root, "package.json"))));
  const around: Packages["around"] = host.graph.derived((folder: string) => {
    const parent = parentOf(folder);
    return at(folder) ?? (parent === undefined ? undefined : around(parent));
  });
  const rootsByName = host.graph.derived<void, Map<string | undefined, string>>(
    () => new Map(host.manifests().map((file) => [at(posix.dirname(file))?.name, posix.dirname(file)])),
  );

  function installed(name: string, from: string): Package | undefined {
    for (const folder of foldersUpFrom(from)) {
      const root = posix.join(folder, "node_modules", name);
      if (host.isFolder(root)) return at(host.realPath(root));
    }
    return undefined;
  }

  function local(name: string, from: string): Package | undefined {
    const linked = installed(name, from);
    if (linked && !linked.root.includes("/node_modules/")) return linked;
    const root = rootsByName().get(name);
    return root === undefined ? undefined : at(root);
  }

  function versionOf(name: string, from: string): Version | undefined {
    const present = installed(name, from) ?? [around(from)].find((own) => own?.name === name);
    const declared = foldersUpFrom(from).map((folder) => at(folder)?.dependencies[name]);
    return [present?.version, ...declared].map(lowestVersion).find((version) => version !== undefined);
  }

  function mayBePatched(name: string, from: string): boolean {
    const version = versionOf(name, from)?.join(".");
    return foldersUpFrom(from).some((folder) => {
      const dependencies = at(folder)?.dependencies;
      if (!dependencies) return false;
      const patches = posix.join(folder, "patches");
      const files = [name, `${name}+${version}`, `${name}@${version}`].map((each) => `${patches}/${each}.patch`);
      // Without that folder, patch-package is told of another.
      const isElsewhere = "patch-package" in dependencies && !host.isFolder(patches);
      const isNamed = host.text(posix.join(folder, "package.json"))!.includes(`patch:${name}@`);
      return isElsewhere || isNamed || files.some((file) => host.isFile(file));
    });
  }

  return { around, local, installed, versionOf, mayBePatched };
}

function lowestVersion(range: string | undefined): Version | undefined {
  const match = /^(?:npm:.+@)?[\s^~>=v]*(\d+)(?:\.(\d+))?(?:\.(\d+))?/.exec(range ?? "");
  return match ? [Number(match[1]), Number(match[2] ?? 0), Number(match[3] ?? 0)] : undefined;
}

function readPackage(root: string, text: string | undefined): Package | undefined {
  if (text === undefined) return undefined;
  const json = parseObject(text);
  const groups = [json.peerDependencies, json.optionalDependencies, json.devDependencies, json.dependencies];
  const ranges = groups.flatMap((group) => Object.entries(group ?? {}));
  const exports = json.exports as Record<string, unknown> | undefined;
  return {
    root,
    name: stringsIn(json.name)[0],
    version: stringsIn(json.version)[0],
    dependencies: Object.fromEntries(ranges.filter(([, range]) => typeof range === "string")),
    entries: stringsIn([json.source, exports?.["."] ?? exports, json.types, json.module, json.main]),
  };
}

/** A manifest with comments, or one that is being edited, still says what can be made out. */
function parseObject(text: string): Record<string, unknown> {
  try {
    return Object(parse(text)) as Record<string, unknown>;
  } catch {
    return {};
  }
}

function stringsIn(value: unknown, depth = 0): string[] {
  if (typeof value === "string") return [value];
  if (typeof value !== "object" || value === null || depth > deepestNesting) return [];
  return Object.values(value).flatMap((part) => stringsIn(part, depth + 1));
}

function parentOf(folder: string): string | undefined {
  const parent = posix.dirname(folder);
  return parent === folder || parent === "." ? undefined : parent;
}

export function foldersUpFrom(folder: string): string[] {
  const parent = parentOf(folder);
  return parent === undefined ? [folder] : [folder, ...foldersUpFrom(parent)];
}
