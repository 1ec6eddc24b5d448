import { ts } from "ts-morph";
import type { Reference, TextEdit } from "../../model/change";
import type { Span } from "../../model/span";
import { findNode, nodeAround } from "../syntax";
import { afterTrailingComments, appendInBraces, insert, replace, replaceNode, type EditedFile } from "./file";
import { exportedName, namesFile, namesFolderOf, relativeSpecifier, specifierOf, type TextOf } from "./modules";
import { printString, type Printer } from "./print";

/** An export, and the file's imports that may bring it. */
interface Wanted {
  name: string;
  specifier: string;
  /** Imports of the very module. */
  direct: ts.ImportDeclaration[];
  barrels: ts.ImportDeclaration[];
}

interface Addition extends Wanted {
  local: string;
  typeOnly: boolean;
}

export interface Imports {
  nameOf: Printer["nameOf"];
  /** Notes that code is going, so that an import goes with its last use. */
  release(code: ts.Node): void;
  /** Undefined when something cannot be imported. */
  edits(): TextEdit[] | undefined;
}

function namedImports(declaration: ts.ImportDeclaration): ts.NodeArray<ts.ImportSpecifier> | undefined {
  const bindings = declaration.importClause?.namedBindings;
  return bindings && ts.isNamedImports(bindings) ? bindings.elements : undefined;
}

function locate(source: ts.SourceFile, reference: Reference, textOf: TextOf): Wanted | undefined {
  const all = source.statements.filter(ts.isImportDeclaration);
  if ("module" in reference) {
    const direct = all.filter((declaration) => specifierOf(declaration) === reference.module);
    return { name: reference.name, specifier: reference.module, direct, barrels: [] };
  }
  const name = exportedName(reference, textOf);
  if (name === undefined) return undefined;
  return {
    name,
    specifier: relativeSpecifier(source, reference.file, textOf),
    direct: all.filter((declaration) => namesFile(specifierOf(declaration), source.fileName, reference.file)),
    barrels: all.filter((declaration) => namesFolderOf(specifierOf(declaration), source.fileName, reference.file)),
  };
}

/** The binding through which the file already reaches an export, and how a use is spelt. */
function existingBinding({ name, direct, barrels }: Wanted): { node: ts.Node; text: string } | undefined {
  const candidates = name === "default" ? direct : [...direct, ...barrels];
  const named = candidates
    .flatMap((declaration) => [...(namedImports(declaration) ?? [])])
    .find((item) => (item.propertyName ?? item.name).text === name);
  if (named) return { node: named, text: named.name.text };
  for (const { importClause } of direct) {
    if (name === "default" && importClause?.name) return { node: importClause, text: importClause.name.text };
    const bindings = importClause?.namedBindings;
    if (bindings && ts.isNamespaceImport(bindings)) return { node: bindings, text: `${bindings.name.text}.${name}` };
  }
  return undefined;
}

/** Turns `import type` into an import of values, leaving its other names as types. */
function promote(bindings: Set<ts.Node>): TextEdit[] {
  const dropType = (node: ts.Node): TextEdit => replaceNode(node, node.getText().replace(/^type\s*/, ""));
  const clauses = new Set([...bindings].map((node) => ts.findAncestor(node, ts.isImportClause)!));
  return [...clauses].flatMap((clause) => {
    const source = clause.getSourceFile();
    const items = [...(namedImports(clause.parent as ts.ImportDeclaration) ?? [])];
    if (!clause.isTypeOnly) return items.filter((item) => bindings.has(item)).map(dropType);
    const others = items.filter((item) => !bindings.has(item));
    return [
      replace(source, clause.getStart(), (clause.name ?? clause.namedBindings!).getStart(), ""),
      ...others.map((item) => insert(source, item.getStart(), "type ")),
    ];
  });
}

function freeName(source: ts.SourceFile, wanted: string, added: Addition[]): string {
  const declares = (node: ts.Node, name: string): boolean =>
    ts.isIdentifier(node) &&
    node.text === name &&
    (node.parent as ts.NamedDeclaration).name === node &&
    !ts.isClassElement(node.parent) &&
    !ts.isObjectLiteralElement(node.parent) &&
    !ts.isPropertyAccessExpression(node.parent);
  for (let count = 1; ; count++) {
    const name = count === 1 ? wanted : `${wanted}${count}`;
    if (!added.some(({ local }) => local === name) && !findNode(source, (node) => declares(node, name))) return name;
  }
}

function printItem({ name, local, typeOnly }: Addition): string {
  return `${typeOnly ? "type " : ""}${name === local ? name : `${name} as ${local}`}`;
}

