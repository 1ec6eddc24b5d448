/** An engine of its own for one generation, so that files can be tried out while the editor's goes on checking. */
import { existsSync } from "node:fs";
import { posix } from "node:path";
import { parse } from "jsonc-parser";
import { Graph } from "../../incremental/graph";
import type { TextEdit } from "../../model/change";
import { isWithin } from "../../model/paths";
import { foldersUpFrom } from "../../source/packages";
import type { SavedConnection } from "../api";
import { revised, type Revisions } from "../files/drafts";
import type { Engine } from "../engine";
import { createFiles, type Files } from "../files/files";
import { createProject } from "../project";
import { createRuleContexts } from "../rule-contexts";
import { createUnits } from "../units/units";

/** What the editor has that the disk does not. */
export interface Surroundings {
  folders: string[];
  documents: ReadonlyMap<string, string>;
  saved: SavedConnection[];
}

export interface Scratch extends Engine {
  /** Gives a file a whole new text. */
  write(file: string, text: string): void;
  edit(edits: TextEdit[]): void;
  /** Those of the files that were not written whole, against the text that they began with. */
  edits(): TextEdit[];
  /** The text that each file had before it was written or edited. */
  originals: Map<string, string>;
  /** Whether a file is the project's own, and parses. */
  isEditable(file: string): boolean;
}

/** It opens no database. A folder outside the workspace is read with the project around it. */
export function openScratch(folder: string, around?: Surroundings): Scratch {
  const graph = new Graph();
  const files = createFiles(graph, []);
  const roots = around?.folders.some((each) => isWithin(each, folder))
    ? around.folders
    : [projectAround(folder, files)];
  // The folder is a root of its own, since a scan passes over one that git ignores or that is called `out`.
  files.folders.set([...new Set([...roots, folder])]);
  for (const [file, text] of around?.documents ?? []) files.setDocument(file, text);
  const project = createProject(graph, files);
  const units = createUnits(graph, project, graph.variable(around?.saved ?? []));
  const written = new Set<string>();
  const originals = new Map<string, string>();
  let revisions: Revisions = new Map();
  function setText(file: string, text: string): void {
    const before = files.text(file);
    if (before !== undefined && !written.has(file) && !originals.has(file)) originals.set(file, before);
    files.setPlanned(file, text);
  }
  return {
    graph,
    files,
    project,
    units,
    contextOf: createRuleContexts(graph, units, () => undefined),
    write(file, text) {
      setText(file, text);
      written.add(file);
    },
    edit(edits) {
      revisions = revised(revisions, edits, files);
      for (const { at } of edits) setText(at.file, revisions.get(at.file)!.text);
    },
    originals,
    isEditable: (file) => files.all().includes(file) && !project.source.firstSyntaxFault(file),
    edits: () => [...revisions].flatMap(([file, revision]) => (written.has(file) ? [] : revision.edits())),
  };
}

/** The nearest package or, since its data source may be in another, the monorepo around that. */
function projectAround(folder: string, files: Files): string {
  const above = foldersUpFrom(folder);
  const top = above.findIndex((each) => existsSync(posix.join(each, ".git")));
  const packages = (top < 0 ? above : above.slice(0, top + 1)).flatMap((root) => {
    const manifest = files.currentText(posix.join(root, "package.json"));
    if (manifest === undefined) return [];
    const { workspaces } = Object(parse(manifest)) as { workspaces?: unknown };
    return [{ root, isMonorepo: workspaces !== undefined || existsSync(posix.join(root, "pnpm-workspace.yaml")) }];
  });
  return (packages.find(({ isMonorepo }) => isMonorepo) ?? packages[0])?.root ?? folder;
}
