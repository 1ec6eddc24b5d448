import { CancellationTokenSource, Disposable, Uri, ViewColumn, window } from "vscode";
import type { DiagramChoices, Drawing } from "../../../server/src/protocol";
import type { Services } from "../feature";
import { startOf } from "../ranges";
import { showPage } from "../webviews/page";
import { exportDiagram } from "./export";
import type { DiagramApi, DiagramEvent, Scope } from "./messages";

export interface DiagramPanel extends Disposable {
  show(around: Scope["around"]): void;
}

/** A pause in typing, so that the half-typed states between are not drawn. */
const SETTLE_MS = 350;

export function openPanel({ context, server }: Services, of: DiagramChoices["of"], onClosed: () => void): DiagramPanel {
  const panel = window.createWebviewPanel("entityLens.diagram", "Diagram", ViewColumn.Active, {
    retainContextWhenHidden: true,
  });
  panel.iconPath = Uri.joinPath(context.extensionUri, "media", "icon.png");
  const choices = (): DiagramChoices => ({ of, canvas: JSON.stringify(of), ...scope });
  let scope: Scope = {};
  let shown: { digest: string; drawing: Drawing } | undefined;
  let pending: CancellationTokenSource | undefined;
  let timer: NodeJS.Timeout | undefined;
  let isOutdated = false;

  async function refresh(): Promise<void> {
    clearTimeout(timer);
    isOutdated = !panel.visible || server.state === "starting";
    if (isOutdated) return;
    const [earlier, own] = [pending, new CancellationTokenSource()];
    pending = own;
    // An earlier request is not cancelled yet: the server keeps its layout if this one has the same structure.
    own.token.onCancellationRequested(() => earlier?.cancel());
    try {
      const answer = await server.request("entityLens/diagram", { ...choices(), known: shown?.digest }, own.token);
      if (pending !== own) return;
      // An export took the canvas.
      if (!answer) return changed();
      const { digest, drawing } = answer;
      if (drawing) {
        shown = { digest, drawing };
        panel.title = `Diagram: ${drawing.title}`;
      }
      page.send({ scope, busy: false, drawing });
    } catch (error) {
      if (pending === own) page.send({ scope, busy: false, error: (error as Error).message });
    } finally {
      if (pending === own) pending = undefined;
    }
  }

  function changed(): void {
    clearTimeout(timer);
    isOutdated = true;
    if (panel.visible) timer = setTimeout(refresh, SETTLE_MS);
  }

  function stopWork(): void {
    clearTimeout(timer);
    isOutdated ||= pending !== undefined;
    pending?.cancel();
    pending = undefined;
  }

  function change(next: Scope): void {
    scope = next;
    page.send({ scope, busy: true });
    void refresh();
  }

  /** Beside the diagram, so that it stays in sight. The position is asked for now, since the drawing holds none. */
  async function goToCode({ box, property }: Parameters<DiagramApi["goToCode"]>[0]): Promise<void> {
    const { entity, property: own } = shown?.drawing.boxes.find(({ id }) => id === box) ?? {};
    if (!entity) return;
    const location = await server.request("entityLens/locate", { entity, property: property ?? own });
    const other = window.tabGroups.all.find(({ viewColumn }) => viewColumn !== panel.viewColumn);
    await window.showTextDocument(Uri.parse(location?.uri ?? entity.uri), {
      selection: location ? startOf(location.range) : undefined,
      viewColumn: other?.viewColumn ?? ViewColumn.Beside,
    });
  }

  const page = showPage<DiagramApi, DiagramEvent>(context, panel.webview, "diagram", {
    change,
    goToCode,
    export: () => exportDiagram(server, choices(), shown?.drawing.title ?? "diagram"),
  });
  const listeners = Disposable.from(
    page,
    server.onDidChangeUnits(changed),
    server.onDidChange(changed),
    panel.onDidChangeViewState(() => (panel.visible ? isOutdated && refresh() : stopWork())),
  );
  panel.onDidDispose(() => {
    stopWork();
    listeners.dispose();
    onClosed();
  });
  return {
    show(around) {
      panel.reveal();
      change({ around, depth: scope.depth });
    },
    dispose: () => panel.dispose(),
  };
}
