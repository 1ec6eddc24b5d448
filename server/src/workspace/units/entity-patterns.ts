import picomatch from "picomatch";
import type { DeclarationRef } from "../../model/facts";

/** Whether an entity's file, or the JavaScript that it compiles to, matches one of some absolute patterns. */
export function matcher(
  patterns: string[],
  namesOf = (file: string): string[] => [file],
): (ref: DeclarationRef) => boolean {
  const tests = patterns.map(patternTest);
  const matches = (file: string): boolean => {
    const compiled = file.replace(/\.([cm]?)tsx?$/, ".$1js");
    return tests.some((test) => test(file) || test(compiled));
  };
  return ({ file }) => tests.length > 0 && namesOf(file).some(matches);
}

export function isMatched(patterns: string[], file: string): boolean {
  return matcher(patterns)({ file, name: "" });
}

/** Folders that the pattern spells exactly are taken as they are, whatever brackets their names hold. */
function patternTest(pattern: string): (file: string) => boolean {
  const segments = pattern.split("/");
  const tails = new Map<number, picomatch.Matcher>();
  return (file) => {
    const path = file.split("/");
    const shared = segments.findIndex((segment, index) => segment !== path[index]);
    if (shared < 0) return path.length === segments.length;
    const tail = segments.slice(shared).join("/");
    if (tail === "") return false;
    if (!tails.has(shared)) tails.set(shared, picomatch(tail, { dot: true, nonegate: true }));
    return tails.get(shared)!(path.slice(shared).join("/"));
  };
}
