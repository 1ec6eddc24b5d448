import { execFile } from "node:child_process";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { inspect } from "node:util";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { driver as mysqlDriver } from "../../server/src/db/mysql/driver";
import { withSession } from "../../server/src/db/network/session";
import { parseUrl } from "../../server/src/db/network/url";
import { driver as postgresDriver } from "../../server/src/db/postgres/driver";
import { databaseWith, newUser, openUrl, readLive } from "../support/live";
import { tempProject } from "../support/project";
import { serverKinds, serverMissing, sharedServer } from "../support/servers";
import { freePort } from "../support/servers/processes";

const drivers = { postgres: postgresDriver, mariadb: mysqlDriver };

async function listener(onConnection) {
  const sockets = [];
  const server = createServer((socket) => {
    sockets.push(socket.on("error", () => {}));
    onConnection(socket);
  });
  onTestFinished(() => {
    sockets.forEach((socket) => socket.destroy());
    server.close();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server.address().port;
}

function inSession(kind, url, work, signal = new AbortController().signal) {
  return withSession(drivers[kind], parseUrl(url, {}), signal, work);
}

const entities = {
  "src/entities.ts": `import { Column, Entity, PrimaryColumn } from "typeorm";
@Entity("dog") export class Dog { @PrimaryColumn() id!: number; @Column() nmae!: string; }
@Entity("cat") export class Cat { @Column() name!: string; }
`,
};

async function check(url) {
  const args = ["dist/cli.js", "check", tempProject(entities), "--format", "json", "--db", url];
  const { code, stdout, stderr } = await new Promise((done) =>
    execFile(process.execPath, args, (error, stdout, stderr) => done({ code: error?.code ?? 0, stdout, stderr })),
  );
  return { code, stderr, rules: JSON.parse(stdout).diagnostics.map(({ rule }) => rule) };
}

/** Reading gives one message, which does not hold the password. */
async function expectFailure(url, cause) {
  const error = await openUrl(url)
    .readSchema()
    .catch((error) => error);
  expect(error.message).toMatch(cause);
  expect(inspect(error, { depth: null, showHidden: true })).not.toContain("secret");
  return error.message;
}

/** For each stage at which a read can fail: the built CLI says the same, goes on with the mapping checks, and exits. */
async function expectCliFailure(url, cause) {
  const message = await expectFailure(url, cause);
  expect(await check(url)).toEqual({ code: 2, stderr: `error: ${message}\n`, rules: ["missing-primary-key"] });
}

describe.each(serverKinds)("%s without a server", (kind) => {
  const urlAt = (port) => `${kind}://ann:secret@127.0.0.1:${port}/shop`;

  test("refused", async () => expectCliFailure(urlAt(await freePort()), "the connection was refused"));

  test("silent", async () => {
    await expectCliFailure(`${urlAt(await listener(() => {}))}?connect_timeout=0.2`, "did not answer within 0.2 s");
  });

  test("hanging up", async () => {
    await expectFailure(urlAt(await listener((socket) => socket.resume().end())), "closed the connection");
  });

  test("another kind of server", async () => {
    const port = await listener((socket) => socket.resume().end("HTTP/1.1 400 Bad Request\r\n\r\n"));
    await expectFailure(urlAt(port), /is not PostgreSQL's|closed the connection/);
  });

  test("a socket that is not there", async () => {
    await expectFailure(`${kind}://ann:secret@/shop?host=${tempProject()}/none`, "the socket does not exist");
  });

  test.each(["aborting", "closing"])("%s ends a read and its connection", async (how) => {
    const accepted = [];
    const database = openUrl(
      `${urlAt(await listener((socket) => accepted.push(socket.resume())))}?connect_timeout=600`,
    );
    const controller = new AbortController();
    const read = database.readSchema(controller.signal).catch((error) => error.message);
    await expect.poll(() => accepted.length, { timeout: 30_000 }).toBe(1);
    await Promise.all([once(accepted[0], "close"), how === "aborting" ? controller.abort() : database.close()]);
    expect(await read).toContain("was cancelled");
  });
});

for (const kind of serverKinds) {
  describe.skipIf(serverMissing(kind))(kind, () => {
    const sleep = kind === "postgres" ? "SELECT pg_sleep(600)" : "SELECT SLEEP(600)";

    test("the built CLI checks against it", async () => {
      const { url } = await databaseWith(kind, "CREATE TABLE dog (id int PRIMARY KEY, name text)");
      const { code, stderr, rules } = await check(url);
      expect([code, stderr]).toEqual([1, ""]);
      expect(rules.sort()).toEqual(["db-column-missing", "db-table-missing", "missing-primary-key"]);
    });

    test("a wrong password", async () => {
      await expectCliFailure((await databaseWith(kind)).url.replace("@", "-not@"), "or the password was not accepted");
    });

    test("no password", async () => {
      vi.stubEnv("PGPASSWORD", "");
      await expectFailure((await databaseWith(kind)).url.replace(/:[\w-]+@/, "@"), /the URL has (none|no password)/);
    });

    test("time that this process spends busy is not held against the server", async () => {
      const { url } = await databaseWith(kind);
      const rows = await inSession(kind, `${url}?statement_timeout=1000`, (query) => {
        const answer = query("SELECT 1 AS one");
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2500);
        return answer;
      });
      expect(rows).toEqual([{ one: 1 }]);
    });

    test("a missing database", async () => expectFailure(`${(await databaseWith(kind)).url}_not`, "does not exist"));

    test("TLS that is required but not offered", async () => {
      await expectFailure(`${(await databaseWith(kind)).url}?sslmode=require`, "does not offer TLS");
    });

    test("a user who may not use the database", async () => {
      const database = await databaseWith(kind);
      if (kind === "postgres") await database.run(`REVOKE CONNECT ON DATABASE ${database.name} FROM PUBLIC`);
      await expectFailure((await newUser(database)).url, /permission denied|may not use it/);
    });

    test("an escaped password, and a socket", async () => {
      const database = await databaseWith(kind, "CREATE TABLE t (a int)");
      const user = await newUser(database, "p@ss/?#%:' é+");
      await database.run(`GRANT SELECT ON t TO ${user.name}`);
      const { dir } = await sharedServer(kind);
      const socket = kind === "postgres" ? `host=${dir}` : `socket=${dir}/mariadb.sock`;
      for (const url of [user.url, `${user.url}?${socket}`]) expect((await readLive(url)).table("t")).toBeDefined();
    });

    test("the session cannot write", async () => {
      const { url } = await databaseWith(kind, "CREATE TABLE t (a int)");
      for (const sql of ["INSERT INTO t VALUES (1)", "DROP TABLE t"]) {
        await expect(inSession(kind, url, (query) => query(sql))).rejects.toThrow(/read.only/i);
      }
    });

    test("the server ends a slow statement", async () => {
      const address = `${(await databaseWith(kind)).url}?statement_timeout=500`;
      const error = await inSession(kind, address, (query) => query(sleep)).catch((error) => error);
      expect(drivers[kind].explain(error, parseUrl(address, {}))).toContain("took more than 0.5 s");
    });

    test("a cancelled statement stops on the server", async () => {
      const database = await databaseWith(kind);
      const running =
        kind === "postgres"
          ? `SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND query = '${sleep}'`
          : `SELECT 1 FROM information_schema.PROCESSLIST WHERE DB = DATABASE() AND INFO = '${sleep}'`;
      const eventually = () => expect.poll(() => database.query(running), { timeout: 25_000 });
      const controller = new AbortController();
      const url = `${database.url}?statement_timeout=600000`;
      const session = inSession(kind, url, (query) => query(sleep), controller.signal).catch((error) => error.name);
      await eventually().toHaveLength(1);
      controller.abort();
      expect(await session).toBe("AbortError");
      await eventually().toHaveLength(0);
    });

    test.each([
      ["goes silent", () => {}, "took more than 0.5 s"],
      ["goes away", (client) => client.destroy(), "closed the connection"],
    ])("a server that %s in the middle of a read", async (_, fail, cause) => {
      const { url, typeormOptions } = await databaseWith(kind);
      const port = await listener((client) => {
        const server = connect(typeormOptions.port, "127.0.0.1").on("error", () => {});
        server.pipe(client);
        client.on("data", (data) => (/pg_class|information_schema\./.test(data) ? fail(client) : server.write(data)));
        client.on("close", () => server.destroy());
      });
      await expectCliFailure(`${url.replace(`:${typeormOptions.port}/`, `:${port}/`)}?statement_timeout=500`, cause);
    });

    test("the number of queries does not grow with the tables", async () => {
      const database = await databaseWith(kind, "CREATE TABLE t (id int PRIMARY KEY)");
      const countQueries = async () => {
        const sent = [];
        const counting = (query) => (sql) => (sent.push(sql), query(sql));
        const { tables } = await inSession(kind, database.url, (query) => drivers[kind].readCatalogue(counting(query)));
        return [tables.length, sent.length];
      };
      const [, queries] = await countQueries();
      await database.run(
        Array.from({ length: 20 }, (_, n) => `CREATE TABLE t${n} (a int REFERENCES t (id));`).join(""),
      );
      expect(await countQueries()).toEqual([21, queries]);
    });
  });
}
