/** The questions that the rest of the server asks about source code. Every answer is plain data. */
import { posix } from "node:path";
import { ts } from "ts-morph";
import type { TextEdit } from "../model/change";
import type { Code } from "../model/code";
import {
  refKey,
  type ClassFact,
  type DeclarationRef,
  type ExternalRef,
  type Loading,
  type Value,
} from "../model/facts";
import { contains, type Span } from "../model/span";
import type { Suppression, SuppressionScope } from "../model/suppression";
import { callFunction, callMethod, member } from "./calls/methods";
import { setupsIn, type Setup, type SetupShapes } from "./calls/setups";
import { callsIn, type CallSite } from "./calls/sites";
import { readClass } from "./class-facts";
import { readCode } from "./code/statements";
import { createCompilerSettings, type CompilerSettings } from "./compiler-options";
import { declarationsOf, innerClasses } from "./declarations";
import { docComment } from "./doc-comments";
import { listAround } from "./edits/lists";
import { freeze } from "./evaluate/freeze";
import type { Plain } from "./evaluate/heap";
import { createMachine, withinLimits, type Surroundings } from "./evaluate/machine";
import { readDeclaration, scopeAt } from "./evaluate/scope";
import type { Live } from "./evaluate/values";
import type { SourceHost } from "./host";
import { createLinks, type Links } from "./links";
import { callerOnLoad, loadedWith } from "./load-calls";
import { createLoading } from "./loading";
import { createModuleResolver } from "./modules";
import { deepestNesting } from "./nesting";
import { mayEmitMetadataElsewhere } from "./other-compilers";
import type { ImportedName } from "./outline";
import { createPackages, type Packages } from "./packages";
import { suppressionEdit, suppressionMarker, suppressionsIn } from "./suppressions";
import { findNode, nodeAround, spanOf, syntaxFaults, unwrap, type SyntaxFault } from "./syntax";
import { createTrees } from "./trees";

export type { Plain, Setup, SetupShapes, Surroundings };

export interface Source {
  packages: Packages;
  settingsOf(file: string): CompilerSettings;
  loadingOf(file: string): Loading;
  mayEmitMetadataElsewhere(file: string): boolean;
  contains(file: string, word: string): boolean;
  filesContaining(word: string): string[];
  /** The classes at the top of a file. */
  classesIn(file: string): DeclarationRef[];
  /** The classes within the functions and classes at the top of a file. Of several with one name, the first. */
  innerClassesIn(file: string): DeclarationRef[];
  /** The constants at the top of a file that `new` or a call gives their value. */
  constantsIn(file: string): DeclarationRef[];
  /** What a file imports, by local name, with each module as it is written. */
  importsOf(file: string): ReadonlyMap<string, ImportedName>;
  /** Where a file imports a name in braces. Asking means depending on the whole text of the file. */
  placeOfImport(file: string, local: string): Span | undefined;
  /** The key that an expression is the value of, and their whole entry, in an object literal. */
  entryAround(at: Span): { key: Span; at: Span } | undefined;
  isExported(ref: DeclarationRef): boolean;
  /** Whether a place is within the declaration. */
  declares(ref: DeclarationRef, at: Span): boolean;
  /** A file, and all of the project's that importing it may load. */
  loadedWith(file: string): string[];
  /** The module, among a file and all that it imports, that may call a function of one of these names as it loads. */
  callerOnLoad(file: string, names: string[]): string | undefined;
  /** Undefined for a declaration that is no class. */
  classFact(ref: DeclarationRef): ClassFact | undefined;
  /** The JSDoc of a class or member. Asking means depending on the whole text of its file. */
  docOf(declaration: { at: Span; nameAt: Span }): string | undefined;
  valueOf(ref: DeclarationRef): Value;
  /** The calls and `new` expressions, anywhere in a file, of one export of a package. */
  callsIn(file: string, callee: ExternalRef, surroundings?: Surroundings): CallSite[];
  setupsIn(file: string, shapes: SetupShapes, surroundings: Surroundings): Setup[];
  /** Whether a name is written out in a list, so that another can be added beside it. */
  isListItem(at: Span): boolean;
  /** Reads a member of a value, and calls it if `args` are given. */
  member(owner: Value, name: string, args: Plain[] | undefined, surroundings: Surroundings): Value;
  /** Calls a method with values, among which a `parameter` stands for an object of the ORM's. */
  callMethod(owner: Value, name: string, args: Value[]): Value;
  callFunction(callee: Value, args: Value[]): Value;
  /** Only the last is kept, and asking means depending on the whole text of the file. */
  codeOf(file: string): Code | undefined;
  /** Says that a file has had its turn, so that its syntax tree need not be kept. No answer changes by it. */
  doneWith(file: string): void;
  /** Where the names that modules declare, import and export lead. */
  links: Pick<Links, "local" | "exported">;
  firstSyntaxFault(file: string): SyntaxFault | undefined;
  /** Why a file that has text is not read. */
  refusalOf(file: string): string | undefined;
  suppressionsIn(file: string): Suppression[];
  /** Writes the comment that silences a rule at a place. */
  suppressionEdit(at: Span, rule: string, scope: SuppressionScope): TextEdit | undefined;
}

