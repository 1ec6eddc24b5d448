import { Disposable, EventEmitter, Uri, window, workspace } from "vscode";
import type { Params, UnitInfo } from "../../../server/src/protocol";
import type { Server } from "../server";
import type { UnitNode } from "../views/entities";
import { pickUnit, unitsWithEntities } from "./unit-pick";

const SCHEME = "entity-lens-ddl";
const TITLE = "Show DDL";
const REFRESH_DELAY_MS = 400;

export async function showDdl(server: Server, clicked?: Partial<UnitNode>): Promise<void> {
  const units = await unitsWithEntities(server);
  if (units.length === 0) throw new Error("There are no entities to show the DDL of.");
  const unit = units.find(({ id }) => id === clicked?.unit) ?? (await pickUnit(units, TITLE));
  const dialect = unit && (unit.dialect ?? (await pickDialect(server, unit)));
  if (!unit || !dialect) return;

  const params: Params<"entityLens/ddl"> = { unit: unit.id, dialect: unit.dialect ? undefined : dialect };
  const name = `${unit.name.replace(/[\\/]/g, "-")}${unit.dialect ? "" : `.${dialect}`}.sql`;
  const uri = Uri.from({ scheme: SCHEME, path: `/${name}`, query: JSON.stringify(params) });
  await window.showTextDocument(await workspace.openTextDocument(uri), { preview: false });
}

async function pickDialect(server: Server, { name }: UnitInfo): Promise<string | undefined> {
  const dialects = await server.request("entityLens/dialects", {});
  const placeHolder = `For which database? The project does not say for ${name}`;
  return (await window.showQuickPick(dialects, { title: TITLE, placeHolder }))?.id;
}

/** The documents are read-only, and follow the entities while they are open. */
export function provideDdlDocuments(server: Server): Disposable {
  const changed = new EventEmitter<Uri>();
  let timer: NodeJS.Timeout | undefined;
  const refresh = (): void => {
    timer = undefined;
    if (server.state !== "running") return;
    for (const { uri } of workspace.textDocuments) if (uri.scheme === SCHEME) changed.fire(uri);
  };
  return Disposable.from(
    changed,
    server.onDidChangeUnits(() => (timer ??= setTimeout(refresh, REFRESH_DELAY_MS))),
    { dispose: () => clearTimeout(timer) },
    workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: changed.event,
      async provideTextDocumentContent({ query }) {
        const params = JSON.parse(query) as Params<"entityLens/ddl">;
        // Asking for the units is also what makes the server tell of their next change.
        const units = await server.request("entityLens/units", {});
        const unit = units.find(({ id }) => id === params.unit);
        if (!unit) return "-- This unit is no longer in the project.\n";
        if (!unit.dialect && !params.dialect) return "-- The project no longer says which database this unit is for.\n";
        return (await server.request("entityLens/ddl", params)).text;
      },
    }),
  );
}
