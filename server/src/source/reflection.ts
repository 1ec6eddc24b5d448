/** What `emitDecoratorMetadata` records for a type. It is coarser than the type, and follows the compiler's rules. */
import { ts } from "ts-morph";
import type { TypeFact } from "../model/facts";
import type { Span } from "../model/span";
import { isUnknown, unknown, type Maybe } from "../model/unknown";
import { spanOf } from "./syntax";
import { meaningOf, readType, type TypeReader } from "./types";

type Reflected = Maybe<string | undefined>;

const constructors: Record<string, string | undefined> = {
  string: "String",
  number: "Number",
  boolean: "Boolean",
  bigint: "BigInt",
  symbol: "Symbol",
  any: "Object",
  unknown: "Object",
  object: "Object",
};

const globalClasses = /^(Date|Buffer|Promise|String|Number|Boolean|Object|Map|Set|Uint8Array|RegExp)$/;

/** `strictNullChecks` is undefined when it is not known. */
export function reflectedType(reader: TypeReader, node: ts.TypeNode, strictNullChecks: boolean | undefined): Reflected {
  const at = spanOf(node);
  const inner = (part: ts.TypeNode): Reflected => reflectedType(reader, part, strictNullChecks);
  if (ts.isParenthesizedTypeNode(node)) return inner(node.type);
  if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node))
    return common(node.types.map(inner), strictNullChecks, at);
  if (ts.isFunctionTypeNode(node) || ts.isConstructorTypeNode(node)) return "Function";
  if (ts.isTypeOperatorNode(node)) return node.operator === ts.SyntaxKind.ReadonlyKeyword ? inner(node.type) : "Object";
  if (ts.isIndexedAccessTypeNode(node) || ts.isTypeQueryNode(node) || ts.isImportTypeNode(node)) return "Object";
  if (!ts.isTypeReferenceNode(node)) return ofType(readType(reader, node), strictNullChecks, at);

  const meaning = meaningOf(reader, node.typeName);
  if (meaning.kind === "declaration") return meaning.ref.name;
  if (meaning.kind === "external" && meaning.module === "global" && globalClasses.test(meaning.name))
    return meaning.name;
  if (meaning.kind === "local" && ts.isTypeAliasDeclaration(meaning.node) && meaning.node.typeParameters) {
    // The compiler looks at a generic alias without its arguments.
    return ofType(readType(reader, meaning.node.type), strictNullChecks, at);
  }
  return ofType(readType(reader, node), strictNullChecks, at);
}

/** Behind an alias only primitives and arrays are recognised: a class is just an object. */
function ofType(type: TypeFact, strictNullChecks: boolean | undefined, at: Span): Reflected {
  switch (type.kind) {
    case "unknown":
      return type;
    case "keyword":
      return constructors[type.name];
    case "array":
      return "Array";
    case "enum":
      return constructors[type.holds] ?? "Object";
    case "union": {
      const parts = type.members.map((member) => ofType(member, strictNullChecks, at));
      return common(parts, strictNullChecks, at);
    }
    case "external":
      if (type.module === "global" && globalClasses.test(type.name)) return "Object";
      return unknown(`the type \`${type.name}\` is declared outside the project's sources`, at);
    default:
      return "Object";
  }
}

/** `null` and `undefined` are the parts that reflect as nothing. */
function common(parts: Reflected[], strictNullChecks: boolean | undefined, at: Span): Reflected {
  const known = new Set(parts.filter((part) => typeof part === "string"));
  if (known.size > 1 || known.has("Object")) return "Object";
  const doubt = parts.find(isUnknown);
  if (known.size === 0 && !doubt) return undefined;
  if (parts.includes(undefined)) {
    if (strictNullChecks) return "Object";
    if (strictNullChecks === undefined) return unknown("no `tsconfig.json` says whether `strictNullChecks` is on", at);
  }
  return doubt ?? [...known][0];
}
