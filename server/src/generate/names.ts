/** Hands out class and property names that are free. */
import type { Table } from "../model/schema";
import { camelCase, pascalCase, sameWords, singular, wordsOf, type Words } from "./words";

/** A class with one of these names would hide it from the compiler's output, or from whoever imports the class. */
const languageGlobals =
  `Array ArrayBuffer BigInt Boolean Buffer Date Error Function Infinity Intl JSON Map Math NaN Number
  Object Omit Partial Pick Promise Proxy Readonly Record Reflect RegExp Required Set String Symbol Uint8Array`.split(
    /\s+/,
  );

/** Windows has no files with these names. */
const deviceName = /^(con|prn|aux|nul|com\d|lpt\d)$/i;

export interface Scope {
  /** The first candidate that is free, or else the first with a number after it. */
  claim(...candidates: [Words, ...Words[]]): string;
}

function createScope(spell: (words: Words) => string, fold: (name: string) => string, used: string[] = []): Scope {
  const taken = new Set(used.map(fold));
  const isFree = (name: string): boolean => !taken.has(fold(name));
  return {
    claim(...candidates) {
      let name = candidates.map(spell).find(isFree);
      for (let number = 2; name === undefined; number++) name = [spell(candidates[0]) + number].find(isFree);
      taken.add(fold(name));
      return name;
    },
  };
}

/** `used` are the members that the class already has. */
export function propertyScope(used?: string[]): Scope {
  return createScope(spellProperty, (name) => name, used);
}

function spellProperty(words: Words): string {
  const name = words.length > 0 ? camelCase(words) : "column";
  return name in Object.prototype ? `${name}Value` : name;
}

function spellClass(words: Words): string {
  const name = pascalCase(words);
  return languageGlobals.includes(name) || deviceName.test(name) ? `${name}Entity` : name;
}

/** Inflection is slow, and every relation asks for both of its nouns several times. */
const nouns = new WeakMap<Table, Words>();

/** What one row of the table is called. */
export function nounOf(table: Table): Words {
  let noun = nouns.get(table);
  if (!noun) {
    const words = wordsOf(table.name);
    noun = words.length > 0 ? singular(words) : [table.kind];
    nouns.set(table, noun);
  }
  return noun;
}

export function nameClasses(tables: Table[]): Map<Table, string> {
  // Files whose names differ only in case are one file on macOS and Windows.
  const scope = createScope(spellClass, (name) => name.toUpperCase());
  // Tables choose before views, and `dog` before `dogs`, which can still be `Dogs`.
  const rank = (table: Table): number =>
    (table.kind === "view" ? 2 : 0) + (sameWords(nounOf(table), wordsOf(table.name)) ? 0 : 1);
  const names = new Map<Table, string>();
  for (const table of tables.toSorted((a, b) => rank(a) - rank(b))) {
    const noun = nounOf(table);
    const words = wordsOf(table.name);
    const second = table.kind === "view" ? [...noun, "view"] : words.length > 0 ? words : noun;
    names.set(table, scope.claim(noun, second));
  }
  return names;
}
