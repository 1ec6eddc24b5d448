/**
 * A symbolic link gives a file several names. Node loads it once whichever is used, so the engine must know it under
 * one: that of the scan, which is also the one that the editor shows.
 */
import { realpathSync } from "node:fs";
import { isWithin, normalizeSlashes } from "../../model/paths";

export interface Link {
  path: string;
  /** Has no link in it. */
  target: string;
  /** The scan lists the files under this name, lists them under another, or stays out, as of a loop. */
  role: "listed" | "alias" | "avoided";
}

export interface Links {
  /** The workspace folders, whose target is their own path unless a link leads to them. */
  roots: Link[];
  inner: Link[];
}

/** A folder may have gone unreported, as `node_modules` does while it is installed anew. */
export function realPath(path: string): string {
  try {
    return normalizeSlashes(realpathSync(path));
  } catch {
    return path;
  }
}

export function isLinked({ inner }: Links, path: string): boolean {
  return inner.some((link) => isWithin(link.path, path));
}

export function listedName(links: Links, path: string): string {
  if (isPlain(links)) return path;
  const real = resolved(links, path);
  const [closest] = leadingTo(links, real)
    .filter(({ role }) => role === "listed")
    .sort((a, b) => b.target.length - a.target.length);
  return closest ? through(closest, real) : real;
}

/** `path` and the others that lead to the same file. */
export function allNames(links: Links, path: string): string[] {
  if (isPlain(links)) return [path];
  const real = resolved(links, path);
  return [...new Set([path, ...leadingTo(links, real).map((link) => through(link, real))])];
}

function isPlain({ roots, inner }: Links): boolean {
  return inner.length === 0 && roots.every(({ path, target }) => path === target);
}

function resolved(links: Links, path: string): string {
  if (isLinked(links, path)) return realPath(path);
  const root = links.roots.find((each) => isWithin(each.path, path));
  return root ? root.target + path.slice(root.path.length) : path;
}

function leadingTo({ roots, inner }: Links, real: string): Link[] {
  return [...roots, ...inner].filter(({ role, target }) => role !== "avoided" && isWithin(target, real));
}

function through({ path, target }: Link, real: string): string {
  return path + real.slice(target.length);
}
