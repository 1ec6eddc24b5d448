import type { Graph } from "../incremental/graph";

/** All that `source/` needs from outside. Every read is recorded in the graph. */
export interface SourceHost {
  graph: Graph;
  /** The TypeScript files of the workspace. */
  sources(): string[];
  text(file: string): string | undefined;
  /** Whether an editor has it, and so will soon ask about it again. This one is not recorded. */
  isOpen(file: string): boolean;
  isFile(path: string): boolean;
  isFolder(path: string): boolean;
  realPath(path: string): string;
  /** The one name under which a file is known, whichever links lead to it. */
  listedName(path: string): string;
  /** Where a file really is, if a link in the project leads to it. */
  linkTarget(path: string): string | undefined;
  /** Every `package.json` of the workspace, outside `node_modules`. */
  manifests(): string[];
  /** The ORM package that a package is, or is a fork of. Its code is never followed, even where it is at hand. */
  ormPackage(name: string): string | undefined;
  /** Whether a package is an ORM, even one that is not read. */
  isOrm(name: string): boolean;
  /** What the config file says that a decorator, by its written name, stands for. */
  decoratorMeaning(file: string, name: string): { module: string; name: string } | undefined;
}
