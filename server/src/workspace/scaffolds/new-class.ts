import { posix } from "node:path";
import { problemInClass } from "../../generate/scaffolds/class-problems";
import { stemOf } from "../../generate/scaffolds/nouns";
import type { Conventions } from "../../model/conventions";
import { fileNameOf } from "../../model/file-names";
import type { NewClass, ScaffoldPlan } from "../../model/scaffold";
import { textEditsFor } from "../../source/edits";
import { addExports } from "../../source/edits/exports";
import { conventionsIn } from "../conventions/conventions";
import type { Engine } from "../engine";
import type { Home } from "./homes";
import { whyTaken } from "./places";
import { registration } from "./registration";

function hasTable({ kind }: NewClass): boolean {
  return kind === "entity" || kind === "association";
}

export function fileFor({ kind, name }: NewClass, folder: string, { fileNaming }: Conventions): string {
  const suffix = kind === "embeddable" ? "" : fileNaming.suffix;
  // `dog.entity.ts`, rather than `dog-entity.entity.ts`.
  return posix.join(folder, fileNameOf(/entity/i.test(suffix) ? stemOf(name) : name, { ...fileNaming, suffix }));
}

/** Why the class, which may be unfinished, cannot be written. */
export function problemWith(wanted: NewClass, file: string, { unit }: Home, engine: Engine): string | undefined {
  const isTaken = unit.entityRefs().some((ref) => unit.entity(ref)?.name === wanted.name);
  return (
    problemInClass(wanted) ??
    (isTaken ? `There is already an entity named ${wanted.name}.` : undefined) ??
    whyTaken(file, engine) ??
    unit.scaffolder.objectionTo(wanted)
  );
}

function whyUnfinished({ kind, key, base, links }: NewClass, { unit }: Home): string | undefined {
  if (kind === "association") return links.length < 2 ? "An association links at least two entities." : undefined;
  if (kind !== "entity" || key !== undefined) return undefined;
  return unit.scaffolder.choices().bases.some(({ id, hasKey }) => id === base && hasKey)
    ? undefined
    : "An entity needs a key.";
}

export function planClass(given: NewClass, folder: string, home: Home, engine: Engine): ScaffoldPlan {
  const { files } = engine;
  const { scaffolder } = home.unit;
  const wanted = { ...given, table: given.table ?? scaffolder.defaultTable(given.name) };
  const conventions = conventionsIn(folder, engine);
  const file = fileFor(wanted, folder, conventions);
  const problem = problemWith(wanted, file, home, engine) ?? whyUnfinished(wanted, home);
  if (problem) throw new Error(problem);

  const { text, changes } = scaffolder.newClass(wanted, { file, conventions, textOf: files.text });
  const textOf = (path: string): string | undefined => (path === file ? text : files.text(path));
  const ref = { file, name: wanted.name };
  const listing = hasTable(wanted) ? registration(ref, home, engine.project.source, textOf) : undefined;
  const all = [...changes, ...(listing?.changes ?? [])];
  const edits = textEditsFor(all, textOf);
  if (all.length > 0 && edits.length === 0)
    throw new Error(`The files that must know of ${wanted.name} cannot be edited. Mend their syntax errors first.`);
  if (listing?.index) edits.push(...addExports(listing.index, [ref], conventions, textOf));
  return { created: [{ path: file, text }], edits, notes: listing?.notes ?? [] };
}
