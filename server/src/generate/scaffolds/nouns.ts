import { camelCase, plural, wordsOf } from "../words";

/** What a property that holds one or many of a class would be called. */
export function nounsFor(className: string): { one: string; many: string } {
  const words = wordsOf(stemOf(className));
  return { one: camelCase(words), many: camelCase(plural(words)) };
}

/** `DogEntity` is a dog. */
export function stemOf(className: string): string {
  return className.replace(/(?<=.)Entity$/, "");
}
