/** Where a unit's migrations are kept: by its data source's list, or else by the files that are there. */
import { posix } from "node:path";
import { isTestFile } from "../model/paths";
import type { DataSourceFact } from "../orm/orm";
import { isMatched, matcher } from "./units/entity-patterns";
import type { Project } from "./project";
import { memberOf } from "./units/plan";
import type { Unit } from "./units/units";

export interface MigrationHome {
  folder?: string;
  /** The migrations that exist, by name. */
  files: string[];
  /** Whether the data source would load a new file there. Undefined when there is no telling. */
  loads(file: string): boolean | undefined;
}

export function migrationHome(project: Project, unit: Unit, marker: string): MigrationHome {
  const { root, orm } = unit.settings.info;
  const isOwn = (file: string): boolean => project.rootOf(file) === root && !isTestFile(posix.relative(root, file));
  const inPackage = (project.inventories.find((it) => it.orm.id === orm)?.dataSources() ?? []).filter(({ at }) =>
    isOwn(at.file),
  );
  const sharesEntities = ({ entities }: DataSourceFact): boolean =>
    entities.listed.some(({ ref }) => memberOf([unit])(ref)) || unit.members.some(matcher(entities.globs));
  const listing = inPackage.filter(
    ({ migrations }) => migrations && migrations.globs.length + migrations.listed.length > 0,
  );
  const lists = (listing.some(sharesEntities) ? listing.filter(sharesEntities) : listing).map((it) => it.migrations!);

  const globs = lists.flatMap((list) => list.globs);
  const matches = (file: string): boolean => isMatched(globs, file);
  const all = project.source.filesContaining(marker).filter((file) => !file.endsWith(".d.ts"));
  const listed = [...lists.flatMap((list) => list.listed.map(({ ref }) => ref.file)), ...all.filter(matches)];
  const files = (listed.length > 0 || globs.length > 0 ? listed : all.filter(isOwn)).sort((a, b) =>
    posix.basename(a) < posix.basename(b) ? -1 : 1,
  );
  // A pattern into the build output is followed by those for its sources.
  const [first, second] = lists.find((list) => list.globs.length > 0)?.globs ?? [];
  const isBuilt = first !== undefined && /^(dist|build|out|lib)\//.test(posix.relative(root, first));
  const pattern = isBuilt ? (second ?? first) : first;
  const deciding = lists.length > 0 ? lists : inPackage.map(({ migrations }) => migrations);
  const isFullyKnown = deciding.length > 0 && deciding.every((list) => list?.complete);
  return {
    folder: files.length > 0 ? posix.dirname(files.at(-1)!) : pattern && folderOf(pattern, root),
    files,
    loads: (file) => matches(file) || (isFullyKnown ? false : undefined),
  };
}

/** The folders of a pattern that are plain names. */
function folderOf(pattern: string, root: string): string {
  const folders = posix.relative(root, pattern).split("/").slice(0, -1);
  return posix.join(root, ...folders.filter((name) => !/[*?{[(]/.test(name)));
}
