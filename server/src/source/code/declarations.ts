import { ts } from "ts-morph";
import type { CodeNode, CodeOf, FunctionNode, Variable } from "../../model/code";
import { orUndefined } from "../../model/typing";
import { extendsClauseOf, plainName } from "../syntax";
import { declare, inScope, make, modifiersOf, placeOf, type Builder } from "./builder";
import { readExpression } from "./expressions";
import { readBlock, readOther } from "./statements";
import { namesOf, typingOf, typingsOf } from "./typings";

function decoratorsOf(builder: Builder, node: ts.Node): CodeNode[] {
  const decorators = ts.canHaveDecorators(node) ? ts.getDecorators(node) : undefined;
  return decorators?.map(({ expression }) => readExpression(builder, expression)) ?? [];
}

export function readDeclarations(builder: Builder, node: ts.Node, list: ts.VariableDeclarationList): CodeNode {
  const { flags } = list;
  const mode = flags & ts.NodeFlags.Using ? "using" : flags & ts.NodeFlags.Const ? "const" : "let";
  const hoisted = (flags & ts.NodeFlags.BlockScoped) === 0;
  const declarations = list.declarations.map((each) => readDeclaration(builder, each, mode, hoisted));
  if (modifiersOf(node).includes("export"))
    for (const variable of declarations.flatMap(({ variables }) => variables)) variable.exported = true;
  return make(builder, node, "declarations", { list: declarations });
}

export function readDeclaration(
  builder: Builder,
  node: ts.VariableDeclaration | ts.ParameterDeclaration,
  mode: Variable["mode"],
  hoisted = false,
): CodeOf<"declaration"> {
  const variables: Variable[] = [];
  const defaults: CodeNode[] = [];
  function bind(name: ts.BindingName, path: Variable["path"], fallback?: CodeNode): void {
    if (ts.isIdentifier(name)) {
      variables.push(Object.assign(declare(builder, name, mode, hoisted), { path, fallback }));
      return;
    }
    name.elements.forEach((element, index) => {
      if (!ts.isBindingElement(element)) return;
      const written = element.propertyName ?? (element.name as ts.Identifier);
      const key = element.dotDotDotToken ? undefined : ts.isArrayBindingPattern(name) ? `${index}` : plainName(written);
      const value = element.initializer && readExpression(builder, element.initializer);
      if (value) defaults.push(value);
      bind(element.name, [...path, key], value);
    });
  }
  const decorators = decoratorsOf(builder, node);
  bind(node.name, []);
  const made = make(builder, node, "declaration", {
    mode,
    variables,
    type: node.type && typingOf(node.type),
    optional: ts.isParameter(node) && node.questionToken !== undefined,
    rest: ts.isParameter(node) && node.dotDotDotToken !== undefined,
    modifiers: modifiersOf(node),
    decorators,
    value: node.initializer && readExpression(builder, node.initializer),
    defaults,
  });
  for (const variable of variables) variable.declaration = made;
  return made;
}

function roleOf(node: ts.FunctionLikeDeclaration): FunctionNode["role"] {
  if (ts.isArrowFunction(node)) return "arrow";
  if (ts.isMethodDeclaration(node)) return "method";
  if (ts.isConstructorDeclaration(node)) return "constructor";
  return ts.isGetAccessor(node) ? "getter" : ts.isSetAccessor(node) ? "setter" : "function";
}

export function readFunction(builder: Builder, node: ts.FunctionLikeDeclaration): FunctionNode {
  const decorators = decoratorsOf(builder, node);
  const modifiers = modifiersOf(node);
  const { body, name } = node;
  return inScope(builder, true, () =>
    make(builder, node, "function", {
      role: roleOf(node),
      name: plainName(name),
      nameAt: name && placeOf(builder, name),
      async: modifiers.includes("async"),
      modifiers,
      decorators,
      typeParameters: namesOf(node.typeParameters),
      parameters: node.parameters
        .filter((each) => !ts.isIdentifier(each.name) || each.name.text !== "this")
        .map((each) => readDeclaration(builder, each, "parameter")),
      returns: node.type && typingOf(node.type),
      body: body && (ts.isBlock(body) ? readBlock(builder, body) : readExpression(builder, body)),
    }),
  );
}

export function readClass(builder: Builder, node: ts.ClassLikeDeclaration): CodeOf<"class"> {
  const base = extendsClauseOf(node)?.types[0];
  return make(builder, node, "class", {
    name: node.name?.text,
    decorators: decoratorsOf(builder, node),
    typeParameters: namesOf(node.typeParameters),
    base: base && readExpression(builder, base.expression),
    baseArgs: typingsOf(base?.typeArguments),
    members: node.members.map((member) => readClassMember(builder, member)),
  });
}

function readClassMember(builder: Builder, node: ts.ClassElement): CodeOf<"class">["members"][number] {
  if (ts.isMethodDeclaration(node) || ts.isConstructorDeclaration(node) || ts.isAccessor(node))
    return readFunction(builder, node);
  if (!ts.isPropertyDeclaration(node)) return readOther(builder, node);
  const type = node.type && typingOf(node.type);
  return make(builder, node, "field", {
    name: plainName(node.name),
    modifiers: modifiersOf(node),
    decorators: decoratorsOf(builder, node),
    type: type && node.questionToken && !node.initializer ? orUndefined(type) : type,
    value: node.initializer && readExpression(builder, node.initializer),
  });
}

/** A function or class statement, which gives its name to the scope around it. */
export function readNamed(builder: Builder, node: ts.FunctionDeclaration | ts.ClassDeclaration): CodeNode {
  const isClass = ts.isClassDeclaration(node);
  const declaration = isClass ? readClass(builder, node) : readFunction(builder, node);
  if (!node.name) return declaration;
  const earlier = builder.scope.variables.get(node.name.text);
  const overloads = earlier?.declaration.kind === "function" ? [...earlier.overloads, earlier.declaration] : [];
  const exported = modifiersOf(node).includes("export");
  Object.assign(declare(builder, node.name, isClass ? "class" : "function"), { declaration, overloads, exported });
  return declaration;
}
