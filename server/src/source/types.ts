/** Type annotations, followed by syntax alone: the type checker would cost more on each edit than all the rest. */
import { ts } from "ts-morph";
import type { TypeFact } from "../model/facts";
import { alternatives } from "../model/type-facts";
import { unknown } from "../model/unknown";
import { declarationsOf, isStatementList, type TypeDeclaration } from "./declarations";
import type { Link, Links } from "./links";
import { baseExpressionOf, excerpt, plainName, spanOf, unwrap, type Parser } from "./syntax";

export interface TypeReader {
  parse: Parser;
  links: Links;
}

/** The arguments of the generic aliases being followed. */
type Bindings = ReadonlyMap<ts.Node, TypeFact>;

const deepestType = 24;
/** For one annotation. A wide union that names itself would otherwise be unfolded millions of times. */
const mostAliases = 1000;
const objectTypes = /^(Record|Partial|Required|Pick|Omit)$/;

interface Reading extends TypeReader {
  aliases: number;
}

export function readType({ parse, links }: TypeReader, node: ts.TypeNode): TypeFact {
  return typeAt({ parse, links, aliases: 0 }, node, new Map(), 0);
}

function typeAt(reader: Reading, node: ts.TypeNode, bindings: Bindings, depth: number): TypeFact {
  const inner = (part: ts.TypeNode): TypeFact => typeAt(reader, part, bindings, depth + 1);
  if (depth > deepestType) return notFollowed(node);
  if (ts.isToken(node) && !ts.isThisTypeNode(node)) return keyword(ts.tokenToString(node.kind) ?? "any");
  if (ts.isParenthesizedTypeNode(node)) return inner(node.type);
  if (ts.isLiteralTypeNode(node)) return keyword(literalTypeName(node.literal));
  if (ts.isTemplateLiteralTypeNode(node)) return keyword("string");
  if (ts.isArrayTypeNode(node)) return { kind: "array", element: inner(node.elementType) };
  if (ts.isTupleTypeNode(node)) return { kind: "array", element: notFollowed(node) };
  if (ts.isTypeLiteralNode(node) || ts.isMappedTypeNode(node)) return { kind: "object" };
  if (ts.isUnionTypeNode(node)) return unionOf(node.types.map(inner));
  if (ts.isIntersectionTypeNode(node)) {
    // A brand, `string & { brand: "Id" }`, is its primitive.
    const parts = node.types.map(inner);
    return parts.find((part) => part.kind === "keyword") ?? parts.find((part) => part.kind !== "object") ?? parts[0]!;
  }
  if (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword) return inner(node.type);
  if (ts.isIndexedAccessTypeNode(node)) return indexedType(reader, node, bindings, depth + 1);
  if (ts.isTypeReferenceNode(node))
    return reference(reader, node, node.typeArguments?.map(inner) ?? [], bindings, depth);
  return notFollowed(node);
}

function keyword(name: string): TypeFact {
  return { kind: "keyword", name };
}

function notFollowed(node: ts.Node): TypeFact {
  return unknown(`the type ${excerpt(node)} is not followed`, spanOf(node));
}

function literalTypeName(node: ts.Node): string {
  if (ts.isStringLiteralLike(node)) return "string";
  if (ts.isBigIntLiteral(node)) return "bigint";
  if (node.kind === ts.SyntaxKind.NullKeyword) return "null";
  return node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword ? "boolean" : "number";
}

function unionOf(types: TypeFact[]): TypeFact {
  const flat = types.flatMap(alternatives);
  const members = [...new Map(flat.map((type) => [JSON.stringify(type), type])).values()];
  return members.length === 1 ? members[0]! : { kind: "union", members };
}

type Meaning = Link | { kind: "local"; node: TypeDeclaration | ts.TypeParameterDeclaration };

/** What a type's name stands for. A class at the top of a module is named without reading it. */
export function meaningOf(reader: TypeReader, name: ts.EntityName | ts.Expression): Meaning {
  const missing = (): Link => ({ kind: "missing", reason: `the type ${excerpt(name)} was not found` });
  if (ts.isQualifiedName(name)) {
    const left = meaningOf(reader, name.left);
    if (left.kind === "namespace") return withNode(reader, reader.links.exported(left.file, name.right.text));
    if (left.kind === "external") return { ...left, name: [left.name, name.right.text].filter(Boolean).join(".") };
    return left.kind === "local" && ts.isEnumDeclaration(left.node) ? left : missing();
  }
  if (!ts.isIdentifier(name)) return missing();
  for (let scope = name.parent; !ts.isSourceFile(scope); scope = scope.parent) {
    const { typeParameters } = scope as { typeParameters?: readonly ts.TypeParameterDeclaration[] };
    const node = isStatementList(scope)
      ? declarationsOf(scope).types.get(name.text)
      : typeParameters?.find((parameter) => parameter.name.text === name.text);
    if (node) return { kind: "local", node };
  }
  const link = reader.links.local(name.getSourceFile().fileName, name.text);
  return link ? withNode(reader, link) : { kind: "external", module: "global", name: name.text };
}

function withNode(reader: TypeReader, link: Link, evenClass = false): Meaning {
  if (link.kind !== "declaration" || (link.isClass && !evenClass)) return link;
  const tree = reader.parse(link.ref.file);
  const node = tree && declarationsOf(tree).types.get(link.ref.name);
  return node ? { kind: "local", node } : { kind: "missing", reason: `\`${link.ref.name}\` is no type` };
}

