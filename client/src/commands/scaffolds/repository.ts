import { Uri } from "vscode";
import type { Server } from "../../server";
import type { EntityNode } from "../../views/entities";
import { pickEntity } from "../entity-pick";
import { applyScaffold } from "./apply";

/** `clicked` is the folder of the Explorer that the repository is to go in, or a node of the Entities view. */
export async function generateRepository(server: Server, clicked?: Uri | Partial<EntityNode>): Promise<void> {
  const [folder, given] = clicked instanceof Uri ? [clicked.toString()] : [undefined, clicked?.entity];
  // A click on a folder says nothing of the file that happens to be open.
  const entity =
    given ?? (await pickEntity(server, "Generate Repository and Test", { atCursor: folder === undefined }));
  if (!entity) return;
  const plan = await server.request("entityLens/planRepository", { entity, folder });
  await applyScaffold(server, plan, `the repository and test of ${entity.name}`, "beaker");
}
