/** What a relation's type annotation promises. */
import type { DeclarationRef, MemberFact, TypeFact } from "../../../model/facts";
import { isNullish } from "../../../model/type-facts";

export interface DeclaredType {
  promise: boolean;
  many: boolean;
  /** Whether it allows `null` or `undefined`. */
  mayBeEmpty: boolean;
  /** The class of the related objects, unless they are typed by an interface or not plainly at all. */
  of?: DeclarationRef;
}

function read(type: TypeFact | undefined): DeclaredType | undefined {
  if (type?.kind === "class" || type?.kind === "object")
    return { promise: false, many: false, mayBeEmpty: false, of: type.kind === "class" ? type.ref : undefined };
  if (type?.kind === "array") return { promise: false, many: true, mayBeEmpty: false, of: read(type.element)?.of };
  if (type?.kind === "union") {
    const present = type.members.filter((member) => !isNullish(member));
    const inner = present.length === 1 ? read(present[0]) : undefined;
    return inner && { ...inner, mayBeEmpty: true };
  }
  if (type?.kind !== "external") return undefined;
  const inner = read(type.args[0]);
  if (type.module === "global" && type.name === "Promise") return inner && { ...inner, promise: true };
  return type.module === "typeorm" && type.name === "Relation" ? inner : undefined;
}

/** Undefined where the annotation leaves it open: `any`, a mixed union, a type from a package. */
export function declaredType({ annotation }: MemberFact): DeclaredType | undefined {
  return read(annotation?.type);
}

/** An edit reaches into a promise only where `Promise<…>` is the whole annotation. */
export function canRetype({ kind, annotation }: MemberFact, { promise }: DeclaredType): boolean {
  return kind === "field" && (!promise || /^Promise<.*>$/s.test(annotation!.text));
}
