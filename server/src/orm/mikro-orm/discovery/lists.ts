/** The entities and the migrations that a configuration names. */
import { posix } from "node:path";
import type { ObjectValue } from "../../../model/facts";
import { ifKnown } from "../../../model/unknown";
import { asOptions, option, present, textOf } from "../../../model/values";
import type { Source } from "../../../source/source";
import { joinLists, readEntityList, sourceGlobs } from "../../discovery/entity-lists";
import type { EntityList } from "../../orm";

function baseOf({ entries }: ObjectValue, cwd: string): string {
  const base = ifKnown(textOf(entries.get("baseDir"))) ?? ".";
  return /^(\w:)?\//.test(base) ? base : posix.join(cwd, base);
}

export function entitiesOf(source: Source, options: ObjectValue, file: string, cwd: string): EntityList {
  const read = (key: string): EntityList => readEntityList(source, option(options, key), file, baseOf(options, cwd));
  const compiled = read("entities");
  const list = options.entries.has("entitiesTs") ? joinLists([compiled, read("entitiesTs")]) : compiled;
  // A pattern may be a folder.
  const globs = list.globs.flatMap((glob) =>
    /\.([cm]?[jt]s|\{.*\})$/.test(glob) ? [glob] : [glob, posix.join(glob, "**")],
  );
  return { ...list, globs };
}

/** Undefined where the configuration leaves them in the default folder. */
export function migrationsOf(source: Source, options: ObjectValue, file: string, cwd: string): EntityList | undefined {
  const { entries } = asOptions(options.entries.get("migrations"), options.at);
  const folder = ifKnown(textOf(present(entries.get("pathTs")) ?? entries.get("path")));
  const globs = folder === undefined ? [] : sourceGlobs(source, `${folder}/*.ts`, file, baseOf(options, cwd));
  const given = present(entries.get("migrationsList"));
  if (!given) return folder === undefined ? undefined : { listed: [], globs, complete: true };
  const { listed, complete } = readEntityList(source, given, file, cwd);
  // Beside a list, the folder only says where new files go.
  return { listed, globs: complete ? [] : globs, complete };
}
