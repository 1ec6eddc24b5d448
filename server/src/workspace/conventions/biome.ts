import { posix } from "node:path";
import { parse } from "jsonc-parser";
import { choice, fieldsOf, lineEnds, listOf, matchesAny, size } from "./settings";
import type { Fields, Formatter, StyleSettings, TextOf } from "./settings";

const defaults: StyleSettings = {
  quote: '"',
  tabs: true,
  indentWidth: 2,
  semicolons: true,
  trailingCommas: true,
  width: 80,
  lineEnd: "\n",
};

/** What the Biome config in `folder`, if there is one that formats, asks of a file. */
export function biomeIn(folder: string, file: string, textOf: TextOf): Formatter | undefined {
  const text = textOf(posix.join(folder, "biome.json")) ?? textOf(posix.join(folder, "biome.jsonc"));
  if (text === undefined) return undefined;
  const config = fieldsOf(parse(text));
  const overrides = listOf(config.overrides)
    .map(fieldsOf)
    .filter(({ include, includes, ignore }) => {
      const patterns = listOf(includes ?? include).map(String);
      const excluded = [...listOf(ignore), ...patterns.filter(isNegated).map((it) => it.replace(/^!+/, ""))];
      const included = patterns.filter((pattern) => !isNegated(pattern));
      return matchesAny(included, folder, file) && !matchesAny(excluded, folder, file);
    });
  const layers = [config, ...overrides].flatMap((it) => [it.formatter, fieldsOf(it.javascript).formatter]);
  const options: Fields = Object.assign({}, ...layers.map(fieldsOf));
  if (options.enabled === false) return undefined;
  return {
    settings: settingsOf(options),
    defaults: config.extends === undefined ? defaults : {},
    readsEditorConfig: options.useEditorconfig === true,
  };
}

function isNegated(pattern: string): boolean {
  return pattern.startsWith("!");
}

function settingsOf(options: Fields): StyleSettings {
  return {
    quote: choice(options.quoteStyle, { single: "'", double: '"' } as const),
    tabs: choice(options.indentStyle, { tab: true, space: false }),
    indentWidth: size(options.indentWidth ?? options.indentSize),
    semicolons: choice(options.semicolons, { always: true, asNeeded: false }),
    trailingCommas: choice(options.trailingCommas ?? options.trailingComma, { all: true, es5: true, none: false }),
    width: size(options.lineWidth),
    lineEnd: choice(options.lineEnding, lineEnds),
  };
}
