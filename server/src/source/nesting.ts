/** Every reader of a syntax tree calls itself for each level, so a tree that is too deep for the stack is refused whole. */
import { ts } from "ts-morph";

export const deepestNesting = 500;

/** Undefined for code that is nested too deeply. Each operator or call of a chain is a level too. */
export function parseWithinLimit(file: string, text: string, withDocComments = false): ts.SourceFile | undefined {
  const jsDocParsingMode = withDocComments ? ts.JSDocParsingMode.ParseAll : ts.JSDocParsingMode.ParseNone;
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode };
  try {
    const tree = ts.createSourceFile(file, text, options, withDocComments);
    return isTooDeep(tree) ? undefined : tree;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    resetParser();
    return undefined;
  }
}

/** The parser forgets what it has learnt about a file's positions only when it reaches the end of one. */
export function resetParser(): void {
  emptyTree("empty.ts");
}

export function emptyTree(file: string): ts.SourceFile {
  return ts.createSourceFile(file, "", ts.ScriptTarget.Latest, true);
}

/** Also gives each node its parent, which spares the parser a walk of its own. */
function isTooDeep(tree: ts.SourceFile): boolean {
  let parent: ts.Node = tree;
  let depth = 0;
  function visit(node: ts.Node): boolean {
    if (++depth > deepestNesting) return true;
    (node as { parent: ts.Node }).parent = parent;
    parent = node;
    if (ts.forEachChild(node, visit)) return true;
    parent = node.parent;
    depth--;
    return false;
  }
  return ts.forEachChild(tree, visit) ?? false;
}
