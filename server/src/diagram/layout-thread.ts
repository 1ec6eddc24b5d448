import { once } from "node:events";
import path from "node:path";
import { Worker } from "node:worker_threads";
import type { ElkNode } from "elkjs/lib/elk-api";
import { layoutOf, type Layout } from "./layout";

export interface LayoutThread {
  /** One at a time. Aborting ends the work at once. */
  layOut(graph: ElkNode, signal: AbortSignal): Promise<Layout>;
  stop(): Promise<void>;
}

const IDLE_MS = 120_000;

/** ELK is loaded by the first layout, and its memory is given back when none has been asked for in a while. */
export function createLayoutThread(): LayoutThread {
  let worker: Worker | undefined;
  let idleTimer: NodeJS.Timeout | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  async function run(graph: ElkNode, signal: AbortSignal): Promise<Layout> {
    signal.throwIfAborted();
    clearTimeout(idleTimer);
    // The build puts the worker beside the bundles, as it is beside this file. ELK recurses along chains of keys.
    worker ??= new Worker(path.join(__dirname, "layout-worker.mjs"), {
      execArgv: [],
      resourceLimits: { stackSizeMb: 32 },
    });
    worker.postMessage(graph);
    try {
      const [laidOut] = (await once(worker, "message", { signal })) as [ElkNode];
      idleTimer = setTimeout(stop, IDLE_MS).unref();
      return layoutOf(laidOut);
    } catch (error) {
      await stop();
      throw signal.aborted ? error : new Error(`The diagram could not be laid out: ${(error as Error).message}`);
    }
  }

  async function stop(): Promise<void> {
    clearTimeout(idleTimer);
    const stopping = worker;
    worker = undefined;
    // A failure that was already on its way has nobody left to tell.
    await stopping?.on("error", () => undefined).terminate();
  }

  return {
    layOut(graph, signal) {
      const layout = queue.then(() => run(graph, signal));
      queue = layout.catch(() => undefined);
      return layout;
    },
    stop,
  };
}
