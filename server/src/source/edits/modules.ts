/** How one file of the project names another, and what the other exports. */
import { posix } from "node:path";
import { ts } from "ts-morph";
import type { DeclarationRef } from "../../model/facts";
import { hasModifier } from "../syntax";
import { parse } from "./file";

export type TextOf = (file: string) => string | undefined;

const extension = /\.[cm]?[jt]sx?$/;

export function specifierOf(declaration: ts.ImportDeclaration): string {
  return ts.isStringLiteral(declaration.moduleSpecifier) ? declaration.moduleSpecifier.text : "";
}

/** Whether the specifier names the file itself. A path alias is judged by its last part. */
export function namesFile(specifier: string, from: string, file: string): boolean {
  const bare = file.replace(extension, "");
  const wanted = specifier.replace(extension, "");
  if (!specifier.startsWith(".")) return wanted.includes("/") && posix.basename(wanted) === posix.basename(bare);
  const path = posix.join(posix.dirname(from), wanted);
  return bare === path || bare === posix.join(path, "index");
}

/** Whether the specifier could be a barrel that passes the file's exports on: a folder that the file is in. */
export function namesFolderOf(specifier: string, from: string, file: string): boolean {
  const folder = specifier.replace(extension, "").replace(/\/index$/, "");
  if (specifier.startsWith(".")) return file.startsWith(posix.join(posix.dirname(from), folder, "/"));
  return folder.includes("/") && file.includes(`/${posix.basename(folder)}/`);
}

export function relativeSpecifier(from: ts.SourceFile, file: string, textOf: TextOf): string {
  const path = posix.relative(posix.dirname(from.fileName), file);
  const relative = path.startsWith("../") ? path : `./${path}`;
  const habit =
    extensionHabit(from) ?? extensionHabit(parse(file, textOf(file) ?? "")) ?? packageHabit(from.fileName, textOf);
  if (habit === "ts") return relative;
  return habit === "js" ? relative.replace(/\.([cm]?)tsx?$/, ".$1js") : relative.replace(extension, "");
}

type Habit = "js" | "ts" | "none";

function extensionHabit(source: ts.SourceFile): Habit | undefined {
  const specifiers = source.statements.filter(ts.isImportDeclaration).map(specifierOf);
  const sample = specifiers.find((specifier) => specifier.startsWith(".") && !specifier.endsWith(".json"));
  if (sample === undefined) return undefined;
  return /\.[cm]?js$/.test(sample) ? "js" : /\.[cm]?ts$/.test(sample) ? "ts" : "none";
}

function packageHabit(file: string, textOf: TextOf): Habit {
  if (/\.[cm]ts$/.test(file)) return "js";
  for (let folder = posix.dirname(file); ; folder = posix.dirname(folder)) {
    const manifest = textOf(posix.join(folder, "package.json"));
    if (manifest !== undefined) return /"type"\s*:\s*"module"/.test(manifest) ? "js" : "none";
    if (folder === posix.dirname(folder)) return "none";
  }
}

/** The name under which a class, enum or constant leaves its file, which may be `default`. Undefined if it does not. */
export function exportedName(ref: DeclarationRef, textOf: TextOf): string | undefined {
  for (const statement of parse(ref.file, textOf(ref.file) ?? "").statements) {
    const isNamed = ts.isClassDeclaration(statement) || ts.isEnumDeclaration(statement);
    if (isNamed && (statement.name?.text ?? "default") === ref.name) {
      const flags = ts.getCombinedModifierFlags(statement);
      if (flags & ts.ModifierFlags.Export) return flags & ts.ModifierFlags.Default ? "default" : ref.name;
    }
    if (ts.isVariableStatement(statement) && hasModifier(statement, ts.SyntaxKind.ExportKeyword)) {
      if (statement.declarationList.declarations.some(({ name }) => name.getText() === ref.name)) return ref.name;
    }
    if (ts.isExportAssignment(statement) && [statement.expression.getText(), "default"].includes(ref.name))
      return "default";
    if (ts.isExportDeclaration(statement) && statement.exportClause && ts.isNamedExports(statement.exportClause)) {
      const item = statement.exportClause.elements.find((item) => (item.propertyName ?? item.name).text === ref.name);
      if (item && !statement.moduleSpecifier) return item.name.text;
    }
  }
  return undefined;
}
