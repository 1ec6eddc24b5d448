// The thread that runs ELK, which can take seconds. layout-thread.ts has the shapes of its messages.
import { parentPort } from "node:worker_threads";
import Elk from "elkjs/lib/elk.bundled.js";

const elk = new Elk();

parentPort.on("message", async (graph) => parentPort.postMessage(await elk.layout(graph)));
