/** Questions about a type annotation. */
import type { TypeFact } from "./facts";

export function alternatives(type: TypeFact | undefined): TypeFact[] {
  return !type ? [] : type.kind === "union" ? type.members : [type];
}

export function isKeyword(type: TypeFact, ...names: string[]): boolean {
  return type.kind === "keyword" && names.includes(type.name);
}

/** The members of a type other than `null` and `undefined`. */
export function valueTypes(type: TypeFact | undefined): TypeFact[] {
  return alternatives(type).filter((member) => !isNullish(member));
}

export function isNullish(type: TypeFact): boolean {
  return isKeyword(type, "null", "undefined");
}