function addToModule(file: EditedFile, group: Addition[], unused: Set<ts.ImportSpecifier>): TextEdit[] {
  const { source, newline } = file;
  const first = group[0]!;
  const items = group.map(printItem);
  const list = first.direct
    .map((declaration) => (declaration.importClause?.isTypeOnly ? undefined : namedImports(declaration)))
    .find(Boolean);
  const spare = list?.find((item) => unused.has(item));
  if (spare && unused.delete(spare)) return [replaceNode(spare, items.join(", "))];
  if (list) return appendInBraces(file, list, items);
  const clause =
    group.length === 1 && first.name === "default" && !first.typeOnly ? first.local : `{ ${items.join(", ")} }`;
  const line = `import ${clause} from ${printString(first.specifier, file.quote)}${file.semicolon}`;
  const last = source.statements.findLast(ts.isImportDeclaration);
  if (last) return [insert(source, afterTrailingComments(source, last.end), newline + line)];
  const top = /^\uFEFF?(#!.*\r?\n)?/.exec(source.text)![0].length;
  return [insert(source, top, line + newline + newline)];
}

function removeItems(items: Set<ts.ImportSpecifier>): TextEdit[] {
  return [...new Set([...items].map(({ parent }) => parent))].flatMap((list) => {
    const { elements, parent: clause } = list;
    const source = list.getSourceFile();
    const lastKept = elements.findLastIndex((item) => !items.has(item));
    if (lastKept >= 0) {
      return elements.flatMap((item, index) => {
        if (!items.has(item)) return [];
        return index < lastKept
          ? replace(source, item.getStart(), elements[index + 1]!.getStart(), "")
          : replace(source, elements[index - 1]!.end, item.end, "");
      });
    }
    if (clause.name) return replace(source, clause.name.end, list.end, "");
    const lineEnd = /^\r?\n/.exec(source.text.slice(clause.parent.end))?.[0] ?? "";
    return replace(source, clause.parent.getStart(), clause.parent.end + lineEnd.length, "");
  });
}

export function moveImports(file: EditedFile, at: Span, locals: string[], module: string): TextEdit[] | undefined {
  const declaration = nodeAround(file.source, at, ts.isImportDeclaration);
  const items = declaration && namedImports(declaration);
  if (!items) return undefined;
  const moved = items.filter(({ name }) => locals.includes(name.text));
  const specifier = printString(module, file.quote);
  if (moved.length === items.length && !declaration.importClause!.name)
    return [replaceNode(declaration.moduleSpecifier, specifier)];
  const line = `import { ${moved.map((item) => item.getText()).join(", ")} } from ${specifier}${file.semicolon}`;
  const end = afterTrailingComments(file.source, declaration.end);
  return [...removeItems(new Set(moved)), insert(file.source, end, file.newline + line)];
}

export function trackImports(file: EditedFile, textOf: TextOf): Imports {
  const { source } = file;
  const added: Addition[] = [];
  const reused = new Set<ts.Node>();
  const promoted = new Set<ts.Node>();
  const released = new Set<ts.Node>();
  let possible = true;

  function nameOf(reference: Reference, use: "value" | "type"): string {
    if ("file" in reference && reference.file === source.fileName) return reference.name;
    if ("module" in reference && reference.module === "global") return reference.name;
    const wanted = locate(source, reference, textOf);
    if (!wanted) {
      possible = false;
      return reference.name;
    }
    const existing = existingBinding(wanted);
    if (existing) {
      reused.add(existing.node);
      if (use === "value" && ts.isTypeOnlyImportDeclaration(existing.node)) promoted.add(existing.node);
      return existing.text;
    }
    let addition = added.find(({ name, specifier }) => name === wanted.name && specifier === wanted.specifier);
    if (!addition)
      added.push((addition = { ...wanted, local: freeName(source, reference.name, added), typeOnly: true }));
    if (use === "value") addition.typeOnly = false;
    return addition.local;
  }

  function isUnused(item: ts.ImportSpecifier): boolean {
    const isUse = (node: ts.Node): boolean =>
      ts.isIdentifier(node) && node.text === item.name.text && node.parent !== item;
    return (
      !reused.has(item) && [...released].some(isUse) && !findNode(source, (node) => isUse(node) && !released.has(node))
    );
  }

  function edits(): TextEdit[] | undefined {
    const items = source.statements.filter(ts.isImportDeclaration).flatMap((node) => [...(namedImports(node) ?? [])]);
    const unused = new Set(items.filter(isUnused));
    const additions = [...new Set(added.map(({ specifier }) => specifier))].flatMap((specifier) =>
      addToModule(
        file,
        added.filter((addition) => addition.specifier === specifier),
        unused,
      ),
    );
    return possible ? [...promote(promoted), ...additions, ...removeItems(unused)] : undefined;
  }

  function release(code: ts.Node): void {
    released.add(code);
    code.forEachChild(release);
  }

  return { nameOf, edits, release };
}
