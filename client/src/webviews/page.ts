import { randomBytes } from "node:crypto";
import { Uri, type Disposable, type ExtensionContext, type Webview } from "vscode";
import type { Calls, ToHost, ToPage } from "./messages";

export interface Page<Event> extends Disposable {
  /** Waits until the page listens. */
  send(event: Event): void;
}

/** Loads a page of `client/webview/`. It can reach nothing but its own two files, and the functions of `api`. */
export function showPage<Api extends Calls<Api>, Event = never>(
  { extensionUri }: ExtensionContext,
  webview: Webview,
  name: string,
  api: Api,
): Page<Event> {
  const folder = Uri.joinPath(extensionUri, "dist", "webview");
  const asset = (extension: string): Uri => webview.asWebviewUri(Uri.joinPath(folder, `${name}.${extension}`));
  const nonce = randomBytes(16).toString("hex");
  let waiting: ToPage[] | undefined = [];
  let disposed = false;
  const post = (message: ToPage): void => void (disposed || webview.postMessage(message));

  async function receive(message: ToHost): Promise<void> {
    if ("ready" in message) {
      waiting?.forEach(post);
      waiting = undefined;
      return;
    }
    const { id, call, argument } = message;
    try {
      if (!Object.hasOwn(api, call)) throw new Error(`There is no call named ${call}.`);
      post({ id, result: await api[call as keyof Api](argument as never) });
    } catch (error) {
      post({ id, error: error instanceof Error ? error.message : String(error) });
    }
  }

  const listener = webview.onDidReceiveMessage(receive);
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [folder] };
  webview.html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="stylesheet" href="${asset("css")}">
</head>
<body><div id="page"></div><script nonce="${nonce}" src="${asset("js")}"></script></body>
</html>`;
  return {
    send: (event) => void (waiting ? waiting.push({ event }) : post({ event })),
    dispose() {
      disposed = true;
      listener.dispose();
    },
  };
}
