import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { loadServerClass } from "../support/client-without-editor";
import { tempProject } from "../support/project";
import { soon } from "../support/soon";

const Server = loadServerClass();

/** Answers with the number of its start, and dies while it is initialized for as many starts as it is told to. */
const script = `
const fs = require("node:fs");
const start = Number(fs.readFileSync(__dirname + "/starts", "utf8")) + 1;
fs.writeFileSync(__dirname + "/starts", String(start));
process.on("message", ({ id, method, params }) => {
  if (method === "exit" || (method === "initialize" && start <= params.initializationOptions.failedStarts)) process.exit();
  if (id !== undefined && method !== "slow") process.send({ jsonrpc: "2.0", id, result: { capabilities: {}, start, pid: process.pid } });
});`;

async function startServer(failedStarts = 0) {
  const dir = tempProject({ "server.cjs": script, starts: "0" });
  const server = new Server(`${dir}/server.cjs`, () => ({ failedStarts }));
  onTestFinished(() => server.stop());
  await server.restart();
  const ask = (method = "quick") => server.request(method, {}).catch((error) => ({ error: error.message }));
  return { server, ask, starts: () => Number(readFileSync(`${dir}/starts`, "utf8")) };
}

test("a crash with messages in flight fails them, and the server comes back once", async () => {
  const { server, ask, starts } = await startServer();
  const unanswered = ask("slow");
  process.kill((await ask()).pid, "SIGKILL");
  // The thread is held while the server dies, so the client writes before it has heard of that.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
  const unsent = Array.from({ length: 10 }, () => ask("slow"));
  for (const answer of await Promise.all([unanswered, ...unsent])) expect(answer).toHaveProperty("error");
  await soon(ask).toMatchObject({ start: 2 });
  expect([server.state, starts()]).toEqual(["running", 2]);
});

test("a server that crashes as it starts comes back too", async () => {
  const { server, ask, starts } = await startServer(1);
  await soon(ask).toMatchObject({ start: 2 });
  expect([server.state, starts()]).toEqual(["running", 2]);
});

test("a server that keeps crashing is given up, until the user restarts it", async () => {
  const { server, ask, starts } = await startServer(5);
  await soon(() => [server.state, starts()]).toEqual(["stopped", 5]);
  expect(await ask()).toEqual({ error: expect.stringContaining("Restart Server") });
  await server.restart();
  expect(await ask()).toMatchObject({ start: 6 });
});
