import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { masked } from "../../client/src/connections/masking";
import { tableMatcher } from "../../client/src/views/table-filter";
import { draftConnection, withSecrets } from "../../server/src/workspace/connections/urls";
import { openWorkspace, tempProject } from "../support/project";
import { freshDatabase, serverKinds, serverMissing } from "../support/servers";
import { runSql } from "../support/sqlite";

const draft = (given) => draftConnection(given, "/base");

describe("a typed URL", () => {
  test.each([
    ["postgresql://me:se%2Fcr@t@DB/app", "postgres://me@db:5432/app", { password: "se/cr@t" }],
    [' "mysql://me@db/app?Pass_Word=se%26cr+t" ', "mysql://me@db:3306/app", { password: "se&cr t" }],
    ["mariadb://me@[::1]:1/app?pwd=secret&token=secret#secret", "mariadb://me@[::1]:1/app", {}],
    ['mysql://me@db/app?ssl={"passphrase":"secret"}', "mysql://me@db:3306/app?sslmode=verify-full", {}],
    [
      "postgres://me@db/app?sslcert=me.pem&sslpassword=secret&ssl-ca=ca.pem&connect_timeout=3",
      "postgres://me@db:5432/app?connect_timeout=3&sslcert=%2Fbase%2Fme.pem&sslmode=verify-ca&sslrootcert=%2Fbase%2Fca.pem",
      { passphrase: "secret" },
    ],
    ["postgres://me@/app?host=/run/pg", "postgres://me@%2Frun%2Fpg:5432/app", {}],
    ["sqlite:data/a b?.db", "sqlite:/base/data/a b?.db", {}],
  ])("%s is stored without its secrets", (typed, url, secrets) => {
    const { secrets: found, ...rest } = draft(typed);
    expect([rest.url, found]).toEqual([url, secrets]);
    expect(draft(rest.fields)).toMatchObject(rest);
  });

  test("keeps any name and password exactly", () => {
    const text = fc.string({ minLength: 1, unit: fc.constantFrom(..."a:/?#@%&=+ \"'\\é2") });
    const property = fc.property(text, text, text, (user, database, password) => {
      const { url } = draft({ dialect: "postgres", host: "db", user, database });
      expect(draft(withSecrets(url, { password }))).toMatchObject({
        url,
        fields: { user, database },
        secrets: { password },
      });
    });
    fc.assert(property, { seed: 7 });
  });
});

test("the trace hides secrets", () => {
  const secret = 'a"\\ secret';
  const text = "url: 'postgres://me:secret@db/app?sslpassword=secret&x=1'";
  const params = { typed: secret, secrets: { id: { password: secret, passphrase: secret } }, text };
  for (const indent of [0, 4]) {
    expect(JSON.parse(masked(JSON.stringify(params, null, indent)))).toEqual({
      typed: "***",
      secrets: { id: { password: "***", passphrase: "***" } },
      text: "url: 'postgres://me:***@db/app?sslpassword=***&x=1'",
    });
  }
});

describe.each(serverKinds)("a password for %s", (kind) => {
  test.skipIf(serverMissing(kind))("is asked for when missing or refused, and then opens it", async () => {
    const database = await freshDatabase(kind);
    const { id, url, secrets } = draft(database.url);
    const workspace = await openWorkspace(tempProject());
    workspace.setSavedConnections([{ url, units: [] }]);
    const after = async (given) => {
      workspace.setSecrets({ [id]: given });
      await workspace.connect();
      return workspace.connections();
    };
    expect(await after({})).toMatchObject([{ id, state: "failed", needsPassword: true }]);
    expect(await workspace.testConnection({ url, secrets: { password: "no" } })).toMatchObject({ needsPassword: true });
    expect(await after(secrets)).toMatchObject([{ id, state: "connected", needsPassword: undefined }]);
    expect(await workspace.testConnection({ connection: id })).toEqual({ tables: 0 });
    await database.drop();
  });
});

test("tables are marked, follow edits, and a file can be disconnected", async () => {
  const pets = (name) => `import * as orm from "typeorm";
@orm.Entity("pets") @orm.TableInheritance({ column: { type: "text", name: "kind" } })
export class Pet {
  @orm.PrimaryColumn() id!: number;
  @orm.Column("text") ${name}!: string;
  @orm.ManyToMany(() => Pet) @orm.JoinTable({ name: "pals" }) pals!: Pet[];
}
@orm.ChildEntity() export class Cat extends Pet {}
@orm.Entity() export class Absent { @orm.PrimaryColumn() id!: number; }
new orm.DataSource({ type: "better-sqlite3", database: "pets.db", entities: [Pet, Cat, Absent] });`;
  const dir = tempProject({ "pets.ts": pets("name") });
  const workspace = await openWorkspace(dir);
  const [{ id, units }] = workspace.connections();
  runSql(`${dir}/pets.db`, `${workspace.ddl(units[0]).text}; DROP TABLE absent; CREATE TABLE spare (x)`);
  await workspace.refresh();
  const marks = () =>
    workspace
      .mappedTables(id)
      .map((it) => [
        it.table.name,
        it.entities
          .map(({ name }) => name)
          .sort()
          .join(),
        it.isLink,
        it.differences,
      ])
      .sort();
  expect(marks()).toEqual([
    ["pals", "Pet", true, 0],
    ["pets", "Cat,Pet", false, 0],
  ]);
  workspace.setDocument(`${dir}/pets.ts`, pets("nam"));
  expect(marks()).toEqual([
    ["pals", "Pet", true, 0],
    ["pets", "Cat,Pet", false, 1],
  ]);

  workspace.setWritable([id]);
  expect(workspace.connections()).toMatchObject([{ writable: true }]);
  workspace.setConsents({ [id]: false });
  await workspace.connect();
  expect(workspace.connections()).toMatchObject([{ state: "offered", consent: "refused", writable: false }]);
  expect(marks()).toEqual([]);
});

test.each([
  ["ORDER", "orders,order_lines"],
  ["pub", ""],
  ["billing.*", "order_lines"],
  ["user, o*lines", "order_lines,users"],
])("the filter %s finds %s", (text, expected) => {
  const tables = [
    ["public", "orders"],
    ["billing", "order_lines"],
    ["public", "users"],
  ];
  const fits = tableMatcher({ text });
  expect(tables.flatMap(([schema, name]) => (fits({ schema, name }) ? [name] : [])).join()).toBe(expected);
});
