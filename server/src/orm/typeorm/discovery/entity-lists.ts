import { posix } from "node:path";
import type { Value } from "../../../model/facts";
import { isWithin } from "../../../model/paths";
import type { CompilerSettings } from "../../../source/compiler-options";
import type { EntityList } from "../../orm";

export function readEntityList(value: Value | undefined, cwd: string, compiler: CompilerSettings): EntityList {
  const list: EntityList = { refs: [], globs: [], complete: true };
  function add(item: Value): void {
    if (item.kind === "class") list.refs.push(item.ref);
    else if (item.kind === "call" && item.ref) list.refs.push(item.ref);
    else if (item.kind === "literal" && typeof item.value === "string") {
      list.globs.push(...sourceGlobs(item.value, cwd, compiler));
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
  return list;
}

/** A pattern over compiled files, as patterns over the sources that they may be compiled from. */
function sourceGlobs(pattern: string, cwd: string, { outDir, rootDir }: CompilerSettings): string[] {
  const forward = pattern.replaceAll("\\", "/");
  const absolute = /^(\w:)?\//.test(forward) ? posix.normalize(forward) : posix.join(cwd, forward);
  const glob = absolute.replace(/\.([cm]?)js$/, ".$1ts");
  const outputs = [outDir, ...["dist", "build", "out", "lib"].map((name) => posix.join(cwd, name))];
  const output = outputs.find((folder) => folder !== undefined && isWithin(folder, glob));
  if (output === undefined) return [glob];
  const roots = rootDir === undefined ? [posix.join(cwd, "src"), cwd] : [rootDir];
  return [glob, ...roots.map((root) => root + glob.slice(output.length))];
}
