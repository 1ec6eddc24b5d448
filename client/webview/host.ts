/** A page's way to the extension. */
import type { Calls, ToHost, ToPage } from "../src/webviews/messages";

declare function acquireVsCodeApi(): { postMessage(message: ToHost): void };

const editor = acquireVsCodeApi();
const pending = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
let lastId = 0;

window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  if (!("id" in data)) return;
  const call = pending.get(data.id);
  pending.delete(data.id);
  if (data.error === undefined) call?.resolve(data.result);
  else call?.reject(new Error(data.error));
});

export type Remote<Api extends Calls<Api>> = {
  [Name in keyof Api]: (...args: Parameters<Api[Name]>) => Promise<Awaited<ReturnType<Api[Name]>>>;
};

export function remote<Api extends Calls<Api>>(): Remote<Api> {
  const callOf = (call: string) => (argument: unknown) =>
    new Promise((resolve, reject) => {
      pending.set(++lastId, { resolve, reject });
      editor.postMessage({ id: lastId, call, argument });
    });
  return new Proxy({}, { get: (_, call: string) => callOf(call) }) as Remote<Api>;
}

/** Events that were sent before the first listener are delivered then. Returns the function that ends listening. */
export function onEvent<Event>(listener: (event: Event) => void): () => void {
  const receive = ({ data }: MessageEvent<ToPage>): void => {
    if ("event" in data) listener(data.event as Event);
  };
  window.addEventListener("message", receive);
  editor.postMessage({ ready: true });
  return () => window.removeEventListener("message", receive);
}
