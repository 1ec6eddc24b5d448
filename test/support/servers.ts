/**
 * Throwaway PostgreSQL and MariaDB servers on loopback ports. Each starts when it is first asked for, and is shared
 * by a whole vitest run. Outside vitest it lasts as long as the script.
 */
import { randomBytes } from "node:crypto";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { execute } from "./servers/clients";
import { createHome, halt, launch, launchOnce, removeHome, serveFrom } from "./servers/processes";
import { admin, programs, type ServerKind } from "./servers/programs";

export type { ServerKind };

export const serverKinds: ServerKind[] = ["postgres", "mariadb"];

export interface Server {
  port: number;
  /** Holds its socket. */
  dir: string;
}

const reported = new Set<ServerKind>();

/** For `describe.skipIf(serverMissing(kind))`. It says what to install, and throws with CI=true. */
export function serverMissing(kind: ServerKind): boolean {
  const { installed, label, debianPackage } = programs[kind];
  if (installed()) return false;
  const advice = `${label} is not installed. On Debian: apt-get install ${debianPackage}`;
  if (process.env.CI === "true") throw new Error(advice);
  if (!reported.has(kind)) process.stderr.write(`Skipping tests: ${advice}\n`);
  reported.add(kind);
  return true;
}

let run: { home: string; owner: number } | undefined;

function currentRun() {
  if (process.env.ENTITY_LENS_TEST_SERVERS) return JSON.parse(process.env.ENTITY_LENS_TEST_SERVERS);
  if (!run) {
    run = { home: createHome(), owner: process.pid };
    process.on("exit", () => removeHome(run.home));
  }
  return run;
}

export async function sharedServer(kind: ServerKind): Promise<Server> {
  if (serverMissing(kind)) throw new Error(`${programs[kind].label} is not installed.`);
  const { home, owner } = currentRun();
  return { port: await launchOnce(kind, home, owner), dir: join(home, kind) };
}

/** A server with command-line options of its own, such as those for TLS. `halt` keeps its port and data. */
export async function privateServer(kind: ServerKind, options: string[]) {
  const home = createHome();
  const dir = join(home, kind);
  const stop = () => removeHome(home);
  mkdirSync(dir);
  try {
    const port = await launch(kind, dir, process.pid, options);
    return {
      port,
      dir,
      stop,
      halt: () => halt(kind, dir),
      resume: () => serveFrom(kind, dir, process.pid, port, options),
    };
  } catch (error) {
    stop();
    throw error;
  }
}

/** An empty database, reached as the server's administrator. */
export async function freshDatabase(kind: ServerKind, server?: Server) {
  const { port } = server ?? (await sharedServer(kind));
  const name = `test_${randomBytes(6).toString("hex")}`;
  await execute(kind, port, undefined, `CREATE DATABASE ${name}`);
  const { user: username, password } = admin;
  const dropping =
    kind === "postgres"
      ? `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`
      : `SET foreign_key_checks = 0; DROP DATABASE IF EXISTS ${name}`;
  return {
    name,
    url: `${kind}://${username}:${password}@127.0.0.1:${port}/${name}`,
    typeormOptions: { type: kind, host: "127.0.0.1", port, username, password, database: name },
    /** Any number of statements. Each call is a new session. */
    run: async (sql: string): Promise<void> => void (sql.trim() && (await execute(kind, port, name, sql))),
    /** The rows of one statement. */
    query: (sql: string) => execute(kind, port, name, sql),
    drop: async (): Promise<void> => void (await execute(kind, port, undefined, dropping)),
  };
}
