/** What importing a module may set off. It errs toward finding a call. */
import { ts } from "ts-morph";
import { declarationsOf } from "./declarations";
import type { Links } from "./links";
import { findNode, unwrap, type Parser } from "./syntax";

function rootName(callee: ts.Expression): string | undefined {
  if (ts.isPropertyAccessExpression(callee)) return rootName(callee.expression);
  return ts.isIdentifier(callee) ? callee.text : undefined;
}

/** The code at the top of a module that does more than define a function or a class. */
function runOnLoad(statement: ts.Statement): ts.Node[] {
  if (ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement)) return [];
  if (!ts.isVariableStatement(statement)) return [statement];
  return statement.declarationList.declarations.filter(
    ({ initializer }) => initializer && !ts.isFunctionLike(unwrap(initializer)),
  );
}

function importedBy(statement: ts.Statement): string[] {
  const isImport = ts.isImportDeclaration(statement) && !statement.importClause?.isTypeOnly;
  const specifier = isImport || ts.isExportDeclaration(statement) ? statement.moduleSpecifier : undefined;
  return specifier && ts.isStringLiteral(specifier) ? [specifier.text] : [];
}

/** A module, and all of the project's that importing it may load. */
export function loadedWith(parse: Parser, links: Links, start: string): string[] {
  const files = new Set([start]);
  for (const file of files) {
    for (const specifier of parse(file)?.statements.flatMap(importedBy) ?? []) {
      const link = links.imported(file, { specifier, name: "*" });
      if (link.kind === "namespace") files.add(link.file);
    }
  }
  return [...files];
}

/** The module, among `start` and all that it imports, that calls a function or method of one of these names as it loads. */
export function callerOnLoad(parse: Parser, links: Links, start: string, names: string[]): string | undefined {
  const followed = new Set<ts.Node>();

  function calls(code: ts.Node): boolean {
    if (followed.has(code)) return false;
    followed.add(code);
    const { fileName } = code.getSourceFile();
    const isCall = (node: ts.Node): boolean => {
      if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return false;
      const callee = node.expression;
      if (names.includes(ts.isPropertyAccessExpression(callee) ? callee.name.text : (rootName(callee) ?? "")))
        return true;
      return [callee, ...(node.arguments ?? [])].some((used) => {
        const name = rootName(used);
        const link = name === undefined ? undefined : links.local(fileName, name);
        const tree = link?.kind === "declaration" && parse(link.ref.file);
        const declaration = tree && declarationsOf(tree).values.get(link.ref.name);
        return !!declaration && calls(declaration);
      });
    };
    return findNode(code, isCall) !== undefined;
  }

  return loadedWith(parse, links, start).find((file) => parse(file)?.statements.flatMap(runOnLoad).some(calls));
}
