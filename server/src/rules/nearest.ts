import { distance } from "fastest-levenshtein";
import pluralize from "pluralize";
import { letters } from "../diff/names";

/** How far a name is from the wanted one, or undefined when it is too far to be what was meant. */
function remoteness(wanted: string, plural: string, name: string): number | undefined {
  if (name === wanted) return 0;
  if (name === plural) return 0.5;
  const edits = isSwap(wanted, name) ? 1 : distance(wanted, name);
  const [shorter, longer] = wanted.length < name.length ? [wanted, name] : [name, wanted];
  const isPart =
    shorter.length >= Math.max(3, longer.length / 2) && (longer.startsWith(shorter) || longer.endsWith(shorter));
  return isPart || (shorter.length > 1 && edits <= Math.max(1, wanted.length / 3)) ? edits : undefined;
}

function isSwap(a: string, b: string): boolean {
  if (a.length !== b.length) return false;
  const at = a.split("").findIndex((letter, index) => letter !== b[index]);
  return a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2);
}

/** The few candidates that a name may be a slip for, the likeliest first. */
export function nearest<T>(name: string, candidates: readonly T[], nameOf: (candidate: T) => string): T[] {
  const wanted = letters(name);
  const plural = pluralize(wanted);
  return candidates
    .flatMap((candidate) => {
      const score = remoteness(wanted, plural, letters(nameOf(candidate)));
      return score === undefined ? [] : [{ candidate, score }];
    })
    .sort((a, b) => a.score - b.score)
    .slice(0, 3)
    .map(({ candidate }) => candidate);
}
