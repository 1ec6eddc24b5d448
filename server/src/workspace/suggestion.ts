import { nearest } from "../rules/nearest";

/** A sentence to append to the refusal of a name that the user typed, or nothing if no other is near it. */
export function suggestionFor(typed: string, known: readonly string[]): string {
  const [meant] = nearest(typed, known, String);
  return meant ? ` Did you mean "${meant}"?` : "";
}
