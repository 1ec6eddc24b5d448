/** The state of turning one syntax tree into `Code`: its nodes so far, and the variables in scope. */
import { ts } from "ts-morph";
import { partsOf } from "../../model/code-parts";
import type { CodeNode, CodeOf, Variable } from "../../model/code";
import type { Span } from "../../model/span";

export interface Scope {
  outer?: Scope;
  isFunction: boolean;
  variables: Map<string, Variable>;
}

export interface Builder {
  tree: ts.SourceFile;
  nodes: CodeNode[];
  scope: Scope;
  /** Looked up at the end, since a name may come before its declaration. */
  names: [CodeOf<"name">, Scope][];
}

type Fields<K extends CodeNode["kind"]> = Omit<CodeOf<K>, "at" | "kind">;

export function placeOf({ tree }: Builder, node: ts.Node): Span {
  return { file: tree.fileName, start: node.getStart(tree), end: node.end };
}

export function make<K extends CodeNode["kind"]>(
  builder: Builder,
  node: ts.Node,
  kind: K,
  fields: Fields<K>,
): CodeOf<K> {
  const made = fields as CodeOf<K>;
  made.kind = kind;
  made.at = placeOf(builder, node);
  for (const part of partsOf(made)) part.parent = made;
  builder.nodes.push(made);
  return made;
}

export function inScope<T>(builder: Builder, isFunction: boolean, run: () => T): T {
  const outer = builder.scope;
  builder.scope = { outer, isFunction, variables: new Map() };
  const result = run();
  builder.scope = outer;
  return result;
}

/** The caller sets `declaration` once it has been made. */
export function declare(builder: Builder, name: ts.Identifier, mode: Variable["mode"], hoisted = false): Variable {
  let { scope } = builder;
  while (hoisted && !scope.isFunction && scope.outer) scope = scope.outer;
  const at = placeOf(builder, name);
  const variable = { name: name.text, at, mode, overloads: [], path: [], exported: false, reads: [], writes: [] };
  scope.variables.set(name.text, variable as unknown as Variable);
  return variable as unknown as Variable;
}

export function modifiersOf(node: ts.Node): string[] {
  const modifiers = ts.canHaveModifiers(node) ? ts.getModifiers(node) : undefined;
  return modifiers?.map(({ kind }) => ts.tokenToString(kind)!) ?? [];
}

export function bindNames({ names }: Builder): void {
  for (const [node, innermost] of names) {
    for (let scope: Scope | undefined = innermost; scope && !node.variable; scope = scope.outer)
      node.variable = scope.variables.get(node.name);
    if (!node.variable) continue;
    const write = writeOf(node);
    if (write) node.variable.writes.push(node);
    if (write !== "only") node.variable.reads.push(node);
  }
}

function writeOf(name: CodeNode): "only" | "also" | undefined {
  let node = name;
  while (node.parent && ["array", "object", "entry", "spread"].includes(node.parent.kind)) node = node.parent;
  const { parent } = node;
  if (parent?.kind === "assign" && parent.target === node) return parent.operator === "=" ? "only" : "also";
  if (parent?.kind === "loop" && parent.over && parent.head[0] === node) return "only";
  return parent?.kind === "unary" && /^(\+\+|--)$/.test(parent.operator) ? "also" : undefined;
}
