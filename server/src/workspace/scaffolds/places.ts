/** Where new files go, and whether the data sources' patterns will find them there. */
import { posix } from "node:path";
import type { Engine } from "../engine";
import { isMatched } from "../units/entity-patterns";
import { entriesOf } from "../files/scan";
import type { Home } from "./homes";

export function patternsOf({ dataSources }: Home): string[] {
  return dataSources.flatMap(({ entities }) => entities.globs);
}

/** Names that differ only in case are one file on Windows and macOS. */
export function whyTaken(file: string, { files }: Engine): string | undefined {
  const name = posix.basename(file);
  const twin = entriesOf(posix.dirname(file)).find((entry) => entry.name.toLowerCase() === name.toLowerCase());
  return twin || files.currentText(file) !== undefined
    ? `${twin?.name ?? name} already exists in that folder.`
    : undefined;
}

/** Those that hold entities, the fullest first. Without any, one in which a pattern would find them. */
export function entityFolders(home: Home): { folder: string; entities: number }[] {
  const counts = new Map<string, number>();
  for (const { file } of home.unit.entityRefs())
    counts.set(posix.dirname(file), (counts.get(posix.dirname(file)) ?? 0) + 1);
  if (counts.size > 0)
    return [...counts].map(([folder, entities]) => ({ folder, entities })).sort((a, b) => b.entities - a.entities);
  const { root } = home.unit.info;
  const usual = `${root}/src/entities`;
  const patterns = patternsOf(home).map((glob) => posix.dirname(glob));
  const inSource = patterns.filter((folder) => !/^\/(dist|build|out|lib)(\/|$)/.test(folder.slice(root.length)));
  const isUsualFound =
    inSource.length === 0 ||
    isMatched(
      inSource.map((folder) => `${folder}/*`),
      `${usual}/file`,
    );
  const fixed = inSource[0]?.replace(/\/\*\*/g, "").replace(/\/[^/]*[*{].*$/, "");
  return [{ folder: isUsualFound ? usual : fixed!, entities: 0 }];
}
