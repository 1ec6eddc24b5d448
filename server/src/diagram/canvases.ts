/** Keeps the last layout of each place that shows a diagram. */
import type { ElkNode } from "elkjs/lib/elk-api";
import type { Layout } from "./layout";
import type { LayoutThread } from "./layout-thread";

export interface Canvases {
  /** Undefined when it was aborted, or a different graph for the same canvas took its place. */
  layOut(canvas: string, graph: ElkNode, signal?: AbortSignal): Promise<Layout | undefined>;
  close(): Promise<void>;
}

interface Job {
  structure: string;
  widths: number[];
  layout: Promise<Layout>;
  controller: AbortController;
  waiting: number;
}

const MOST_CANVASES = 16;

export function createCanvases(thread: LayoutThread): Canvases {
  const jobs = new Map<string, Job>();

  function jobFor(canvas: string, graph: ElkNode): Job {
    // A box may stay wider than it needs to be, so that a shorter name moves nothing.
    const structure = JSON.stringify(graph, (key, value: unknown) => (key === "width" || key === "x" ? 0 : value));
    const widths = graph.children!.flatMap((group) => group.children!).map(({ width }) => width!);
    const last = jobs.get(canvas);
    const fits = last?.structure === structure && widths.every((width, place) => width <= last.widths[place]!);
    if (fits && !last.controller.signal.aborted) return last;
    last?.controller.abort();
    const controller = new AbortController();
    const job = { structure, widths, controller, layout: thread.layOut(graph, controller.signal), waiting: 0 };
    jobs.delete(canvas);
    jobs.set(canvas, job);
    for (const [name, { waiting }] of [...jobs].slice(0, -MOST_CANVASES)) if (waiting === 0) jobs.delete(name);
    return job;
  }

  return {
    async layOut(canvas, graph, signal) {
      if (signal?.aborted) return undefined;
      const job = jobFor(canvas, graph);
      const leave = (): void => {
        if (--job.waiting === 0) job.controller.abort();
      };
      job.waiting++;
      signal?.addEventListener("abort", leave);
      try {
        return await job.layout;
      } catch (error) {
        if (job.controller.signal.aborted) return undefined;
        job.controller.abort();
        throw error;
      } finally {
        signal?.removeEventListener("abort", leave);
        if (!signal?.aborted) job.waiting--;
      }
    },
    close() {
      for (const { controller } of jobs.values()) controller.abort();
      return thread.stop();
    },
  };
}
