import { ts } from "ts-morph";
import { attached } from "../model/attached";
import { hasModifier } from "./syntax";

export type ValueDeclaration =
  | ts.VariableDeclaration
  | ts.FunctionDeclaration
  | ts.ClassDeclaration
  | ts.EnumDeclaration
  | ts.ModuleDeclaration
  | ts.ExportAssignment;

export type TypeDeclaration =
  ts.ClassDeclaration | ts.EnumDeclaration | ts.InterfaceDeclaration | ts.TypeAliasDeclaration;

export interface Declarations {
  values: Map<string, ValueDeclaration>;
  types: Map<string, TypeDeclaration>;
}

export type StatementList = ts.Node & { statements: readonly ts.Statement[] };

/** What a file, block or namespace declares. An anonymous default export is named `default`. */
export const declarationsOf = attached((container: StatementList): Declarations => {
  const found: Declarations = { values: new Map(), types: new Map() };
  for (const statement of container.statements) {
    for (const name of declaredNames(statement)) record(found, name, statement);
  }
  return found;
});

function record({ values, types }: Declarations, name: string, statement: ts.Statement): void {
  const ambient = hasModifier(statement, ts.SyntaxKind.DeclareKeyword);
  if (ts.isVariableStatement(statement)) {
    const { declarations } = statement.declarationList;
    if (!ambient)
      values.set(
        name,
        declarations.find((each) => boundNames(each.name).includes(name))!,
      );
  } else if (ts.isClassDeclaration(statement) || ts.isEnumDeclaration(statement)) {
    if (!ambient) values.set(name, statement);
    types.set(name, statement);
  } else if (ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement)) {
    if (!types.has(name)) types.set(name, statement);
  } else if (ts.isFunctionDeclaration(statement)) {
    if (statement.body) values.set(name, statement);
  } else if (ts.isModuleDeclaration(statement) || ts.isExportAssignment(statement)) {
    if (!ambient && !values.has(name)) values.set(name, statement);
  }
}

export function declaredNames(statement: ts.Statement): string[] {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap((declaration) => boundNames(declaration.name));
  }
  if (ts.isExportAssignment(statement)) return ts.isIdentifier(statement.expression) ? [] : ["default"];
  if (
    ts.isClassDeclaration(statement) ||
    ts.isFunctionDeclaration(statement) ||
    ts.isEnumDeclaration(statement) ||
    ts.isInterfaceDeclaration(statement) ||
    ts.isTypeAliasDeclaration(statement) ||
    ts.isModuleDeclaration(statement)
  ) {
    return [statement.name?.text ?? "default"];
  }
  return [];
}

/** The named classes within the functions and classes at the top of a file, as `outer.Inner`. */
export function innerClasses(tree: ts.SourceFile | undefined): Map<string, ts.ClassDeclaration> {
  const found = new Map<string, ts.ClassDeclaration>();
  for (const [outer, declaration] of tree ? declarationsOf(tree).values : []) {
    const visit = (node: ts.Node): void => {
      if (!ts.isClassDeclaration(node)) return ts.forEachChild(node, visit);
      const name = `${outer}.${node.name?.text}`;
      if (node.name && !found.has(name)) found.set(name, node);
    };
    ts.forEachChild(declaration, visit);
  }
  return found;
}

export function boundNames(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}

export function isStatementList(node: ts.Node): node is StatementList {
  return ts.isBlock(node) || ts.isSourceFile(node) || ts.isModuleBlock(node) || ts.isCaseOrDefaultClause(node);
}
