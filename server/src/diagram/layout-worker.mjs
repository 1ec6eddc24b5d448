// The thread that runs ELK, which can take seconds. layout-thread.ts has the shapes of its messages.
import { parentPort } from "node:worker_threads";
import Elk from "elkjs/lib/elk.bundled.js";

const elk = new Elk();

parentPort.on("message", async (graph) => {
  const { width, height, children, edges } = await elk.layout(graph);
  parentPort.postMessage({
    width: Math.ceil(width),
    height: Math.ceil(height),
    boxes: children.map(({ x, y, width, height }) => ({ x, y, width, height })),
    lines: edges.map(({ sections: [{ startPoint, bendPoints = [], endPoint }] }) => [
      startPoint,
      ...bendPoints,
      endPoint,
    ]),
  });
});
