import type { DialectId } from "../../model/schema";

/** One client reaches both, so a URL's scheme does not say which of them an application is written for. */
const sharingOneClient: DialectId[] = ["mysql", "mariadb"];

export function isSameEngine(a: DialectId | undefined, b: DialectId | undefined): boolean {
  return (
    a !== undefined && b !== undefined && (a === b || (sharingOneClient.includes(a) && sharingOneClient.includes(b)))
  );
}
