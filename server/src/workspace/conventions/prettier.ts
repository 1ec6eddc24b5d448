import { posix } from "node:path";
import { dataLiteral, exportedLiteral, type Literal } from "../../source/literals";
import { readToml, readYaml } from "./plain-formats";
import { choice, fieldsOf, layered, lineEnds, listOf, matchesAny, size } from "./settings";
import type { Fields, Formatter, StyleSettings, TextOf } from "./settings";

const modules = ["js", "ts", "mjs", "mts", "cjs", "cts"].flatMap((it) => [
  `.prettierrc.${it}`,
  `prettier.config.${it}`,
]);

/** In Prettier's own order. */
const names = [
  "package.json",
  "package.yaml",
  ...["", ".json", ".yaml", ".yml", ".json5"].map((extension) => `.prettierrc${extension}`),
  ...modules,
  ".prettierrc.toml",
];

const defaults: StyleSettings = {
  quote: '"',
  tabs: false,
  indentWidth: 2,
  semicolons: true,
  trailingCommas: true,
  width: 80,
};

/** What the Prettier config in `folder`, if there is one, asks of a file. */
export function prettierIn(folder: string, file: string, textOf: TextOf): Formatter | undefined {
  const config = names.map((name) => configAt(posix.join(folder, name), textOf)).find(Boolean);
  if (!config) return undefined;
  // A string names a shared config: a file, or a package that only running it would reveal.
  const isFile = typeof config.value === "string" && config.value.startsWith(".");
  const { value, complete } = (isFile && configAt(posix.join(folder, config.value as string), textOf)) || config;
  const overrides = listOf(fieldsOf(value).overrides)
    .map(fieldsOf)
    .filter(({ files, excludeFiles }) => matchesAny(files, folder, file) && !matchesAny(excludeFiles, folder, file));
  const options: Fields = Object.assign({}, fieldsOf(value), ...overrides.map((it) => fieldsOf(it.options)));
  const lineEnd = options.endOfLine === "auto" ? undefined : "\n";
  return {
    settings: settingsOf(options),
    defaults: complete && typeof value !== "string" ? layered(defaults, { lineEnd }) : {},
    readsEditorConfig: true,
  };
}

function configAt(file: string, textOf: TextOf): Literal | undefined {
  const text = textOf(file);
  if (text === undefined) return undefined;
  if (/\.[cm]?[jt]s$/.test(file)) return exportedLiteral(text);
  if (file.endsWith(".toml")) return { value: readToml(text), complete: true };
  const isJson = /^(\s|\/\/.*|\/\*[^]*?\*\/)*\{/.test(text);
  const value = isJson ? dataLiteral(text).value : readYaml(text);
  if (!posix.basename(file).startsWith("package.")) return { value, complete: true };
  const { prettier } = fieldsOf(value);
  return prettier === undefined ? undefined : { value: prettier, complete: true };
}

function settingsOf(options: Fields): StyleSettings {
  const flags = { true: true, false: false };
  return {
    quote: choice(options.singleQuote, { true: "'", false: '"' } as const),
    tabs: choice(options.useTabs, flags),
    indentWidth: size(options.tabWidth),
    semicolons: choice(options.semi, flags),
    trailingCommas: choice(options.trailingComma, { all: true, es5: true, none: false }),
    width: size(options.printWidth),
    lineEnd: choice(options.endOfLine, lineEnds),
  };
}
