import { posix } from "node:path";
import type { DeclarationRef, Value } from "../../model/facts";
import { isWithin } from "../../model/paths";
import type { Span } from "../../model/span";
import type { Source } from "../../source/source";
import type { EntityList } from "../orm";

/** `file` is the one that defines the data source, and `cwd` the folder that the application runs in. */
export function readEntityList(source: Source, value: Value | undefined, file: string, cwd: string): EntityList {
  const list: EntityList = { listed: [], globs: [], complete: true };
  const addRef = (ref: DeclarationRef, at: Span): void => void list.listed.push({ ref, at });
  function add(item: Value): void {
    if (item.kind === "class") addRef(item.ref, item.at);
    else if (item.kind === "call" && item.ref && /^(EntitySchema|defineEntity)$/.test(item.callee.name))
      addRef(item.ref, item.at);
    else if (item.kind === "literal" && typeof item.value === "string") {
      list.globs.push(...sourceGlobs(source, item.value, file, cwd));
    } else if (item.kind === "array") {
      [...item.items, ...(item.optional ?? [])].forEach(add);
      list.complete &&= !item.rest;
    } else if (item.kind === "object") {
      item.entries.forEach(add);
      list.complete &&= !item.rest;
    } else {
      if (item.kind === "unknown") item.candidates?.forEach(add);
      list.complete = false;
    }
  }
  if (value) add(value);
  if (value?.kind === "array" && value.items.length === 0 && list.complete) list.emptyAt = value.at;
  return list;
}

export function joinLists(lists: EntityList[]): EntityList {
  return {
    listed: lists.flatMap(({ listed }) => listed),
    globs: lists.flatMap(({ globs }) => globs),
    complete: lists.every(({ complete }) => complete),
  };
}

/** A pattern that points into the build output, as a pattern over the folder that is compiled there. */
export function sourceGlobs(source: Source, pattern: string, file: string, cwd: string): string[] {
  const { outDir, rootDir } = source.settingsOf(file);
  const forward = pattern.replaceAll("\\", "/");
  const glob = /^(\w:)?\//.test(forward) ? posix.normalize(forward) : posix.join(cwd, forward);
  const outputs = [outDir, ...["dist", "build", "out", "lib"].map((name) => posix.join(cwd, name))];
  const output = outputs.find((folder) => folder !== undefined && isWithin(folder, glob) && !isWithin(folder, file));
  if (output === undefined) return [glob];
  const inside = glob.slice(output.length);
  const src = posix.join(cwd, "src");
  if (rootDir !== undefined) return [glob, rootDir + inside];
  // Without `rootDir` it depends on which files are compiled. A pattern for any depth must not reach tests and scripts.
  return [glob, src + inside, ...(inside.startsWith("/**") && isWithin(src, file) ? [] : [cwd + inside])];
}
