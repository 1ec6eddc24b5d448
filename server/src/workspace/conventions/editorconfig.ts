import { posix } from "node:path";
import { foldersUpFrom } from "../../source/packages";
import { choice, lineEnds, matchesAny, size, type StyleSettings, type TextOf } from "./settings";

/** What the `.editorconfig` files above a file ask of it. The nearer file wins, and within one the later section. */
export function editorConfigFor(file: string, textOf: TextOf): StyleSettings {
  let values = new Map<string, string>();
  for (const folder of foldersUpFrom(posix.dirname(file))) {
    const { isRoot, pairs } = pairsIn(textOf(posix.join(folder, ".editorconfig")) ?? "", folder, file);
    values = new Map([...pairs, ...values]);
    if (isRoot) break;
  }
  return {
    tabs: choice(values.get("indent_style"), { tab: true, space: false }),
    indentWidth: size(values.get("indent_size")) ?? size(values.get("tab_width")),
    width: size(values.get("max_line_length")),
    lineEnd: choice(values.get("end_of_line"), lineEnds),
    quote: choice(values.get("quote_type"), { single: "'", double: '"' } as const),
  };
}

function pairsIn(text: string, folder: string, file: string): { isRoot: boolean; pairs: [string, string][] } {
  const pairs: [string, string][] = [];
  let isRoot = false;
  let applies: boolean | undefined;
  for (const line of text.split(/\r\n?|\n/).map((each) => each.trim())) {
    const section = /^\[(.+)]\s*([#;].*)?$/.exec(line)?.[1];
    const [, key, value] = /^(\w+)\s*[=:]\s*([^\s#;]+)/.exec(line.toLowerCase()) ?? [];
    // Here `**.ts` crosses folders, which a glob says as `**/*.ts`.
    if (section) applies = matchesAny(section.replace(/\*\*(?=\.)/, "**/*"), folder, file);
    else if (key && value && applies) pairs.push([key, value]);
    else if (key === "root" && applies === undefined) isRoot = value === "true";
  }
  return { isRoot, pairs };
}
