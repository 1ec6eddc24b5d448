/** What a foreign key's target is to the row that holds the key: `origin_code` leads to the flight's `origin`. */
import type { Reference } from "./keys";
import { nounOf } from "./names";
import { commonPrefix, sameWords, wordsOf, type Words } from "./words";

const keySuffixes = new Set(["id", "uuid", "guid", "key", "fk", "ref"]);
const keyPrefixes = new Set(["id", "fk"]);

export function roleOf({ pairs, to }: Reference): Words {
  const noun = nounOf(to);
  const roles = pairs
    .map(({ column, referenced }) => ({ words: wordsOf(column.name), referenced: wordsOf(referenced.name) }))
    // A column named like the one that it refers to says nothing about the role.
    .filter(({ words, referenced }) => !sameWords(words, referenced))
    .map(({ words, referenced }) => withoutKeyWords(words, referenced));
  const role = commonPrefix(roles);
  const namesTarget = [noun, wordsOf(to.name), [...noun, "id"]].some((words) => sameWords(words, role));
  return role.length === 0 || namesTarget ? noun : role;
}

/** Whether the role says no more than the target's name does. */
export function hasPlainRole(reference: Reference): boolean {
  return sameWords(roleOf(reference), nounOf(reference.to));
}

function withoutKeyWords(words: Words, referenced: Words): Words {
  const last = words.at(-1) ?? "";
  if (keySuffixes.has(last) || last === referenced.at(-1)) return words.slice(0, -1);
  return keyPrefixes.has(words[0] ?? "") ? words.slice(1) : words;
}
