/** The disk with the editor's unsaved text over it. It is the only input of the analysis besides databases. */
import { lstatSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import type { Graph, Variable } from "../../incremental/graph";
import { isSourceFile, isWithin } from "../../model/paths";
import { foldersUpFrom } from "../../source/packages";
import { decode, firstGuess, isUtf32 } from "./decode";
import { allNames, isLinked, listedName, realPath, type Links } from "./links";
import { isScanned, kindOf, scan, statsOf } from "./scan";

const largestFile = 8 * 1024 * 1024;
const tooLarge: Content = { failure: `it is larger than ${largestFile / 1024 / 1024} MB` };

interface Content {
  text?: string;
  failure?: string;
  guessedAt?: number;
}

export interface Files {
  folders: Variable<string[]>;
  /** Sorted, so that results do not depend on the order in which files came. */
  all(): string[];
  text(file: string): string | undefined;
  /** Past the cache, for a decision that must not rest on a missed change. A file that cannot be read is empty. */
  currentText(file: string): string | undefined;
  /** Why a file that exists has no text. */
  failure(file: string): string | undefined;
  /** Where the code of a file first depends on a guess at its encoding. */
  guessedAt(file: string): number | undefined;
  isFile(path: string): boolean;
  isFolder(path: string): boolean;
  /** Like `listedName`, but it also follows the links that no scan meets, as those in `node_modules`. */
  realPath(path: string): string;
  /** The one name under which a file is known, whichever links lead to it. */
  listedName(path: string): string;
  allNames(path: string): string[];
  /** Where a file really is, if a link in the project leads to it. */
  linkTarget(path: string): string | undefined;
  setDocument(file: string, text: string | undefined): void;
  /** Text to try out, which hides the file's own until it is set to undefined. */
  setDraft(file: string, text: string | undefined): void;
  /** Like `setDocument`, but the file and its folder count as part of the project before they exist. */
  setPlanned(file: string, text: string): void;
  documents: ReadonlyMap<string, string>;
  changed(paths: string[]): void;
  /** Those that a scan enters now, and those of other files that were read. */
  foldersToWatch(): string[];
}

export function createFiles(graph: Graph, roots: string[]): Files {
  const folders = graph.variable(roots);
  const documents = new Map<string, string>();
  const drafts = new Map<string, string>();
  const contents = graph.inputs((file) => {
    const text = drafts.get(file) ?? documents.get(file);
    return text === undefined ? read(file) : text.length > largestFile ? tooLarge : { text };
  });
  const planned = graph.variable<string[]>([]);
  const plannedFolders = new Set<string>();
  const kinds = graph.inputs((path) =>
    documents.has(path) ? "file" : plannedFolders.has(path) ? "folder" : kindOf(path),
  );
  const scans = graph.inputs(scan);
  const links = graph.derived<void, Links>(() => {
    const roots = folders.get().map((folder) => scans.get(folder).root);
    const inner = roots.flatMap((own) =>
      scans.get(own.path).links.map((link) => {
        const isInOther =
          !isWithin(own.target, link.target) && roots.some(({ target }) => isWithin(target, link.target));
        return isInOther && link.role === "listed" ? { ...link, role: "alias" as const } : link;
      }),
    );
    return { roots, inner };
  });
  function listing(): Set<string> {
    const known = links();
    const scanned = folders.get().flatMap((folder) => scans.get(folder).files);
    // One workspace folder may have a link into another.
    const named = scanned.map((file) => (isSourceFile(file) && isLinked(known, file) ? listedName(known, file) : file));
    return new Set([...named, ...planned.get()]);
  }
  const all = graph.derived<void, string[]>(() => [...listing()].sort());

  function changed(reported: string[]): void {
    const [listed, known] = [listing(), links()];
    const paths = reported.flatMap((path) => allNames(known, path));
    const isOrWasLink = (path: string): boolean => known.inner.some((link) => link.path === path) || isLink(path);
    // A path that the scan knows and that is still there was only written to.
    const moved = paths.filter((path) => !(listed.has(path) && kindOf(path) === "file") || isOrWasLink(path));
    for (const path of paths) contents.reload(path);
    if (moved.length === 0) return;
    const isAffected = affectedBy(moved);
    for (const inputs of [contents, kinds]) inputs.keys().filter(isAffected).forEach(inputs.reload);
    const listable = moved.filter(
      (path) =>
        !/\/node_modules(\/|$)/.test(path) &&
        (isScanned(path) || path.endsWith("/.gitignore") || kindOf(path) !== "file"),
    );
    for (const root of scans.keys()) {
      if (listable.some((path) => isWithin(root, path) || isWithin(path, root))) scans.reload(root);
    }
  }

  return {
    folders,
    all,
    text: (file) => contents.get(file).text,
    currentText: (file) => documents.get(file) ?? read(file).text ?? (kindOf(file) && ""),
    failure: (file) => contents.get(file).failure,
    guessedAt: (file) => contents.get(file).guessedAt,
    isFile: (path) => kinds.get(path) === "file",
    isFolder: (path) => kinds.get(path) === "folder",
    realPath: (path) => listedName(links(), realPath(path)),
    listedName: (path) => listedName(links(), path),
    allNames: (path) => allNames(links(), path),
    linkTarget: (path) => (isLinked(links(), path) ? realPath(path) : undefined),
    setDocument(file, text) {
      const isNew = !documents.has(file);
      if (text === undefined) documents.delete(file);
      else documents.set(file, text);
      // Opening and closing also catch up with the disk, for editors that do not report its changes.
      if (isNew || text === undefined) changed([file]);
      else contents.reload(file);
    },
    setDraft(file, text) {
      if (text === undefined) drafts.delete(file);
      else drafts.set(file, text);
      contents.reload(file);
    },
    setPlanned(file, text) {
      if (!documents.has(file) && !kindOf(file)) planned.set([...planned.get(), file]);
      documents.set(file, text);
      const above = foldersUpFrom(posix.dirname(file));
      for (const folder of above) plannedFolders.add(folder);
      for (const path of [file, ...above]) kinds.reload(path);
      contents.reload(file);
    },
    documents,
    changed,
    foldersToWatch() {
      const read = contents.keys().filter((file) => !file.includes("/node_modules/") && contents.get(file).text);
      const found = new Set(read.map((file) => posix.dirname(file)));
      for (const now of folders.get().map(scan)) {
        for (const folder of now.folders) found.add(folder);
        // A write to a linked file shows only in the folder that holds it.
        for (const { target } of now.links) if (kindOf(target) === "file") found.add(posix.dirname(target));
      }
      return [...found];
    },
  };
}

/** A path comes or goes with everything below it, and may bring the folders above it along. */
function affectedBy(paths: string[]): (path: string) => boolean {
  const ancestry = (path: string): string[] => [...path.matchAll(/\/|$/g)].map(({ index }) => path.slice(0, index));
  const exact = new Set(paths);
  const above = new Set(paths.flatMap(ancestry));
  return (path) => above.has(path) || ancestry(path).some((folder) => exact.has(folder));
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}

function read(file: string): Content {
  const stats = statsOf(file);
  if (!stats?.isFile()) return {};
  if (stats.size > largestFile) return tooLarge;
  try {
    const bytes = readFileSync(file);
    if (isUtf32(bytes)) return { failure: "it is in UTF-32, and should be saved as UTF-8" };
    const text = decode(bytes);
    return { text, guessedAt: firstGuess(bytes, text) };
  } catch (error) {
    return { failure: (error as Error).message };
  }
}
