import { posix } from "node:path";
import { ts } from "ts-morph";
import type { SourceHost } from "./host";
import { resetParser } from "./nesting";
import { foldersUpFrom, type Packages } from "./packages";

/** The compiler options that matter here. A flag is undefined when the config that would decide it is missing. */
export interface CompilerSettings {
  strictNullChecks?: boolean;
  emitDecoratorMetadata?: boolean;
  experimentalDecorators?: boolean;
  /** Whether classes stay classes, rather than become functions in a `var`. */
  emitsClasses?: boolean;
  emitsCommonJs?: boolean;
  /** Where the config says so: under Node's rules an ES module must name extensions, and under a bundler's never. */
  resolvesAs?: "node" | "bundler";
  /** `paths` and `baseUrl`, as the compiler's resolver wants them. */
  resolution: ts.CompilerOptions;
  outDir?: string;
  rootDir?: string;
}

const unreadableConfigCodes = new Set([5083, 6053]);

/** Gives the settings that hold for the files of a folder. */
export function createCompilerSettings(host: SourceHost, packages: Packages): (folder: string) => CompilerSettings {
  const configHost: ts.ParseConfigHost & ts.ModuleResolutionHost = {
    useCaseSensitiveFileNames: true,
    readDirectory: () => [],
    fileExists: (file) => host.isFile(file),
    readFile: (file) => host.text(file),
    // A linked package, as under pnpm, extends what lies beside its real folder.
    realpath: (path) => host.realPath(path),
  };

  function parse(file: string): { parsed: ts.ParsedCommandLine; complete: boolean } {
    try {
      const { config, error } = ts.parseConfigFileTextToJson(file, host.text(file) ?? "");
      const parsed = ts.parseJsonConfigFileContent(config ?? {}, configHost, posix.dirname(file), undefined, file);
      return { parsed, complete: !error && !parsed.errors.some(({ code }) => unreadableConfigCodes.has(code)) };
    } catch {
      // The compiler throws on some values of the wrong type, and on nesting that is too deep for the stack.
      resetParser();
      return { parsed: { options: {}, fileNames: [], errors: [], raw: {} }, complete: false };
    }
  }

  const settingsOf = host.graph.derived((file: string): CompilerSettings => {
    const nearest = parse(file);
    const sibling = productionSibling(file, nearest.parsed);
    const { parsed, complete } = sibling && host.isFile(sibling) ? parse(sibling) : nearest;
    const { strict, strictNullChecks, emitDecoratorMetadata, paths, baseUrl, pathsBasePath, outDir, rootDir } =
      parsed.options;
    const compiler = packages.versionOf("typescript", posix.dirname(file));
    // `strict` is on by default from TypeScript 6.
    const strictByDefault = complete && compiler ? compiler[0] >= 6 : undefined;
    return {
      strictNullChecks: strictNullChecks ?? strict ?? strictByDefault,
      emitDecoratorMetadata: emitDecoratorMetadata ?? (complete ? false : undefined),
      experimentalDecorators: parsed.options.experimentalDecorators ?? (complete ? false : undefined),
      emitsClasses: emitsClasses(parsed.options) ?? strictByDefault,
      emitsCommonJs: parsed.options.module === ts.ModuleKind.CommonJS,
      resolvesAs: resolvesAs(parsed.options),
      resolution: { paths: paths && wellFormed(paths), baseUrl, pathsBasePath },
      outDir,
      rootDir,
    };
  });

  return host.graph.derived((folder: string): CompilerSettings => {
    const configs = foldersUpFrom(folder).flatMap((each) =>
      ["tsconfig.json", "tsconfig.base.json"].map((name) => posix.join(each, name)),
    );
    const file = configs.find((each) => host.isFile(each));
    return file === undefined ? { resolution: {} } : settingsOf(file);
  });
}

/** The compiler checks `paths` only when it builds a program, and its resolver throws on what is no list of strings. */
function wellFormed(paths: ts.MapLike<unknown>): ts.MapLike<string[]> {
  const isText = (target: unknown): target is string => typeof target === "string";
  return Object.fromEntries(
    Object.entries(paths).map(([pattern, targets]) => [pattern, [targets].flat().filter(isText)]),
  );
}

/** A solution-style config compiles nothing itself, and leaves that to the `tsconfig.app.json` or the like beside it. */
function productionSibling(file: string, parsed: ts.ParsedCommandLine): string | undefined {
  const { files, include } = parsed.raw as { files?: unknown[]; include?: unknown[] };
  if (files?.length !== 0 || include?.length) return undefined;
  return parsed.projectReferences
    ?.map((reference) => reference.path)
    .find((path) => posix.dirname(path) === posix.dirname(file) && !/spec|test|e2e/.test(posix.basename(path)));
}

/** Undefined where the compiler's default decides, which was ES5 until TypeScript 6. */
function emitsClasses({ target, module = ts.ModuleKind.CommonJS }: ts.CompilerOptions): boolean | undefined {
  if (target !== undefined) return target >= ts.ScriptTarget.ES2015;
  return (module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext) || undefined;
}

function resolvesAs({
  module = ts.ModuleKind.CommonJS,
  moduleResolution,
}: ts.CompilerOptions): CompilerSettings["resolvesAs"] {
  if (module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext) return "node";
  return moduleResolution === ts.ModuleResolutionKind.Bundler || module === ts.ModuleKind.Preserve
    ? "bundler"
    : undefined;
}
