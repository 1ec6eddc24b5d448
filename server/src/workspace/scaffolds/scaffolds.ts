/** New entities, repositories and tests. Nothing is written here, and what cannot be planned throws a readable error. */
import { nounsFor } from "../../generate/scaffolds/nouns";
import { refKey, type DeclarationRef } from "../../model/facts";
import { normalizeSlashes } from "../../model/paths";
import type { ClassChoices, NewClass, ScaffoldPlan } from "../../model/scaffold";
import type { UnitInfo } from "../../model/unit";
import { conventionsIn } from "../conventions/conventions";
import type { Engine } from "../engine";
import { homesFor, homeWithId } from "./homes";
import { fileFor, planClass, problemWith } from "./new-class";
import { entityFolders } from "./places";
import { planRepository } from "./repository";

export interface ClassRequest {
  unit: string;
  folder: string;
  wanted: NewClass;
}

export interface UnitChoices extends ClassChoices {
  folders: { folder: string; entities: number }[];
  /** The entities that a relation can lead to, with names for a property that holds one or many of them. */
  targets: { id: string; name: string; one: string; many: string }[];
}

export interface ClassVerdict {
  problem?: string;
  /** The table that the class gets unless another is named. */
  table?: string;
  one: string;
  many: string;
}

export interface Scaffolds {
  /** The units that a new class in a folder may join, and those that it would be the first of. */
  unitsFor(folder?: string): (UnitInfo & { id: string })[];
  choices(unit: string): UnitChoices;
  /** For a class that may be unfinished. */
  check(request: ClassRequest): ClassVerdict;
  planClass(request: ClassRequest): ScaffoldPlan;
  planRepository(request: { unit: string; entity: DeclarationRef; folder?: string }): ScaffoldPlan;
}

export function createScaffolds(engine: Engine): Scaffolds {
  return {
    unitsFor: (folder) =>
      homesFor(folder && normalizeSlashes(folder), engine).map(({ id, unit }) => ({ id, ...unit.info })),
    choices(id) {
      const home = homeWithId(id, engine);
      const { unit } = home;
      const targets = unit
        .entityRefs()
        .filter((ref) => unit.classFact(ref) && engine.project.source.isExported(ref))
        .flatMap((ref) => unit.entity(ref) ?? [])
        .filter(({ kind }) => kind !== "view")
        .map(({ ref, name }) => ({ id: refKey(ref), name, ...nounsFor(name) }))
        .sort((a, b) => a.name.localeCompare(b.name));
      return { ...unit.scaffolder.choices(), folders: entityFolders(home), targets };
    },
    check({ unit, folder: given, wanted }) {
      const home = homeWithId(unit, engine);
      const folder = normalizeSlashes(given);
      const file = fileFor(wanted, folder, conventionsIn(folder, engine));
      const table = home.unit.scaffolder.defaultTable(wanted.name);
      return { problem: problemWith(wanted, file, home, engine), table, ...nounsFor(wanted.name) };
    },
    planClass: ({ unit, folder, wanted }) =>
      planClass(wanted, normalizeSlashes(folder), homeWithId(unit, engine), engine),
    planRepository: ({ unit, entity: { file, name }, folder }) =>
      planRepository(
        { file: normalizeSlashes(file), name },
        folder && normalizeSlashes(folder),
        homeWithId(unit, engine),
        engine,
      ),
  };
}
