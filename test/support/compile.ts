/** Compiles a project with the real TypeScript, so that decorator metadata is what users get. */
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

export const ownModules = fileURLToPath(new URL("../../node_modules", import.meta.url)).replaceAll("\\", "/");

// Parsing and resolving the libraries is nearly all of the cost, and they never change.
const libraryFiles = new Map<string, ts.SourceFile | undefined>();
const libraryResolutions = new Map<string, ts.ResolvedModuleWithFailedLookupLocations>();
const packageResolution = { module: ts.ModuleKind.CommonJS, moduleResolution: ts.ModuleResolutionKind.Bundler };

export interface CompileOptions {
  /** Package names in the project's imports, and the installed package that each stands for. */
  aliases: Record<string, string>;
  /** The folder whose `node_modules` holds them. By default, this project's. */
  installedIn?: string;
  /** Also check types, under `strict` whatever the tsconfig says. */
  typeCheck?: boolean;
  /** Relative to the project. By default, all that its tsconfig includes. */
  files?: string[];
}

export function aliased(specifier: string, aliases: Record<string, string>) {
  const name = Object.keys(aliases).find((name) => specifier === name || specifier.startsWith(`${name}/`));
  return name === undefined ? specifier : aliases[name] + specifier.slice(name.length);
}

/** The import that a file of a package's own `src` stands for, as when TypeORM's tests import TypeORM. */
function packageImportOf(file: string, aliases: Record<string, string>) {
  const [, root, subpath] = /^(.*)\/src\/(.*?)(?:\/?index)?\.ts$/.exec(file) ?? [];
  const manifest = `${root}/package.json`;
  const name = root && existsSync(manifest) ? JSON.parse(readFileSync(manifest, "utf8")).name : undefined;
  return Object.hasOwn(aliases, name) ? [name, subpath].filter(Boolean).join("/") : undefined;
}

const isLibrary = (file: string) => file.startsWith(dirname(ownModules)) && file.includes("/node_modules/");

function readConfig(dir: string) {
  const file = join(dir, "tsconfig.json");
  const fallback = { compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } };
  const json = existsSync(file) ? ts.readConfigFile(file, ts.sys.readFile).config : fallback;
  return ts.parseJsonConfigFileContent(json, ts.sys, dir);
}

function resolveLibrary(specifier: string, from: string) {
  const key = `${dirname(from)}|${specifier}`;
  if (!libraryResolutions.has(key))
    libraryResolutions.set(key, ts.resolveModuleName(specifier, from, packageResolution, ts.sys));
  return libraryResolutions.get(key)!;
}

/** Asks the disk only once about a path in the libraries. */
function remembered<Answer>(ask: (path: string) => Answer) {
  const answers = new Map<string, Answer>();
  return (path: string) => {
    if (!path.startsWith(ownModules)) return ask(path);
    if (!answers.has(path)) answers.set(path, ask(path));
    return answers.get(path)!;
  };
}

const disk = {
  fileExists: remembered(ts.sys.fileExists),
  directoryExists: remembered(ts.sys.directoryExists),
  realpath: remembered(ts.sys.realpath!),
};

function createHost(options: ts.CompilerOptions, resolve): ts.CompilerHost {
  const host = ts.createCompilerHost(options);
  // Without this, a package's manifest is read and parsed again for each of its files.
  const manifests = ts.createModuleResolutionCache(host.getCurrentDirectory(), host.getCanonicalFileName, options);
  return {
    ...host,
    ...disk,
    getModuleResolutionCache: () => manifests,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    resolveModuleNameLiterals: (literals, from) => literals.map((literal) => resolve(literal.text, from)),
    getSourceFile(file, ...rest) {
      if (!isLibrary(file)) return host.getSourceFile(file, ...rest);
      if (!libraryFiles.has(file)) libraryFiles.set(file, host.getSourceFile(file, ...rest));
      return libraryFiles.get(file);
    },
  };
}

/** The output is CommonJS whatever the tsconfig says, so import cycles behave as they do there. */
export function compile(
  dir: string,
  { aliases, installedIn = dirname(ownModules), typeCheck = false, files }: CompileOptions,
) {
  const config = readConfig(dir);
  const options: ts.CompilerOptions = {
    ...config.options,
    ...packageResolution,
    types: ["node"],
    typeRoots: [`${ownModules}/@types`],
    skipLibCheck: true,
    ignoreDeprecations: "6.0",
    noCheck: !typeCheck,
    noEmit: false,
    noEmitOnError: false,
    declaration: false,
    composite: false,
    incremental: false,
    sourceMap: false,
    importHelpers: false,
    verbatimModuleSyntax: false,
  };

  function resolve(specifier: string, from: string) {
    if (isLibrary(from)) return resolveLibrary(specifier, from);
    const own = ts.resolveModuleName(specifier, from, options, ts.sys);
    const file = own.resolvedModule?.isExternalLibraryImport ? undefined : own.resolvedModule?.resolvedFileName;
    const packageImport = file ? packageImportOf(file, aliases) : specifier;
    if (packageImport === undefined) return own;
    return { ...resolveLibrary(aliased(packageImport, aliases), `${installedIn}/index.ts`), packageImport };
  }

  const roots = files?.map((file) => join(dir, file).replaceAll("\\", "/")) ?? config.fileNames;
  const host = createHost(options, resolve);
  const program = ts.createProgram(roots, options, host);
  const sources = program.getSourceFiles().filter((source) => !source.isDeclarationFile);
  const output = new Map<string, string>();
  for (const source of sources) program.emit(source, (_, text) => output.set(source.fileName, text));

  const strict = typeCheck && !options.strict ? ts.createProgram(roots, { ...options, strict: true }, host) : program;
  const errors = sources.flatMap(({ fileName }) => {
    const source = strict.getSourceFile(fileName)!;
    return [...strict.getSyntacticDiagnostics(source), ...(typeCheck ? strict.getSemanticDiagnostics(source) : [])].map(
      ({ start = 0, messageText }) =>
        `${relative(dir, fileName)}:${source.getLineAndCharacterOfPosition(start).line + 1}: ` +
        ts.flattenDiagnosticMessageText(messageText, " "),
    );
  });

  return {
    roots: roots.filter((file) => output.has(file)),
    output,
    errors,
    fileOf: (specifier: string, from: string) => resolve(specifier, from).resolvedModule?.resolvedFileName,
    packageOf: (specifier: string, from: string): string | undefined => resolve(specifier, from).packageImport,
  };
}
