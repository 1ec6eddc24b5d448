import { posix } from "node:path";
import { parse } from "jsonc-parser";
import { stemOf } from "../../generate/scaffolds/nouns";
import { runnerOf, type Manifest } from "../../generate/scaffolds/runners";
import type { FileNaming } from "../../model/conventions";
import { fileNameOf } from "../../model/file-names";
import { isWithin } from "../../model/paths";
import type { ScaffoldPlan, TestRunner } from "../../model/scaffold";
import { foldersUpFrom } from "../../source/packages";
import { conventionsIn } from "../conventions/conventions";
import type { Engine } from "../engine";
import { chosenEntity, type EntityChoice } from "../entity-choice";
import { isMatched } from "../units/entity-patterns";
import type { Home } from "./homes";
import { patternsOf, whyTaken } from "./places";

function manifestsAround(folder: string, { files, project }: Engine): Manifest[] {
  return foldersUpFrom(folder).flatMap((root) => {
    const text = files.text(posix.join(root, "package.json"));
    if (text === undefined) return [];
    const script = (parse(text) as { scripts?: { test?: unknown } } | undefined)?.scripts?.test;
    const dependencies = Object.keys(project.source.packages.around(root)?.dependencies ?? {});
    return [{ script: typeof script === "string" ? script : "", dependencies }];
  });
}

function repositoryFile(stem: string, naming: FileNaming): string {
  if (naming.suffix.startsWith(".")) return fileNameOf(stem, { ...naming, suffix: ".repository" });
  return fileNameOf(`${stem}Repository`, { ...naming, suffix: "" });
}

/** The places for a test, the likeliest first: the runner finds it where, and by the name that, the others have. */
function testFiles(repository: string, root: string, runner: TestRunner, isNest: boolean, { files }: Engine): string[] {
  const tests = files.all().filter((file) => isWithin(root, file) && /\.(spec|test)\.ts$/.test(file));
  const specs = tests.filter((file) => file.endsWith(".spec.ts")).length;
  const isSpec = tests.length > 0 ? specs * 2 > tests.length : isNest;
  const name = posix.basename(repository).replace(/\.ts$/, isSpec ? ".spec.ts" : ".test.ts");
  const homes = tests.map((file) => /^\/(src\/)?(tests?|__tests__|spec)(?=\/)/.exec(file.slice(root.length))?.[0]);
  const isApart = tests.length > 0 ? homes.every(Boolean) : runner.module === "mocha";
  const apart = posix.join(root, homes.find(Boolean) ?? "test", name);
  return [...(isApart ? [apart] : []), posix.join(posix.dirname(repository), name), apart, `${root}/test/${name}`];
}

/** Without a folder the repository goes beside the entity. */
export function planRepository(
  choice: Omit<EntityChoice, "unit">,
  folder: string | undefined,
  home: Home,
  engine: Engine,
): ScaffoldPlan {
  const { unit, dataSources } = home;
  const { root } = unit.info;
  const entity = chosenEntity(unit, choice);
  if (!entity) throw new Error(`There is no entity ${choice.name}.`);
  const beside = posix.dirname(entity.ref.file);
  const conventions = conventionsIn(beside, engine);
  const manifests = manifestsAround(root, engine);
  const isNest = manifests.some(({ dependencies }) => dependencies.includes(unit.scaffolder.nestPackage));
  const runner = runnerOf(manifests);

  // The application imports every file that a pattern of entities finds, and must never import a test.
  const isSafe = (file: string): boolean => !isMatched(patternsOf(home), file);
  const stem = stemOf(entity.name);
  const folders = folder === undefined ? [beside, posix.join(beside, "../repositories")] : [folder];
  const places = folders.map((each) => posix.join(each, repositoryFile(stem, conventions.fileNaming)));
  const file = places.find((each) => isWithin(root, each) && isSafe(each)) ?? places[0]!;
  const testFile = testFiles(file, root, runner, isNest, engine).find(isSafe);
  if (!testFile) throw new Error("The data source's pattern of entities would load the test, wherever it went.");
  const taken = whyTaken(file, engine) ?? whyTaken(testFile, engine);
  if (taken) throw new Error(`${taken.replace(" in that folder", "")} Nothing was written.`);

  const name = `${stem}Repository`;
  const dataSource = dataSources.find(({ role }) => role === "application")?.name;
  const nest = isNest ? { dataSource } : undefined;
  const text = unit.scaffolder.repository({ entity, name, nest, file, conventions, textOf: engine.files.text });
  const textOf = (path: string): string | undefined => (path === file ? text : engine.files.text(path));
  const repository = { file, name };
  const test = unit.scaffolder.repositoryTest({ entity, repository, runner, file: testFile, conventions, textOf });
  return {
    created: [
      { path: file, text },
      { path: testFile, text: test.text },
    ],
    edits: [],
    notes: [...test.notes, ...(isNest ? [`Add ${name} to the providers of a module.`] : [])],
  };
}