function reference(
  reader: Reading,
  node: ts.TypeReferenceNode,
  args: TypeFact[],
  bindings: Bindings,
  depth: number,
): TypeFact {
  const meaning = meaningOf(reader, node.typeName);
  if (meaning.kind === "missing") return unknown(meaning.reason, spanOf(node));
  if (meaning.kind === "declaration") return { kind: "class", ref: meaning.ref };
  if (meaning.kind === "namespace") return notFollowed(node);
  if (meaning.kind === "external") {
    const { module, name } = meaning;
    if (module === "global" && /^(Readonly)?Array$/.test(name))
      return { kind: "array", element: args[0] ?? keyword("any") };
    return module === "global" && objectTypes.test(name)
      ? { kind: "object" }
      : { kind: "external", module, name, args };
  }
  const declared = meaning.node;
  if (ts.isTypeParameterDeclaration(declared)) return bindings.get(declared) ?? notFollowed(node);
  if (ts.isInterfaceDeclaration(declared)) return { kind: "object" };
  if (ts.isEnumDeclaration(declared)) return enumType(declared) ?? notFollowed(node);
  if (!ts.isTypeAliasDeclaration(declared) || ++reader.aliases > mostAliases) return notFollowed(node);
  const bound = declared.typeParameters?.flatMap((parameter, i) => (args[i] ? [[parameter, args[i]] as const] : []));
  // Aliases branch, so they count for more than one level: a recursive one would otherwise take exponential time.
  return typeAt(reader, declared.type, new Map(bound), depth + 4);
}

function enumType(node: ts.EnumDeclaration): TypeFact | undefined {
  const kinds = new Set(
    node.members.map(({ initializer }) => {
      if (!initializer || ts.isNumericLiteral(initializer) || ts.isPrefixUnaryExpression(initializer)) return "number";
      if (ts.isStringLiteralLike(initializer) || ts.isTemplateExpression(initializer)) return "string";
      const isArithmetic =
        ts.isBinaryExpression(initializer) && initializer.operatorToken.kind !== ts.SyntaxKind.PlusToken;
      return isArithmetic ? "number" : undefined;
    }),
  );
  if (kinds.has(undefined) && kinds.size !== 2) return undefined;
  kinds.delete(undefined);
  const ref = { file: node.getSourceFile().fileName, name: node.name.text };
  return { kind: "enum", ref, holds: kinds.size > 1 ? "mixed" : ([...kinds][0] ?? "number") };
}

/** `User["id"]`, and `(typeof list)[number]` over a list of literals. */
function indexedType(reader: Reading, node: ts.IndexedAccessTypeNode, bindings: Bindings, depth: number): TypeFact {
  let owner = node.objectType;
  while (ts.isParenthesizedTypeNode(owner)) owner = owner.type;
  if (ts.isTypeQueryNode(owner)) return literalsIn(reader, owner) ?? notFollowed(node);
  const key =
    ts.isLiteralTypeNode(node.indexType) && ts.isStringLiteral(node.indexType.literal) && node.indexType.literal.text;
  const member = key && ts.isTypeReferenceNode(owner) ? findMember(reader, owner.typeName, key, depth) : undefined;
  if (!member?.type || ++reader.aliases > mostAliases) return notFollowed(node);
  const type = typeAt(reader, member.type, bindings, depth + 4);
  return member.questionToken ? unionOf([type, keyword("undefined")]) : type;
}

function findMember(
  reader: TypeReader,
  name: ts.EntityName | ts.Expression,
  key: string,
  depth: number,
): ts.PropertyDeclaration | ts.PropertySignature | undefined {
  const named = meaningOf(reader, name);
  const meaning = named.kind === "declaration" ? withNode(reader, named, true) : named;
  if (meaning.kind !== "local" || depth > deepestType) return undefined;
  const node = ts.isTypeAliasDeclaration(meaning.node) ? meaning.node.type : meaning.node;
  if (!ts.isClassDeclaration(node) && !ts.isInterfaceDeclaration(node) && !ts.isTypeLiteralNode(node)) return undefined;
  for (const member of node.members) {
    if ((ts.isPropertyDeclaration(member) || ts.isPropertySignature(member)) && plainName(member.name) === key)
      return member;
  }
  const base = ts.isClassDeclaration(node)
    ? baseExpressionOf(node)
    : ts.isInterfaceDeclaration(node) && node.heritageClauses?.[0]?.types[0]?.expression;
  return base ? findMember(reader, base, key, depth + 1) : undefined;
}

/** The type of any item or entry of a constant that holds literals of one kind. */
function literalsIn(reader: TypeReader, { exprName }: ts.TypeQueryNode): TypeFact | undefined {
  const link = ts.isIdentifier(exprName)
    ? reader.links.local(exprName.getSourceFile().fileName, exprName.text)
    : undefined;
  const tree = link?.kind === "declaration" ? reader.parse(link.ref.file) : undefined;
  const declared = tree && link?.kind === "declaration" ? declarationsOf(tree).values.get(link.ref.name) : undefined;
  if (!declared || !ts.isVariableDeclaration(declared) || !declared.initializer || declared.type) return undefined;
  const value = unwrap(declared.initializer);
  const parts = ts.isArrayLiteralExpression(value)
    ? value.elements
    : ts.isObjectLiteralExpression(value)
      ? value.properties.map((property) => (ts.isPropertyAssignment(property) ? property.initializer : property))
      : [];
  if (parts.length === 0) return undefined;
  if (parts.every(ts.isStringLiteralLike)) return keyword("string");
  return parts.every(ts.isNumericLiteral) ? keyword("number") : undefined;
}
