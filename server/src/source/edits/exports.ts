/** Index files, which pass on what the files beside them export. */
import { ts } from "ts-morph";
import type { TextEdit } from "../../model/change";
import type { Conventions } from "../../model/conventions";
import type { DeclarationRef } from "../../model/facts";
import { afterTrailingComments, editedFile, insert, parse } from "./file";
import { exportedName, namesFile, type TextOf } from "./modules";
import { printString } from "./print";

function exportsIn({ statements }: ts.SourceFile): ts.ExportDeclaration[] {
  return statements.filter(ts.isExportDeclaration);
}

/** Those of `entities` whose file the index exports from, or whose name it exports. */
export function reexported(index: string, text: string, entities: DeclarationRef[]): DeclarationRef[] {
  const all = exportsIn(parse(index, text));
  const specifiers = all.flatMap(({ moduleSpecifier: it }) => (it && ts.isStringLiteral(it) ? it.text : []));
  const names = all.flatMap(({ exportClause: it }) =>
    it && ts.isNamedExports(it) ? it.elements.map(({ name }) => name.text) : [],
  );
  return entities.filter(
    ({ file, name }) => names.includes(name) || specifiers.some((it) => namesFile(it, index, file)),
  );
}

/** Adds a line for each entity after the last export from another file, and in its form. The rest stays as it is. */
export function addExports(
  index: string,
  entities: DeclarationRef[],
  { style, importExtension }: Conventions,
  textOf: TextOf,
): TextEdit[] {
  const text = textOf(index) ?? "";
  const own = editedFile(index, text);
  const { source } = own;
  const last = exportsIn(source).findLast(({ moduleSpecifier }) => moduleSpecifier);
  const quote = last?.moduleSpecifier?.getText()[0] ?? style.quote;
  const semicolon = (last ? last.getText().endsWith(";") : style.semicolons) ? ";" : "";
  const newline = text.includes("\n") ? own.newline : style.lineEnd;
  const lines = entities.flatMap((entity) => {
    const exported = exportedName(entity, textOf);
    if (exported === undefined) return [];
    const name = entity.file.slice(index.lastIndexOf("/")).replace(/\.([cm]?)tsx?$/, importExtension && ".$1js");
    const named = exported === "default" ? `{ default as ${entity.name} }` : `{ ${exported} }`;
    const clause = last && !last.exportClause && exported !== "default" ? "*" : named;
    return [`export ${clause} from ${printString(`.${name}`, quote)}${semicolon}`];
  });
  if (lines.length === 0) return [];
  if (last) return [insert(source, afterTrailingComments(source, last.end), newline + lines.join(newline))];
  return [insert(source, text.length, (/(^|\n)$/.test(text) ? "" : newline) + lines.join(newline) + newline)];
}
