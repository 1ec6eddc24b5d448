import type { ScaffoldPlan as Planned } from "../model/scaffold";
import type { ScaffoldPlan, ScaffoldRequests } from "../protocol";
import { fileEdits } from "./edits";
import type { Handlers } from "./handlers";
import type { Project } from "./project";
import { fileOf, uriOf } from "./uris";

function onDisk(uri: string): string {
  const path = fileOf(uri);
  if (path === undefined) throw new Error(`New code needs a place on disk, which ${uri} is not.`);
  return path.replace(/(?<=.)\/$/, "");
}

function planOf({ created, edits, notes }: Planned, { documents }: Project): ScaffoldPlan {
  return {
    created: created.map(({ path, text }) => ({ uri: uriOf(path), text })),
    files: fileEdits(edits, documents),
    notes,
  };
}

export const scaffoldHandlers: Handlers<keyof ScaffoldRequests> = {
  "entityLens/scaffoldUnits": ({ workspace }, { folder }) =>
    workspace.scaffolds
      .unitsFor(folder && onDisk(folder))
      .map(({ id, name, root, dialect }) => ({ id, name, root: uriOf(root), dialect })),
  "entityLens/scaffoldChoices": ({ workspace }, { unit }) => {
    const choices = workspace.scaffolds.choices(unit);
    return {
      ...choices,
      folders: choices.folders.map(({ folder, entities }) => ({ folder: uriOf(folder), entities })),
    };
  },
  "entityLens/checkNewClass": ({ workspace }, params) =>
    workspace.scaffolds.check({ ...params, folder: onDisk(params.folder) }),
  "entityLens/planNewClass": (project, params) =>
    planOf(project.workspace.scaffolds.planClass({ ...params, folder: onDisk(params.folder) }), project),
  "entityLens/planRepository": (project, { entity: { unit, uri, name }, folder }) => {
    const request = { unit, entity: { file: onDisk(uri), name }, folder: folder && onDisk(folder) };
    return planOf(project.workspace.scaffolds.planRepository(request), project);
  },
};
