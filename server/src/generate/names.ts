/** Hands out class and property names that are free. */
import type { TableRef } from "../model/draft";
import { groupBy } from "../model/groups";
import type { Schema, Table } from "../model/schema";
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
  /** A name as it is spelt, or else with a number after it. */
  claimSpelt(name: string): string;
}

function createScope(spell: (words: Words) => string, fold: (name: string) => string, used: string[] = []): Scope {
  const taken = new Set(used.map(fold));
  const isFree = (name: string): boolean => !taken.has(fold(name));
  function take(name: string): string {
    let free = name;
    for (let number = 2; !isFree(free); number++) free = name + number;
    taken.add(fold(free));
    return free;
  }
  return {
    claim: (...candidates) => take(spell(candidates.find((words) => isFree(spell(words))) ?? candidates[0])),
    claimSpelt: take,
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
    // A row of `invoices_taxes` is an invoice's tax.
    const owner = table.foreignKeys
      .map(({ target }) => wordsOf(target.name))
      .find((target) => target.length < words.length && sameWords(target, words.slice(0, target.length)));
    const whole = owner ? [...singular(owner), ...words.slice(owner.length)] : words;
    noun = words.length > 0 ? singular(whole) : [table.kind];
    nouns.set(table, noun);
  }
  return noun;
}

/** For classes and enums. Files whose names differ only in case are one file on macOS and Windows. */
export function typeScope(): Scope {
  return createScope(spellClass, (name) => name.toUpperCase());
}

export function enumMemberScope(): Scope {
  const spell = (words: Words): string => (words.length > 0 ? pascalCase(words) : "Value");
  // An enum cannot have a member whose name reads as a number.
  return createScope(spell, (name) => name, ["Infinity", "NaN"]);
}

/** Gives the words of a thing's schema, when it is outside the default one and another schema has its namesake. */
export function qualifierAmong(all: TableRef[], defaultSchema: string | undefined): (ref: TableRef) => Words {
  const schemas = groupBy(all, ({ name }) => name.toLowerCase());
  return ({ schema = defaultSchema, name }) => {
    const hasNamesake = schemas.get(name.toLowerCase())?.some((other) => (other.schema ?? defaultSchema) !== schema);
    return hasNamesake && schema !== defaultSchema ? wordsOf(schema ?? "") : [];
  };
}

export function nameClasses(tables: Table[], live: Schema, scope: Scope): Map<Table, string> {
  const qualifierOf = qualifierAmong(live.tables, live.defaultSchema);
  // Tables choose before views, and `dog` before `dogs`, which can still be `Dogs`.
  const rank = (table: Table): number =>
    (table.kind === "view" ? 2 : 0) + (sameWords(nounOf(table), wordsOf(table.name)) ? 0 : 1);
  const ranked = tables.map((table) => ({ table, rank: rank(table) })).sort((a, b) => a.rank - b.rank);
  const names = new Map<Table, string>();
  for (const { table } of ranked) {
    const [qualifier, noun, words] = [qualifierOf(table), nounOf(table), wordsOf(table.name)];
    const second = table.kind === "view" ? [...noun, "view"] : words.length > 0 ? words : noun;
    names.set(table, scope.claim([...qualifier, ...noun], [...qualifier, ...second]));
  }
  return names;
}
