import { letters } from "../diff/names";
import { plural, wordsOf, type Words } from "../generate/words";
import type { Field, Sheet } from "./sheet";

const INITIALISMS = /^(id|uuid|url|uri|ip|api|sku|html|json|iban|isbn|vat)$/;
const NAMES = ["displayname", "fullname", "name", "title", "label", "subject", "username", "email", "code", "slug"];
const SECRETS = /pass|secret|token|hash|salt|key/;

function sentence(words: Words): string {
  const text = words.map((word) => (INITIALISMS.test(word) ? word.toUpperCase() : word)).join(" ");
  return text.replace(/^./u, (first) => first.toUpperCase());
}

/** `zipCode` becomes "Zip code". */
export function labelOf(name: string): string {
  return sentence(wordsOf(name)) || name;
}

export function pluralLabelOf(name: string): string {
  return sentence(plural(wordsOf(name))) || name;
}

/** The columns that name a row to a person. */
export function namingFields({ fields, key, table, discriminator }: Sheet): Field[] {
  const referring = table.foreignKeys.flatMap(({ columns }) => columns);
  const texts = fields.filter(
    ({ column, stored, name }) =>
      /char|text/.test(column.type) &&
      !column.array &&
      !stored?.holds &&
      !stored?.choices &&
      stored?.selected !== false &&
      !referring.includes(name) &&
      name !== discriminator?.name,
  );
  const wordOf = ({ stored, name }: Field): string => letters(stored?.path.join("") ?? name);
  const named = (word: string): Field[] => texts.filter((field) => wordOf(field) === word);
  const ending = (pattern: RegExp): Field[] => texts.filter((field) => pattern.test(wordOf(field))).slice(0, 1);
  const person = [...ending(/(first|given)name$|^namefirst$/), ...ending(/(last|family|sur)name$|^namelast$/)];
  const others = texts.filter((field) => !key.includes(field) && !SECRETS.test(wordOf(field)));
  const guesses = [person.length === 2 ? person : [], ...NAMES.map(named), ending(/(name|title)$/), others.slice(0, 1)];
  return guesses.find((guess) => guess.length > 0) ?? [];
}
