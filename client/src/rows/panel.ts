import {
  CancellationTokenSource,
  commands,
  Uri,
  ViewColumn,
  window,
  type CancellationToken,
  type WebviewPanel,
} from "vscode";
import type { ConnectionInfo, RowSet, RowSource } from "../../../server/src/protocol";
import type { Services } from "../feature";
import type { Server } from "../server";
import { showPage } from "../webviews/page";
import type { Place, RowsApi, RowsEvent } from "./api";
import { exportRows } from "./export";

export function connectionOf({ connections }: Server, source: RowSource): ConnectionInfo | undefined {
  return connections.find(({ id, units }) =>
    "entity" in source ? units.includes(source.entity.unit) : id === source.connection,
  );
}

export function createRowsPanel({ context, server }: Services, source: RowSource): WebviewPanel {
  const title = "entity" in source ? source.entity.name : source.table.name;
  // A hidden page is kept alive, and with it what was typed.
  const panel = window.createWebviewPanel("entityLens.rows", title, ViewColumn.Active, {
    retainContextWhenHidden: true,
  });
  panel.iconPath = Uri.joinPath(context.extensionUri, "media", "icon.png");
  const lanes = new Map<string, CancellationTokenSource>();
  const setOf = ({ path, filter }: Place): RowSet => ({ source, path, filter });

  function cancel(lane: string): void {
    lanes.get(lane)?.cancel();
    lanes.delete(lane);
  }

  function tokenFor(lane: string): CancellationToken {
    cancel(lane);
    return lanes.set(lane, new CancellationTokenSource()).get(lane)!.token;
  }

  const page = showPage<RowsApi, RowsEvent>(context, panel.webview, "rows", {
    rows: ({ place, lane, ...request }) =>
      server.request("entityLens/rows", { ...request, set: setOf(place) }, tokenFor(lane)),
    count: ({ place, lane }) => server.request("entityLens/countRows", { set: setOf(place) }, tokenFor(lane)),
    choices: ({ place, lane, ...request }) =>
      server.request("entityLens/rowChoices", { ...request, set: setOf(place) }, tokenFor(lane)),
    cancel,
    plan: ({ place, change }) => server.request("entityLens/planRowChange", { set: setOf(place), change }),
    apply: (plan) => server.request("entityLens/applyRowChange", { plan }),
    export: ({ place, ...request }) => exportRows(server, setOf(place), request),
    allowWriting: async (connection) => void (await commands.executeCommand("entityLens.allowWriting", { connection })),
    setEdited: (edited) => void (panel.title = edited ? `● ${title}` : title),
  });

  function connectionState(): string {
    const { id, state, writable } = connectionOf(server, source) ?? {};
    return JSON.stringify([id, state, writable]);
  }

  let known = connectionState();
  const watching = server.onDidChange(() => {
    const now = connectionState();
    if (now !== known) page.send("connection-changed");
    known = now;
  });
  panel.onDidDispose(() => {
    [...lanes.keys()].forEach(cancel);
    watching.dispose();
    page.dispose();
  });
  return panel;
}
