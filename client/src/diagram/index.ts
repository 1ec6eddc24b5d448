import type { Feature, Services } from "../feature";

export function startDiagram(_services: Services): Feature<"entityLens.showDiagram"> {
  return { commands: { "entityLens.showDiagram": () => undefined }, dispose: () => undefined };
}
