import type { CancellationToken } from "vscode-languageserver/node";
import type { GenerationChoices, GenerationPlace, GenerationPlan, GenerationRequests } from "../protocol";
import type { GenerateRequest } from "../workspace/generation/generation";
import { briefSummaryOf } from "../workspace/generation/summary";
import { fileEdits } from "./edits";
import type { Handlers } from "./handlers";
import type { Project } from "./project";
import { fileOf, uriOf } from "./uris";

export const generationHandlers: Handlers<keyof GenerationRequests> = {
  "entityLens/tablesToGenerate": async ({ workspace }, place) => {
    // A table may have changed since the last check, which is often why this is asked for.
    await workspace.checkServers();
    return workspace.tablesToGenerate(requestFor(place));
  },
  "entityLens/associations": ({ workspace }, choices) => workspace.associations(requestFor(choices)),
  "entityLens/planEntities": planEntities,
};

function requestFor({ folder, ...rest }: GenerationPlace | GenerationChoices): GenerateRequest {
  const outDir = fileOf(folder);
  if (outDir === undefined) throw new Error(`Entities can only go into a folder on disk, which ${folder} is not.`);
  return { ...rest, outDir };
}

async function planEntities(
  project: Project,
  choices: GenerationChoices,
  token: CancellationToken,
): Promise<GenerationPlan> {
  const { workspace, documents } = project;
  const result = await workspace.generate(requestFor(choices), (message, fraction) => {
    if (token.isCancellationRequested) throw new Error("Cancelled.");
    project.notify("entityLens/generationProgress", { message, fraction });
  });
  const { files, edits, originals, counts, skipped, unsynchronized, missing, warnings, notes } = result;
  const moved = edits.find(({ at: { file } }) => workspace.textOf(file) !== originals.get(file))?.at.file;
  if (moved !== undefined) throw new Error(`${moved} was edited meanwhile. Run the command again.`);
  return {
    files: files.map(({ path, ...file }) => ({ uri: uriOf(path), ...file })),
    edits: fileEdits(edits, documents),
    summary: briefSummaryOf(counts),
    skipped,
    unsynchronized,
    missing,
    warnings,
    notes,
  };
}
