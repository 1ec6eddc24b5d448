import type { Feature, Services } from "../feature";

export function startRows(_services: Services): Feature<"entityLens.openData"> {
  return { commands: { "entityLens.openData": () => undefined }, dispose: () => undefined };
}
