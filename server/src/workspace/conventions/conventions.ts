import { posix } from "node:path";
import { parse } from "jsonc-parser";
import { defaultConventions, type CodeStyle, type Conventions } from "../../model/conventions";
import { isSourceFile, isTestFile, isWithin } from "../../model/paths";
import { foldersUpFrom } from "../../source/packages";
import { biomeIn } from "./biome";
import { editorConfigFor } from "./editorconfig";
import { fileNamingFrom } from "./file-naming";
import { habitsIn } from "./habits";
import { prettierIn } from "./prettier";
import { fieldsOf, layered, type StyleSettings, type TextOf } from "./settings";
import type { Engine } from "../engine";

/** Of each kind, entities and other sources. */
const FILES_SAMPLED = 20;

/** What new files in a folder should look like. The folder need not exist. */
export function conventionsIn(folder: string, engine: Engine): Conventions {
  const { files, project } = engine;
  const root = project.rootOf(posix.join(folder, "file"));
  const { entityFiles, soleEntityFiles, otherFiles } = neighboursOf(folder, root, engine);
  const dataSources = project.inventories.flatMap((inventory) => inventory.dataSources());
  const fileNaming = fileNamingFrom({
    entityFiles: soleEntityFiles,
    otherFiles,
    globs: dataSources.filter(({ at }) => isWithin(root, at.file)).flatMap(({ entities }) => entities.globs),
    usesNest: "@nestjs/typeorm" in (project.source.packages.around(folder)?.dependencies ?? {}),
  });
  const { namesExtensions, ...habits } = habitsIn(
    [entityFiles, otherFiles].map((group) => group.map((file) => files.text(file) ?? "")),
  );
  const file = posix.join(folder, `new${fileNaming.suffix}.ts`);
  // No watcher reports a change to a formatter's settings, so they are read past the cache.
  const style = styleOf(file, habits, files.currentText);
  return { style, fileNaming, importExtension: needsExtension(file, namesExtensions, engine) ? ".js" : "" };
}

function neighboursOf(
  folder: string,
  root: string,
  { files, project }: Engine,
): Record<"entityFiles" | "soleEntityFiles" | "otherFiles", string[]> {
  const entityCounts = new Map<string, number>();
  for (const { file } of project.inventories.flatMap((inventory) => inventory.entities()))
    entityCounts.set(file, (entityCounts.get(file) ?? 0) + 1);
  const around = foldersUpFrom(folder);
  const sources = files
    .all()
    .filter((file) => isSourceFile(file) && isWithin(root, file))
    .filter((file) => isWithin(folder, file) || !isTestFile(posix.relative(root, file)))
    .map((file) => ({ file, distance: around.findIndex((each) => isWithin(each, file)) }))
    .sort((a, b) => a.distance - b.distance);
  const entities = sources.filter(({ file }) => entityCounts.has(file));
  const entityFiles = entities.filter(({ distance }) => distance === entities[0]!.distance).map(({ file }) => file);
  const otherFiles = sources.map(({ file }) => file).filter((file) => !entityCounts.has(file));
  return {
    entityFiles: entityFiles.slice(0, FILES_SAMPLED),
    soleEntityFiles: entityFiles.filter((file) => entityCounts.get(file) === 1),
    otherFiles: otherFiles.slice(0, FILES_SAMPLED),
  };
}

function styleOf(file: string, habits: StyleSettings, textOf: TextOf): CodeStyle {
  const formatter = foldersUpFrom(posix.dirname(file))
    .map((folder) => prettierIn(folder, file, textOf) ?? biomeIn(folder, file, textOf))
    .find(Boolean);
  const editorConfig = formatter?.readsEditorConfig === false ? {} : editorConfigFor(file, textOf);
  const { tabs, indentWidth, ...rest } = layered(
    habits,
    formatter?.defaults ?? {},
    editorConfig,
    formatter?.settings ?? {},
  );
  const { style } = defaultConventions;
  return { ...style, ...rest, indent: tabs ? "\t" : indentWidth ? " ".repeat(indentWidth) : style.indent };
}

function needsExtension(file: string, habit: boolean | undefined, { files, project }: Engine): boolean {
  const root = project.source.packages.around(posix.dirname(file))?.root;
  const manifest = root === undefined ? undefined : files.currentText(posix.join(root, "package.json"));
  const isModule = fieldsOf(parse(manifest ?? "")).type === "module";
  const { resolvesAs } = project.source.settingsOf(file);
  if (isModule && resolvesAs === "node") return true;
  return habit ?? (isModule && resolvesAs !== "bundler");
}
