/** Reads settings that are written out as a literal, in JSON, JSON5 or a module. Nothing is evaluated. */
import { ts } from "ts-morph";
import { parse } from "./edits/file";
import { unwrap } from "./syntax";

export interface Literal {
  /** Without the parts that are computed. */
  value: unknown;
  /** False when anything was left out. */
  complete: boolean;
}

export function dataLiteral(text: string): Literal {
  return exportedLiteral(`export default (\n${text}\n)`);
}

/** What `export default` or `module.exports` is given, also through a constant of the same file. */
export function exportedLiteral(text: string): Literal {
  const { statements } = parse("settings.ts", text);
  const constants = new Map(
    statements
      .filter(ts.isVariableStatement)
      .flatMap(({ declarationList }) => [...declarationList.declarations])
      .map(({ name, initializer }) => [name.getText(), initializer]),
  );
  let complete = true;

  function read(written: ts.Expression | undefined, depth = 0): unknown {
    const node = written && depth < 16 ? unwrap(written) : undefined;
    if (!node) return void (complete = false);
    const inner = (child: ts.Expression | undefined): unknown => read(child, depth + 1);
    if (ts.isStringLiteralLike(node)) return node.text;
    if (ts.isNumericLiteral(node)) return Number(node.text);
    if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
    if (node.kind === ts.SyntaxKind.FalseKeyword) return false;
    if (ts.isIdentifier(node)) return inner(constants.get(node.text));
    if (ts.isArrayLiteralExpression(node)) return node.elements.map(inner);
    if (!ts.isObjectLiteralExpression(node)) return inner(undefined);
    return Object.fromEntries(
      node.properties.flatMap((property): [string, unknown][] => {
        if (ts.isSpreadAssignment(property)) return Object.entries(inner(property.expression) ?? {});
        const { name } = property;
        const key = ts.isIdentifier(name) || ts.isStringLiteral(name) ? name.text : undefined;
        const value = inner(ts.isPropertyAssignment(property) ? property.initializer : constants.get(key ?? ""));
        return key === undefined ? [] : [[key, value]];
      }),
    );
  }

  const value = read(statements.map(exportedBy).findLast(Boolean));
  return { value, complete };
}

function exportedBy(statement: ts.Statement): ts.Expression | undefined {
  if (ts.isExportAssignment(statement)) return statement.expression;
  if (!ts.isExpressionStatement(statement) || !ts.isBinaryExpression(statement.expression)) return undefined;
  return statement.expression.left.getText() === "module.exports" ? statement.expression.right : undefined;
}
