/** Database names as lists of lower-case words, and those as identifiers. */
import pluralize from "pluralize";

export type Words = readonly string[];

/** Keeps a class's file name within every file system's limit of 255 bytes. */
export const longestName = 56;

/** Splits at punctuation and at changes of case. Whatever cannot be in an identifier is dropped. */
export function wordsOf(name: string): Words {
  if (/^[a-z\d_]*$/.test(name)) return name.split("_").filter((word) => word !== "");
  return name
    .normalize("NFC")
    .replace(/(\p{Lu}{2})s(?!\p{Ll})/gu, "$1S")
    .replace(/([\p{Ll}\p{Nd}])(\p{Lu}\p{Ll})|(\p{Ll})(\p{Lu})/gu, "$1$3 $2$4")
    .replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, "$1 $2")
    .toLowerCase()
    .split(/(?:[^\p{L}\p{M}\p{Nd}]|\P{ID_Continue})+/u)
    .filter((word) => word !== "");
}

export function pascalCase(words: Words): string {
  return identifier(words.map(capitalize).join(""));
}

export function camelCase(words: Words): string {
  return identifier(words.map((word, index) => (index === 0 ? word : capitalize(word))).join(""));
}

/** Inflection tries dozens of patterns, and a schema repeats its words. */
function remembering(inflect: (word: string) => string): (word: string) => string {
  const known = new Map<string, string>();
  return (word) => known.get(word) ?? known.set(word, inflect(word)).get(word)!;
}

// Nobody calls a row of `user_data` a datum.
const singularOf = remembering((word) => (word.endsWith("data") ? word : pluralize.singular(word)));
const pluralOf = remembering(pluralize.plural);

export function singular(words: Words): Words {
  return changeLast(words, singularOf);
}

export function plural(words: Words): Words {
  return changeLast(words, pluralOf);
}

export function sameWords(a: Words, b: Words): boolean {
  return a.join("") === b.join("");
}

export function commonPrefix([first = [], ...others]: Words[]): Words {
  const end = first.findIndex((word, index) => others.some((other) => other[index] !== word));
  return end === -1 ? first : first.slice(0, end);
}

function changeLast(words: Words, change: (word: string) => string): Words {
  const last = words.at(-1);
  return last && /[a-z]{2}$/.test(last) ? [...words.slice(0, -1), change(last)] : words;
}

function capitalize(word: string): string {
  const [first = ""] = word;
  return first.toUpperCase() + word.slice(first.length);
}

function identifier(text: string): string {
  const short = text.length <= longestName ? text : [...text].slice(0, longestName).join("");
  return /^\p{ID_Start}/u.test(short) ? short : `_${short}`;
}
