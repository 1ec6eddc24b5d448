/** The questions that the rest of the server asks about source code. Every answer is plain data. */
import { posix } from "node:path";
import { ts } from "ts-morph";
import { refKey, type ClassFact, type DeclarationRef, type ExternalRef, type Value } from "../model/facts";
import type { Span } from "../model/span";
import { readClass } from "./class-facts";
import { createCompilerSettings, type CompilerSettings } from "./compiler-options";
import { declarationsOf } from "./declarations";
import { call } from "./evaluate/calls";
import { evaluate } from "./evaluate/expressions";
import { freeze, thaw } from "./evaluate/freeze";
import type { Plain } from "./evaluate/heap";
import { createMachine, withinLimits, type Surroundings } from "./evaluate/machine";
import { readMember } from "./evaluate/members";
import { readDeclaration, scopeAt } from "./evaluate/scope";
import type { SourceHost } from "./host";
import { createLinks } from "./links";
import { createModuleResolver } from "./modules";
import { createPackages, type Packages } from "./packages";
import { createParser, spanOf, syntaxFaults, unwrap, type SyntaxFault } from "./syntax";

export type { Plain, Surroundings };

export interface CallSite {
  callee: ExternalRef;
  args: Value[];
  /** The variable or property that receives the result. */
  label?: string;
  at: Span;
}

export interface Source {
  packages: Packages;
  settingsOf(file: string): CompilerSettings;
  contains(file: string, word: string): boolean;
  filesContaining(word: string): string[];
  /** The classes at the top of a file. */
  classesIn(file: string): DeclarationRef[];
  /** The constants at the top of a file that `new` or a call gives their value. */
  constantsIn(file: string): DeclarationRef[];
  /** Undefined for a declaration that is no class. */
  classFact(ref: DeclarationRef): ClassFact | undefined;
  valueOf(ref: DeclarationRef): Value;
  /** The calls and `new` expressions, anywhere in a file, of the package exports that are wanted. */
  callsIn(file: string, wanted: (callee: ExternalRef) => boolean, surroundings: Surroundings): CallSite[];
  /** Reads a member of a value, and calls it if `args` are given. */
  member(owner: Value, name: string, args: Plain[] | undefined, surroundings: Surroundings): Value;
  firstSyntaxFault(file: string): SyntaxFault | undefined;
}

export function createSource(host: SourceHost): Source {
  const { graph } = host;
  const parse = createParser(host);
  const packages = createPackages(host);
  const settingsIn = createCompilerSettings(host, packages);
  const links = createLinks(host, parse, createModuleResolver(host, packages, settingsIn));
  const settingsOf = (file: string): CompilerSettings => settingsIn(posix.dirname(file));
  const startOf = (file: string): Span => ({ file, start: 0, end: 0 });

  const firstSyntaxFault = graph.derived((file: string) => {
    const tree = parse(file);
    return tree && syntaxFaults(tree)[0];
  });

  const wordTests = graph.derived(
    (word: string) => graph.derived((file: string) => host.text(file)?.includes(word) ?? false),
    {
      equal: Object.is,
    },
  );

  function classFact(ref: DeclarationRef): ClassFact | undefined {
    const machine = createMachine(parse, links);
    const at = startOf(ref.file);
    const value = withinLimits(machine, at, () => readDeclaration(machine, ref, at));
    const reader = { machine, settingsOf, decoratorMeaning: host.decoratorMeaning, isOrm: host.isOrm };
    return value.kind === "class" ? readClass(reader, value) : undefined;
  }

  function valueOf(ref: DeclarationRef): Value {
    const machine = createMachine(parse, links);
    const at = startOf(ref.file);
    return withinLimits(machine, at, () => freeze(machine, readDeclaration(machine, ref, at)));
  }

  function callsIn(file: string, wanted: (callee: ExternalRef) => boolean, surroundings: Surroundings): CallSite[] {
    const machine = createMachine(parse, links, surroundings);
    const sites: CallSite[] = [];
    const visit = (node: ts.Node): void => {
      ts.forEachChild(node, visit);
      if (!(ts.isCallExpression(node) || ts.isNewExpression(node)) || !namesPackageExport(node.expression)) return;
      const at = spanOf(node);
      const read = (part: ts.Expression): Value =>
        withinLimits(machine, at, () => freeze(machine, evaluate(machine, scopeAt(machine, node), part)));
      const callee = read(node.expression);
      if (callee.kind !== "external" || !wanted(callee)) return;
      const args = (node.arguments ?? []).map(read);
      sites.push({ callee: { module: callee.module, name: callee.name }, args, label: labelOf(node), at });
    };
    const namesPackageExport = (callee: ts.Expression): boolean => {
      if (ts.isPropertyAccessExpression(callee)) return namesPackageExport(callee.expression);
      const link =
        ts.isIdentifier(callee) && links.outline(file).imports.has(callee.text) && links.local(file, callee.text);
      return !!link && (link.kind === "external" || link.kind === "namespace");
    };
    const tree = parse(file);
    if (tree) visit(tree);
    return sites;
  }

  function member(owner: Value, name: string, args: Plain[] | undefined, surroundings: Surroundings): Value {
    const machine = createMachine(parse, links, surroundings);
    const { at } = owner;
    return withinLimits(machine, at, () => {
      const found = readMember(machine, thaw(machine, owner), name, at);
      const given = args?.map((arg) => machine.heap.fromPlain(arg, at));
      return freeze(machine, given ? call(machine, found, given, at) : found);
    });
  }

  return {
    packages,
    settingsOf,
    contains: (file, word) => wordTests(word)(file),
    filesContaining: graph.derived((word: string) => host.sources().filter(wordTests(word))),
    classesIn(file) {
      // Asked now, while the tree is at hand, so that the file need not be parsed again for it.
      firstSyntaxFault(file);
      return [...links.outline(file).declared].flatMap(([name, kind]) => (kind === "class" ? [{ file, name }] : []));
    },
    constantsIn: graph.derived((file: string) => madeConstants(parse(file)).map((name) => ({ file, name }))),
    classFact: graph.derived(classFact, { key: refKey }),
    valueOf: graph.derived(valueOf, { key: refKey }),
    callsIn,
    member,
    firstSyntaxFault,
  };
}

function madeConstants(tree: ts.SourceFile | undefined): string[] {
  return [...(tree ? declarationsOf(tree).values : [])].flatMap(([name, node]) => {
    const value = ts.isVariableDeclaration(node) ? node.initializer : ts.isExportAssignment(node) && node.expression;
    return value && (ts.isNewExpression(unwrap(value)) || ts.isCallExpression(unwrap(value))) ? [name] : [];
  });
}

function labelOf({ parent }: ts.Node): string | undefined {
  if (ts.isAwaitExpression(parent)) return labelOf(parent);
  const isNamed = ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent);
  const target = isNamed ? parent.name : ts.isBinaryExpression(parent) ? parent.left : undefined;
  const name = target && ts.isPropertyAccessExpression(target) ? target.name : target;
  return name && ts.isIdentifier(name) ? name.text : undefined;
}
