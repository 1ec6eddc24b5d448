/** What packages' types do, since their declarations need not be installed. */
import type { DeclarationRef } from "../model/facts";
import { keywordType, withoutNullish, type PackageMember, type PackageType, type Type } from "../model/typing";

/** Each gives undefined for what it does not know. */
export interface Library {
  /** The type of a member that is no method. */
  property(member: PackageMember): Type | undefined;
  /** `callee` is a package's member or export. */
  result(callee: Type, args: Type[], typeArgs: Type[]): Type | undefined;
  callbackParameter(callee: Type, index: number): Type | undefined;
  /** What a package's type alias stands for. */
  alias?(type: PackageType): Type | undefined;
  /** The type of a constant that is told from others by its declaration, as a schema is. */
  constant?(type: PackageType, ref: DeclarationRef): Type | undefined;
}

function arrayMethod(callee: Type): { name: string; element: Type } | undefined {
  if (callee.kind !== "package-member" || callee.self.kind !== "array") return undefined;
  return { name: callee.name, element: callee.self.element };
}

export const globalLibrary: Library = {
  property: ({ self, name }) => (self.kind === "array" && name === "length" ? keywordType("number") : undefined),
  result(callee) {
    if (
      callee.kind === "export" &&
      callee.module === "global" &&
      /^(Number|parseInt|parseFloat|Math\.\w+)$/.test(callee.name)
    )
      return keywordType("number");
    const method = arrayMethod(callee);
    if (!method) return undefined;
    const { name, element } = method;
    if (/^(filter|slice|sort|toSorted|reverse|toReversed|concat)$/.test(name)) return { kind: "array", element };
    if (/^(find|findLast|at|pop|shift)$/.test(name))
      return { kind: "union", members: [withoutNullish(element), keywordType("undefined")] };
    return name === "map" ? { kind: "array", element: { kind: "unknown" } } : undefined;
  },
  callbackParameter(callee, index) {
    if (index > 0) return undefined;
    if (callee.kind === "package-member" && callee.owner.name === "Promise" && callee.name === "then")
      return callee.owner.args[0];
    const method = arrayMethod(callee);
    return method && /^(forEach|map|flatMap|filter|find\w*|some|every)$/.test(method.name) ? method.element : undefined;
  },
};
