import { refKey, type DeclarationRef, type ExternalRef } from "../model/facts";
import type { SourceHost } from "./host";
import type { ModuleResolver } from "./modules";
import { outlineOf, type ImportedName, type Outline } from "./outline";
import type { Parser } from "./syntax";

/** Where a name leads, through any number of imports and barrels. */
export type Link =
  | { kind: "declaration"; ref: DeclarationRef; isClass: boolean }
  | { kind: "namespace"; file: string }
  /** `name` is empty for the package itself. */
  | ({ kind: "external" } & ExternalRef)
  | { kind: "missing"; reason: string };

export interface Links {
  outline(file: string): Outline;
  /** Undefined for a name that the module neither declares nor imports. */
  local(file: string, name: string): Link | undefined;
  exported(file: string, name: string): Link;
  imported(file: string, imported: ImportedName): Link;
  exportsOf(file: string): ModuleExports;
}

export interface ModuleExports {
  /** The file whose own export each name is. */
  owners: Map<string, string>;
  /** What `export *` passes on from modules that are not followed. */
  packages: string[];
  incomplete: boolean;
}

export function createLinks(host: SourceHost, parse: Parser, resolveModule: ModuleResolver): Links {
  const outline = host.graph.derived((file: string) => outlineOf(parse(file)));

  const exportsOf = host.graph.derived((root: string): ModuleExports => {
    const found: ModuleExports = { owners: new Map(), packages: [], incomplete: false };
    const files = new Set([root]);
    for (const file of files) {
      const { exports, starExports } = outline(file);
      for (const name of exports.keys()) {
        if (!found.owners.has(name) && (name !== "default" || file === root)) found.owners.set(name, file);
      }
      for (const specifier of starExports) {
        const target = resolveModule(specifier, file);
        if (target.kind === "file") files.add(target.file);
        else if (target.kind === "package") found.packages.push(target.name);
        else found.incomplete = true;
      }
    }
    return found;
  });

  function local(file: string, name: string, seen: Set<string>): Link | undefined {
    const { declared, imports } = outline(file);
    const kind = declared.get(name);
    if (kind) return { kind: "declaration", ref: { file, name }, isClass: kind === "class" };
    const source = imports.get(name);
    return source && imported(file, source, seen);
  }

  function imported(file: string, { specifier, name }: ImportedName, seen: Set<string>): Link {
    const target = resolveModule(specifier, file);
    if (target.kind === "missing") return { kind: "missing", reason: `the module "${specifier}" was not found` };
    if (target.kind === "package") {
      return { kind: "external", module: target.name, name: name === "*" || name === "default" ? "" : name };
    }
    return name === "*" ? { kind: "namespace", file: target.file } : exported(target.file, name, seen);
  }

  function exported(file: string, name: string, seen: Set<string>): Link {
    const missing: Link = { kind: "missing", reason: `no export named \`${name}\` was found` };
    const key = refKey({ file, name });
    if (seen.has(key)) return missing;
    seen.add(key);
    const owner = outline(file).exports.has(name) ? file : exportsOf(file).owners.get(name);
    if (owner === undefined) {
      const { packages, incomplete } = exportsOf(file);
      const module = packages.find((each) => host.ormPackage(each)) ?? packages[0];
      return module === undefined || incomplete ? missing : { kind: "external", module, name };
    }
    const target = outline(owner).exports.get(name)!;
    return (typeof target === "string" ? local(owner, target, seen) : imported(owner, target, seen)) ?? missing;
  }

  // Cached name by name, so that a change in a barrel reaches only the importers of the names that moved.
  const localLink = host.graph.derived(({ file, name }: DeclarationRef) => local(file, name, new Set()), {
    key: refKey,
  });
  return {
    outline,
    exportsOf,
    local: (file, name) => localLink({ file, name }),
    exported: (file, name) => exported(file, name, new Set()),
    imported: (file, source) => imported(file, source, new Set()),
  };
}
