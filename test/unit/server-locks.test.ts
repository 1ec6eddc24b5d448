import mysql from "mysql2/promise";
import pg from "pg";
import { expect, onTestFinished, test } from "vitest";
import { databaseWith } from "../support/live";
import { findingsOf, openWorkspace, tempProject } from "../support/project";
import { withImports } from "../support/entities";
import { serverKinds, serverMissing } from "../support/servers";

/** As a migration holds a table. Gives the function that lets go of it. */
async function lockDog(kind, url) {
  const client = kind === "postgres" ? new pg.Client(url) : await mysql.createConnection(url);
  onTestFinished(() => client.end());
  if (kind === "postgres") await client.connect();
  await client.query(kind === "postgres" ? "BEGIN; LOCK TABLE dog" : "LOCK TABLES dog WRITE");
  return () => client.query(kind === "postgres" ? "COMMIT" : "UNLOCK TABLES");
}

for (const kind of serverKinds) {
  test.skipIf(serverMissing(kind))(`a locked table on ${kind} changes no finding, and holds up nothing`, async () => {
    const database = await databaseWith(kind, "CREATE TABLE dog (id int PRIMARY KEY, legs int DEFAULT 4)");
    const dog = "@Entity() export class Dog { @PrimaryColumn() id!: number; @Column() age!: number; }";
    const options = { overrides: { url: `${database.url}?statement_timeout=1500` }, onDatabaseChange() {} };
    const workspace = await openWorkspace(tempProject({ "dog.ts": withImports(dog) }), options);
    const rules = async () => (await workspace.checkServers(), findingsOf(workspace).map(({ rule }) => rule));
    await expect.poll(rules, { timeout: 30_000 }).toContain("db-column-missing");
    const findings = findingsOf(workspace);

    const unlock = await lockDog(kind, database.url);
    await workspace.refresh();
    expect(findingsOf(workspace)).toEqual(findings);

    await unlock();
    await database.run("ALTER TABLE dog ADD age int NOT NULL");
    await expect.poll(rules, { timeout: 30_000 }).not.toContain("db-column-missing");
    expect(workspace.connections()).toMatchObject([{ state: "connected" }]);
  });
}
