import { ts } from "ts-morph";
import { declarationsOf, declaredNames } from "./declarations";
import { hasModifier } from "./syntax";

/** `name` is `*` for the whole module. */
export interface ImportedName {
  specifier: string;
  name: string;
}

/** A module's names without their code or positions, so that most edits leave it as it is. */
export interface Outline {
  imports: Map<string, ImportedName>;
  declared: Map<string, "class" | "value" | "type">;
  /** Each exported name leads to a local name or to another module. */
  exports: Map<string, string | ImportedName>;
  starExports: string[];
}

export function outlineOf(tree: ts.SourceFile | undefined): Outline {
  const outline: Outline = { imports: new Map(), declared: new Map(), exports: new Map(), starExports: [] };
  if (!tree) return outline;
  const { values, types } = declarationsOf(tree);
  for (const name of types.keys()) outline.declared.set(name, "type");
  for (const [name, node] of values) outline.declared.set(name, ts.isClassDeclaration(node) ? "class" : "value");

  for (const statement of tree.statements) {
    if (ts.isImportDeclaration(statement)) readImport(statement, outline);
    else if (ts.isImportEqualsDeclaration(statement)) readRequire(statement, outline);
    else if (ts.isExportDeclaration(statement)) readExport(statement, outline);
    else if (ts.isExportAssignment(statement)) {
      outline.exports.set("default", ts.isIdentifier(statement.expression) ? statement.expression.text : "default");
    } else if (hasModifier(statement, ts.SyntaxKind.ExportKeyword)) {
      const isDefault = hasModifier(statement, ts.SyntaxKind.DefaultKeyword);
      for (const name of declaredNames(statement)) outline.exports.set(isDefault ? "default" : name, name);
    }
  }
  return outline;
}

function readImport({ importClause, moduleSpecifier }: ts.ImportDeclaration, { imports }: Outline): void {
  if (!importClause || !ts.isStringLiteral(moduleSpecifier)) return;
  const specifier = moduleSpecifier.text;
  const { name, namedBindings } = importClause;
  if (name) imports.set(name.text, { specifier, name: "default" });
  if (!namedBindings) return;
  if (ts.isNamespaceImport(namedBindings)) {
    imports.set(namedBindings.name.text, { specifier, name: "*" });
    return;
  }
  for (const element of namedBindings.elements) {
    imports.set(element.name.text, { specifier, name: (element.propertyName ?? element.name).text });
  }
}

function readRequire({ name, moduleReference }: ts.ImportEqualsDeclaration, { imports }: Outline): void {
  if (ts.isExternalModuleReference(moduleReference) && ts.isStringLiteral(moduleReference.expression)) {
    imports.set(name.text, { specifier: moduleReference.expression.text, name: "*" });
  }
}

function readExport({ exportClause, moduleSpecifier }: ts.ExportDeclaration, outline: Outline): void {
  const specifier = moduleSpecifier && ts.isStringLiteral(moduleSpecifier) ? moduleSpecifier.text : undefined;
  if (exportClause && ts.isNamedExports(exportClause)) {
    for (const element of exportClause.elements) {
      const name = (element.propertyName ?? element.name).text;
      outline.exports.set(element.name.text, specifier === undefined ? name : { specifier, name });
    }
  } else if (specifier !== undefined) {
    if (exportClause) outline.exports.set(exportClause.name.text, { specifier, name: "*" });
    else outline.starExports.push(specifier);
  }
}
