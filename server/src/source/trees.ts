/** Trees take twenty times the memory of their text, and facts outlive them, so only the recent ones are kept. */
import type { ts } from "ts-morph";
import type { SourceHost } from "./host";
import { parseWithinLimit } from "./nesting";
import type { Parser } from "./syntax";

const keptCharacters = 1_000_000;

export interface Trees {
  parse: Parser;
  /** For a file that has had its turn. A tree that goes at once costs the collector nothing. */
  release(file: string): void;
}

export function createTrees(host: SourceHost): Trees {
  const recent = new Map<string, { text: string; tree: ts.SourceFile | undefined }>();
  let kept = 0;
  let newest: string | undefined;

  function release(file: string): void {
    kept -= recent.get(file)?.text.length ?? 0;
    recent.delete(file);
  }

  function parse(file: string): ts.SourceFile | undefined {
    const text = host.text(file);
    if (text === undefined) return undefined;
    let parsed = recent.get(file);
    if (parsed?.text !== text) parsed = { text, tree: parseWithinLimit(file, text) };
    else if (file === newest) return parsed.tree;
    release(file);
    while (kept > keptCharacters) release(recent.keys().next().value!);
    recent.set((newest = file), parsed);
    kept += text.length;
    return parsed.tree;
  }

  return { parse, release };
}
