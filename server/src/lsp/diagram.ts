import { createHash } from "node:crypto";
import type { DiagramChoices, DiagramRequests, Drawing, DrawnBox } from "../protocol";
import type { DiagramRequest } from "../workspace/diagram";
import { signalOf } from "./cancellation";
import type { Handlers } from "./handlers";
import { fileOf, uriOf } from "./uris";

export const diagramHandlers: Handlers<keyof DiagramRequests> = {
  async "entityLens/diagram"(project, choices, token) {
    // Asking for the units is what makes the project tell of their next change.
    project.units();
    const picture = await project.workspace.diagrams.draw(requestFor(choices), signalOf(token));
    if (!picture) return null;
    const boxes = picture.boxes.map(({ code, ...box }): DrawnBox => {
      const entity = code && { unit: code.unit, uri: uriOf(code.file), name: code.name };
      return { entity, property: code?.property, ...box };
    });
    const drawing: Drawing = { ...picture, boxes };
    const digest = createHash("sha1").update(JSON.stringify(drawing)).digest("base64");
    return digest === choices.known ? { digest } : { digest, drawing };
  },
  "entityLens/exportDiagram": async ({ workspace }, choices, token) => ({
    text: await workspace.diagrams.write(requestFor(choices), choices.format, signalOf(token)),
  }),
};

function requestFor({ around, ...choices }: DiagramChoices): DiagramRequest {
  if (!around || !("entity" in around)) return { around, ...choices };
  return { around: { entity: { file: fileOf(around.entity.uri), name: around.entity.name } }, ...choices };
}
