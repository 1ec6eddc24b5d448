/** Type annotations as they are written. Their names are followed later, and only if something asks. */
import { ts } from "ts-morph";
import { keywordType, orUndefined, unknownType, type Shape, type Signature, type Typing } from "../../model/typing";
import { plainName } from "../syntax";

export function typingOf(node: ts.TypeNode): Typing {
  if (ts.isToken(node) && !ts.isThisTypeNode(node)) return keywordType(ts.tokenToString(node.kind) ?? "any");
  if (ts.isTypeReferenceNode(node)) return named(node, node.typeName, node.typeArguments);
  if (ts.isParenthesizedTypeNode(node) || ts.isNamedTupleMember(node)) return typingOf(node.type);
  if (ts.isLiteralTypeNode(node))
    return node.literal.kind === ts.SyntaxKind.NullKeyword ? keywordType("null") : { kind: "fixed" };
  if (ts.isArrayTypeNode(node)) return { kind: "array", element: typingOf(node.elementType) };
  if (ts.isTupleTypeNode(node)) return { kind: "tuple", items: node.elements.map(typingOf) };
  if (ts.isUnionTypeNode(node)) return { kind: "union", members: node.types.map(typingOf) };
  if (ts.isTypeLiteralNode(node)) return { kind: "object", members: membersOf(node.members) };
  if (ts.isFunctionTypeNode(node)) return { kind: "function", signatures: [signatureOf(node)] };
  if (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword) return typingOf(node.type);
  if (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.KeyOfKeyword) return { kind: "fixed" };
  if (ts.isIndexedAccessTypeNode(node) && ts.isLiteralTypeNode(node.indexType)) {
    const { literal } = node.indexType;
    if (ts.isStringLiteral(literal)) return { kind: "member", of: typingOf(node.objectType), name: literal.text };
  }
  return unknownType;
}

export function typingsOf(nodes: readonly ts.TypeNode[] | undefined): Typing[] {
  return nodes?.map(typingOf) ?? [];
}

export function namesOf(parameters: readonly ts.TypeParameterDeclaration[] | undefined): string[] {
  return parameters?.map(({ name }) => name.text) ?? [];
}

function pathOf(name: ts.Node): string[] {
  if (ts.isQualifiedName(name)) return [...pathOf(name.left), name.right.text];
  if (ts.isPropertyAccessExpression(name)) return [...pathOf(name.expression), name.name.text];
  return [ts.isIdentifier(name) ? name.text : ""];
}

function named(node: ts.Node, name: ts.Node, args: readonly ts.TypeNode[] | undefined): Typing {
  const path = pathOf(name);
  let scope = node;
  for (; !ts.isSourceFile(scope); scope = scope.parent) {
    const { typeParameters } = scope as { typeParameters?: readonly ts.TypeParameterDeclaration[] };
    if (typeParameters?.some((each) => each.name.text === path[0])) return { kind: "type-parameter", name: path[0]! };
  }
  const file = scope.fileName;
  return { kind: "named", file, path, args: args?.map((each) => argumentOf(each, file)) ?? [] };
}

/** `InferEntity<typeof DogSchema>` is how the type of a schema's rows is written. */
function argumentOf(node: ts.TypeNode, file: string): Typing {
  const name = ts.isTypeQueryNode(node) && ts.isIdentifier(node.exprName) ? node.exprName.text : "";
  return /^\p{Lu}/u.test(name) ? { kind: "value", file, name } : typingOf(node);
}

function signatureOf({ typeParameters, parameters, type }: ts.SignatureDeclarationBase): Signature {
  return {
    typeParameters: namesOf(typeParameters),
    parameters: parameters.map((each) => (each.type ? typingOf(each.type) : unknownType)),
    required: parameters.filter((each) => !each.questionToken && !each.dotDotDotToken).length,
    returns: type ? typingOf(type) : unknownType,
  };
}

function membersOf(members: readonly ts.TypeElement[]): Record<string, Typing> {
  const found = Object.create(null) as Record<string, Typing>;
  for (const member of members) {
    const name = plainName(member.name);
    if (name === undefined) continue;
    if (ts.isMethodSignature(member)) {
      const earlier = found[name];
      const signatures = [...(earlier?.kind === "function" ? earlier.signatures : []), signatureOf(member)];
      found[name] = { kind: "function", signatures };
    } else {
      const type = ts.isPropertySignature(member) && member.type ? typingOf(member.type) : unknownType;
      found[name] = member.questionToken ? orUndefined(type) : type;
    }
  }
  return found;
}

export function typesIn(tree: ts.SourceFile): Map<string, Shape> {
  const types = new Map<string, Shape>();
  for (const node of tree.statements) {
    const add = (name: ts.Identifier, parts: Partial<Shape>): unknown =>
      types.set(name.text, { typeParameters: [], bases: [], members: {}, statics: {}, ...parts });
    if (ts.isEnumDeclaration(node)) {
      const statics = Object.fromEntries(node.members.map(({ name }) => [plainName(name), { kind: "fixed" }]));
      const value: Typing = { kind: "class", ref: { file: tree.fileName, name: node.name.text } };
      add(node.name, { alias: { kind: "fixed" }, value, statics: statics as Shape["statics"] });
    } else if (ts.isTypeAliasDeclaration(node)) {
      add(node.name, { alias: typingOf(node.type), typeParameters: namesOf(node.typeParameters) });
    } else if (ts.isInterfaceDeclaration(node)) {
      const bases = node.heritageClauses?.[0]?.types.map((base) => named(base, base.expression, base.typeArguments));
      const typeParameters = namesOf(node.typeParameters);
      add(node.name, { typeParameters, bases: bases ?? [], members: membersOf(node.members) });
    }
  }
  return types;
}
