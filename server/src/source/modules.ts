import { posix } from "node:path";
import { ts } from "ts-morph";
import { joinedKey } from "../model/keys";
import { isSourceFile, isWithin } from "../model/paths";
import type { CompilerSettings } from "./compiler-options";
import type { SourceHost } from "./host";
import type { Package, Packages } from "./packages";

export type ResolvedModule = { kind: "file"; file: string } | { kind: "package"; name: string } | { kind: "missing" };

export type ModuleResolver = (specifier: string, fromFile: string) => ResolvedModule;

const buildFolder = /^(?:\.\/)?(?:dist|lib|build|out)(?:\/(?:cjs|esm|types|src))*(?:\/|$)/;

export function createModuleResolver(
  host: SourceHost,
  packages: Packages,
  settingsOf: (folder: string) => CompilerSettings,
): ModuleResolver {
  // Installed packages hold no sources to follow, and searching them is the resolver's largest cost.
  const resolverHost: ts.ModuleResolutionHost = {
    fileExists: (file) => !file.includes("/node_modules/") && host.isFile(file),
    directoryExists: (folder) => !folder.includes("/node_modules") && host.isFolder(folder),
    readFile: (file) => host.text(file),
  };

  function byCompiler(specifier: string, folder: string): string | undefined {
    const options: ts.CompilerOptions = {
      ...settingsOf(folder).resolution,
      module: ts.ModuleKind.Preserve,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      allowJs: true,
      resolveJsonModule: false,
    };
    const from = posix.join(folder, "index.ts");
    return ts.resolveModuleName(specifier, from, options, resolverHost).resolvedModule?.resolvedFileName;
  }

  /** Manifests name build output, which may not exist and holds no decorators. */
  function sourceIn({ root, entries }: Package, subpath: string): string | undefined {
    const named = (subpath ? [subpath] : [...entries, "index"]).map((entry) => entry.replace(/\.d\.([cm]?)ts$/, ""));
    return named
      .flatMap((entry) => [posix.join("src", entry.replace(buildFolder, "")), entry.replace(buildFolder, ""), entry])
      .map((entry) => byCompiler(`./${entry}`, root))
      .find((file) => file !== undefined && isSourceFile(file));
  }

  function asModule(found: string): ResolvedModule {
    const file = host.listedName(found);
    const owner = packages.around(posix.dirname(file));
    // A monorepo's own `@acme/typeorm` is usually its entities and not a fork, so only the ORM's very name counts.
    const isOrm = owner?.name && host.ormPackage(owner.name) === owner.name && isWithin(`${owner.root}/src`, file);
    return isOrm ? { kind: "package", name: owner.name! } : { kind: "file", file };
  }

  function resolve({ specifier, folder }: { specifier: string; folder: string }): ResolvedModule {
    if (specifier.startsWith(".")) {
      const plain = `${posix.join(folder, specifier)}.ts`;
      const file = host.isFile(plain) ? plain : byCompiler(specifier, folder);
      return file === undefined ? { kind: "missing" } : asModule(file);
    }
    const [, name = specifier, subpath = ""] = /^(?:node:)?((?:@[^/]*\/)?[^/]+)\/?(.*)$/.exec(specifier) ?? [];
    const { paths, baseUrl } = settingsOf(folder).resolution;
    const mapped = paths || baseUrl || specifier.startsWith("#") ? byCompiler(specifier, folder) : undefined;
    if (mapped !== undefined && isSourceFile(mapped)) return asModule(mapped);
    const orm = host.ormPackage(name);
    const local = orm === name ? undefined : packages.local(name, folder);
    const file = local && sourceIn(local, subpath);
    return file === undefined ? { kind: "package", name: orm ?? name } : asModule(file);
  }

  const cached = host.graph.derived(resolve, { key: ({ specifier, folder }) => joinedKey(folder, specifier) });
  return (specifier, fromFile) => {
    const found = cached({ specifier, folder: posix.dirname(fromFile) });
    // The compiler looks beside a link, and Node beside the file that it leads to.
    const target = found.kind === "missing" ? host.linkTarget(fromFile) : undefined;
    return target === undefined ? found : cached({ specifier, folder: posix.dirname(target) });
  };
}
