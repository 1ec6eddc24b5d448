import { commands, Disposable, workspace } from "vscode";
import type { ConnectionInfo, EntityKey } from "../../../server/src/protocol";
import { pickEntity } from "../commands/entity-pick";
import type { Feature } from "../feature";
import type { Server } from "../server";
import { connectionHealth, withoutLinks } from "../wording";
import { connectionKey, connectionNode } from "./connection-node";
import { askForFilter } from "./filter-box";
import { describeFilter, type TableFilter } from "./table-filter";
import { goToEntity, tableOfEntity } from "./table-links";
import { TableList } from "./table-list";
import { createTree } from "./tree";

const NO_FILTER: TableFilter = { text: "" };
const MARKS_DELAY_MS = 400;

export function startDataSourcesView(
  server: Server,
): Feature<
  "entityLens.filterTables" | "entityLens.clearTableFilter" | "entityLens.goToEntity" | "entityLens.revealTable"
> {
  let filter = NO_FILTER;
  /** Of the connections that were expanded, until any connection changes. */
  const lists = new Map<string, Promise<TableList>>();
  const forgetLists = server.onDidChange(() => lists.clear());

  function listOf(connection: ConnectionInfo): Promise<TableList> {
    if (!lists.has(connection.id)) lists.set(connection.id, TableList.read(server, connection));
    return lists.get(connection.id)!;
  }

  const tree = createTree("entityLens.dataSources", {
    roots: () =>
      server.connections.map((connection, _, all) =>
        connectionNode(connection, all.length === 1, async () => (await listOf(connection)).roots(filter)),
      ),
    invalidated: server.onDidChange,
    delayMs: 0,
    message: () => withoutLinks([...new Set(server.connections.filter(isClosed).map(connectionHealth))].join(" ")),
    canSelectMany: true,
  });

  async function updateMarks(): Promise<void> {
    const changed = (await Promise.all([...lists.values()].map(async (list) => (await list).readMarks()))).flat();
    if (changed.length > 0) tree.redraw(filter.mark ? undefined : changed);
  }

  function setFilter(next: TableFilter): void {
    const description = describeFilter(next);
    if (description === describeFilter(filter)) return;
    filter = next;
    tree.view.description = description;
    void commands.executeCommand("setContext", "entityLens.tablesFiltered", description !== "");
    tree.redraw();
  }

  async function revealTable(given?: { entity?: EntityKey }): Promise<void> {
    const entity = given?.entity ?? (await pickEntity(server, "Reveal Table"));
    if (!entity) return;
    const { connection: id, table } = await tableOfEntity(server, entity);
    const connection = server.connections.find((each) => each.id === id);
    if (!connection) return;
    setFilter(NO_FILTER);
    await commands.executeCommand("entityLens.dataSources.focus");
    await tree.reveal([connectionKey(connection), ...(await listOf(connection)).pathTo(table)]);
  }

  const marks = tree.whileShown(server.onDidChangeUnits, MARKS_DELAY_MS, () =>
    updateMarks().catch((error: unknown) => server.log.warn("The tables could not be marked.", error)),
  );
  return {
    commands: {
      "entityLens.filterTables": () => askForFilter(filter, setFilter),
      "entityLens.clearTableFilter": () => setFilter(NO_FILTER),
      "entityLens.goToEntity": (clicked) => goToEntity(server, clicked),
      "entityLens.revealTable": revealTable,
    },
    dispose: () => Disposable.from(forgetLists, marks, tree).dispose(),
  };
}

/** One that only waits for consent has a row of its own to say so. */
function isClosed({ state }: ConnectionInfo): boolean {
  return state === "failed" || state === "stale" || (state === "offered" && !workspace.isTrusted);
}