export function createSource(host: SourceHost): Source {
  const { graph } = host;
  const { parse, release } = createTrees(host);
  const packages = createPackages(host);
  const settingsIn = createCompilerSettings(host, packages);
  const links = createLinks(host, parse, createModuleResolver(host, packages, settingsIn));
  const settingsOf = (file: string): CompilerSettings => settingsIn(posix.dirname(file));
  const emitsElsewhereIn = graph.derived((folder: string) => mayEmitMetadataElsewhere(host, folder));
  const startOf = (file: string): Span => ({ file, start: 0, end: 0 });

  const firstSyntaxFault = graph.derived((file: string) => {
    const tree = parse(file);
    return tree && syntaxFaults(tree)[0];
  });

  const refusalOf = graph.derived((file: string) =>
    host.text(file) !== undefined && !parse(file)
      ? `its code is nested more than ${deepestNesting} levels deep`
      : undefined,
  );

  const wordTests = graph.derived(
    (word: string) =>
      graph.derived((file: string) => host.text(file)?.includes(word) ?? false, { step: "Reading files" }),
    {
      equal: Object.is,
    },
  );

  // The check of a file soon asks for the same file's declarations.
  let lastCode: Code | undefined;
  function codeOf(file: string): Code | undefined {
    const tree = parse(file);
    if (lastCode?.file !== file || lastCode.text !== tree?.text) lastCode = tree && readCode(tree);
    return lastCode;
  }

  function classFact(ref: DeclarationRef): ClassFact | undefined {
    const machine = createMachine(parse, links);
    const at = startOf(ref.file);
    const inner = ref.name.includes(".") ? innerClasses(parse(ref.file)).get(ref.name) : undefined;
    const value: Live = inner
      ? { kind: "class", ref, made: { node: inner, scope: scopeAt(machine, inner.parent) }, at }
      : withinLimits(machine, at, () => readDeclaration(machine, ref, at));
    const reader = { machine, settingsOf, decoratorMeaning: host.decoratorMeaning, isOrm: host.isOrm };
    return value.kind === "class" ? readClass(reader, value) : undefined;
  }

  function valueOf(ref: DeclarationRef): Value {
    const machine = createMachine(parse, links);
    const at = startOf(ref.file);
    return withinLimits(machine, at, () => freeze(machine, readDeclaration(machine, ref, at)));
  }

  const cachedCall = graph.derived(
    ([callee, args]: [Value, Value[]]) => callFunction(createMachine(parse, links), callee, args),
    {
      key: ([{ at }, args]) =>
        JSON.stringify([at, args], (_, part: unknown) => (part instanceof Map ? [...part] : part)),
    },
  );

  return {
    packages,
    settingsOf,
    loadingOf: createLoading(host, packages, settingsIn),
    mayEmitMetadataElsewhere: (file) => emitsElsewhereIn(posix.dirname(file)),
    contains: (file, word) => wordTests(word)(file),
    filesContaining: graph.derived((word: string) => host.sources().filter(wordTests(word))),
    classesIn(file) {
      // Asked now, while the tree is at hand, so that the file need not be parsed again for it.
      firstSyntaxFault(file);
      refusalOf(file);
      return [...links.outline(file).declared].flatMap(([name, kind]) => (kind === "class" ? [{ file, name }] : []));
    },
    innerClassesIn: graph.derived((file: string) =>
      [...innerClasses(parse(file)).keys()].map((name) => ({ file, name })),
    ),
    importsOf: (file) => links.outline(file).imports,
    placeOfImport(file, local) {
      const tree = parse(file);
      const item = tree && findNode(tree, (node) => ts.isImportSpecifier(node) && node.name.text === local);
      return item && spanOf(item);
    },
    entryAround(at) {
      const tree = parse(at.file);
      const entry = tree && nodeAround(tree, at, ts.isObjectLiteralElementLike);
      return entry?.name && { key: spanOf(entry.name), at: spanOf(entry) };
    },
    constantsIn: graph.derived((file: string) => madeConstants(parse(file)).map((name) => ({ file, name }))),
    isExported: ({ file, name }) => [...links.outline(file).exports.values()].includes(name),
    declares({ file, name }, at) {
      const tree = parse(file);
      const node = tree && declarationsOf(tree).values.get(name);
      return node !== undefined && contains(spanOf(node), at);
    },
    loadedWith: (file) => loadedWith(parse, links, file),
    callerOnLoad: (file, names) => callerOnLoad(parse, links, file, names),
    classFact: graph.derived(classFact, { key: refKey }),
    docOf: ({ at, nameAt }) => docComment(host.text(at.file) ?? "", at, nameAt),
    valueOf: graph.derived(valueOf, { key: refKey }),
    callsIn: (file, callee, surroundings) => callsIn(createMachine(parse, links, surroundings), file, callee),
    setupsIn: (file, shapes, surroundings) => setupsIn(() => createMachine(parse, links, surroundings), file, shapes),
    member: (owner, name, args, surroundings) => member(createMachine(parse, links, surroundings), owner, name, args),
    callMethod: (owner, name, args) => callMethod(createMachine(parse, links), owner, name, args),
    callFunction: (callee, args) => cachedCall([callee, args]),
    isListItem(at) {
      const tree = parse(at.file);
      return tree !== undefined && listAround(tree, at) !== undefined;
    },
    codeOf,
    doneWith: (file) => void (host.isOpen(file) || release(file)),
    links,
    firstSyntaxFault,
    refusalOf,
    suppressionsIn: graph.derived((file: string) => {
      const tree = host.text(file)?.includes(suppressionMarker) ? parse(file) : undefined;
      return tree ? suppressionsIn(tree) : [];
    }),
    suppressionEdit(at, rule, scope) {
      const tree = at.file.endsWith(".json") ? undefined : parse(at.file);
      return tree && suppressionEdit(tree, at.start, rule, scope);
    },
  };
}

function madeConstants(tree: ts.SourceFile | undefined): string[] {
  return [...(tree ? declarationsOf(tree).values : [])].flatMap(([name, node]) => {
    const value = ts.isVariableDeclaration(node) ? node.initializer : ts.isExportAssignment(node) && node.expression;
    return value && (ts.isNewExpression(unwrap(value)) || ts.isCallExpression(unwrap(value))) ? [name] : [];
  });
}
