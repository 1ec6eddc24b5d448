/** Starts and stops the servers. All that processes share about one is in its folder. */
import { execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { execute } from "./clients";
import { programs, type ServerKind } from "./programs";

const ROOM_NEEDED = 2 * 2 ** 30;
const START_TIMEOUT_MS = 100_000;

/** A folder for the servers of one run, in memory where there is room. */
export function createHome(): string {
  const memory = fs.existsSync("/dev/shm") && fs.statfsSync("/dev/shm");
  const parent = memory && memory.bavail * memory.bsize > ROOM_NEEDED ? "/dev/shm" : tmpdir();
  const home = fs.mkdtempSync(join(parent, "entity-lens-servers-"));
  fs.chmodSync(home, 0o755);
  return home;
}

/** Stops each server that was started in the folder, by its process id, and removes the folder. */
export function removeHome(home: string): void {
  for (const name of fs.existsSync(home) ? fs.readdirSync(home) : []) {
    const record = join(home, name, "process.json");
    if (!fs.existsSync(record)) continue;
    const { pid, signal } = JSON.parse(fs.readFileSync(record, "utf8"));
    try {
      process.kill(pid, signal);
    } catch (error) {
      if (error.code !== "ESRCH") throw error;
    }
  }
  fs.rmSync(home, { recursive: true, force: true, maxRetries: 10 });
}

/** Neither server runs as root. */
export function accountFor(kind: ServerKind): { uid?: number; gid?: number } {
  if (process.getuid?.() !== 0) return {};
  const id = (flag) => Number(execFileSync("id", [flag, programs[kind].account], { encoding: "utf8" }));
  return { uid: id("-u"), gid: id("-g") };
}

export async function freePort(): Promise<number> {
  const listener = createServer().listen(0, "127.0.0.1");
  await once(listener, "listening");
  const { port } = listener.address();
  await new Promise((closed) => listener.close(closed));
  return port;
}

/** Stops the server when its owner has gone without doing so, as after Ctrl+C. */
const WATCHDOG = `
  while kill -0 "$1" && kill -0 "$2"; do sleep 1; done
  if [ -d "$4" ] && ! kill -0 "$1"; then kill -s "$3" "$2"; sleep 1; rm -rf "$4"; rmdir "$(dirname "$4")"; fi`;

/** Starts a server in an empty folder, for as long as the process `owner` lives, and gives its port. */
export async function launch(kind: ServerKind, dir: string, owner: number, options: string[] = []): Promise<number> {
  const { install } = programs[kind];
  const account = accountFor(kind);
  if (account.uid !== undefined) fs.chownSync(dir, account.uid, account.gid);
  const [installer, ...installOptions] = install(dir);
  await promisify(execFile)(installer, installOptions, { ...account, cwd: dir });
  return serveFrom(kind, dir, owner, await freePort(), options);
}

/** Stops the server that runs from a folder, and keeps its data for `serveFrom`. */
export async function halt(kind: ServerKind, dir: string): Promise<void> {
  const record = join(dir, "process.json");
  const { pid } = JSON.parse(fs.readFileSync(record, "utf8"));
  // Commits are not flushed, so any other stop may lose the last ones.
  process.kill(pid, programs[kind].cleanStopSignal);
  while (fs.existsSync(record)) await sleep(50);
}

export async function serveFrom(kind: ServerKind, dir: string, owner: number, port: number, options: string[]) {
  const { serve, stopSignal: signal, label } = programs[kind];
  const account = accountFor(kind);
  const [program, ...serveOptions] = serve(dir, port);
  const log = fs.openSync(join(dir, "log"), "w");
  const stdio = ["ignore", log, log];
  const server = spawn(program, [...serveOptions, ...options], { ...account, cwd: dir, detached: true, stdio });
  fs.closeSync(log);
  server.unref();
  fs.writeFileSync(join(dir, "process.json"), JSON.stringify({ pid: server.pid, signal }));
  server.on("exit", () => fs.rmSync(join(dir, "process.json"), { force: true }));
  const watched = [`${owner}`, `${server.pid}`, signal.slice("SIG".length), dir];
  spawn("sh", ["-c", WATCHDOG, "watchdog", ...watched], { detached: true, stdio: "ignore" }).unref();

  for (const deadline = Date.now() + START_TIMEOUT_MS; ; await sleep(100)) {
    try {
      await execute(kind, port, undefined, "SELECT 1");
      return port;
    } catch (cause) {
      if (server.exitCode === null && Date.now() < deadline) continue;
      throw new Error(`${label} did not start:\n${fs.readFileSync(join(dir, "log"), "utf8")}`, { cause });
    }
  }
}

/** The port of the run's one server of this kind. Whichever process makes its folder starts it; the rest wait. */
export async function launchOnce(kind: ServerKind, home: string, owner: number): Promise<number> {
  const dir = join(home, kind);
  const outcomeFile = join(dir, "outcome.json");
  if (claim(dir)) {
    const outcome = await launch(kind, dir, owner).then(
      (port) => ({ port }),
      (error) => ({ error: error.message }),
    );
    fs.writeFileSync(`${outcomeFile}.tmp`, JSON.stringify(outcome));
    fs.renameSync(`${outcomeFile}.tmp`, outcomeFile);
  }
  for (const deadline = Date.now() + 2 * START_TIMEOUT_MS; !fs.existsSync(outcomeFile); await sleep(100)) {
    if (Date.now() > deadline) throw new Error(`The process that was starting ${programs[kind].label} never finished.`);
  }
  const { port, error } = JSON.parse(fs.readFileSync(outcomeFile, "utf8"));
  if (error) throw new Error(error);
  return port;
}

function claim(dir: string): boolean {
  try {
    fs.mkdirSync(dir);
    return true;
  } catch (error) {
    if (error.code === "EEXIST") return false;
    throw error;
  }
}
