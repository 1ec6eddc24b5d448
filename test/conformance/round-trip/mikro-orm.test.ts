import { expect, test } from "vitest";
import { fixtureSql } from "../../support/generation";
import { serverMissing } from "../../support/servers";
import { faultless } from "./judge";
import { mikroOrmRoundTrip } from "./mikro-orm-judge";
import { randomSchema } from "./random-schema";

const tablesOf = (list) => list.map(({ table }) => table).sort();

/** What MikroORM cannot say, such as a collation in version 6, is rightly hinted at. */
const withoutHints = (faults) => ({ ...faults, findings: faults.findings.filter((line) => !/^\S+ hint /.test(line)) });

test("awkward shapes on SQLite", async () => {
  const sql = fixtureSql("awkward") + fixtureSql("kennel");
  for (const { printed, faults } of await mikroOrmRoundTrip("sqlite", sql, ["6", "7-es"])) {
    expect(withoutHints(faults)).toEqual(faultless);
    expect(tablesOf(printed.unsynchronized)).toEqual(expect.arrayContaining(["berths", "cabins", "samples", "ships"]));
    expect(printed.texts["Dog.ts"] + printed.texts["Toy.ts"]).not.toContain("skipTables");
    expect(printed.texts["Berth.ts"]).toContain(
      "// List this table in schemaGenerator.skipTables: it has no primary key",
    );
  }
});

test.skipIf(serverMissing("postgres"))("awkward shapes on PostgreSQL", async () => {
  const own = `
    CREATE TABLE lamp (id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY, code text NOT NULL UNIQUE,
      tone text NOT NULL CHECK (tone IN ('warm', 'cold')), fitting varchar(4) CONSTRAINT known CHECK (fitting IN ('E14', 'E27')),
      watts integer CHECK (watts > 0), twice integer GENERATED ALWAYS AS (watts * 2) STORED, lit tstzrange, tags jsonb,
      EXCLUDE USING gist (lit WITH &&));
    CREATE INDEX lamp_tags ON lamp USING gin (tags);
    CREATE UNIQUE INDEX one_bright ON lamp (tone) WHERE watts > 99;
    CREATE TABLE bulb (id serial PRIMARY KEY, lamp_code text REFERENCES lamp (code) DEFERRABLE INITIALLY DEFERRED);
    CREATE TABLE lamp_halls (lamp_id integer NOT NULL, hall_id integer NOT NULL, PRIMARY KEY (lamp_id, hall_id),
      CONSTRAINT lamp_halls_lamp_id_foreign FOREIGN KEY (lamp_id) REFERENCES lamp ON DELETE CASCADE ON UPDATE CASCADE,
      CONSTRAINT lamp_halls_hall_id_foreign FOREIGN KEY (hall_id) REFERENCES hall ON DELETE CASCADE ON UPDATE CASCADE);
    CREATE FUNCTION keep() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
    CREATE TRIGGER keep BEFORE UPDATE ON lamp FOR EACH ROW EXECUTE FUNCTION keep();`;
  const sql = fixtureSql("awkward", "postgres") + fixtureSql("shapes", "postgres") + own;
  const results = await mikroOrmRoundTrip("postgres", sql, ["6", "7"]);
  for (const { faults, printed } of results) {
    expect.soft(faults).toEqual(faultless);
    expect(tablesOf(printed.skipped)).toEqual(["../escape", "raw_log"]);
    expect(tablesOf(printed.unsynchronized)).toEqual(["3d_models", "bookmark", "usher"]);
  }
  expect(results.map(({ printed }) => printed.settings.map(({ name }) => name))).toEqual([
    ["skipTables"],
    ["skipTables", "skipViews", "ignoreTriggers", "ignoreRoutines"],
  ]);
  const { texts } = results[1].printed;
  const expected = {
    AuthAccount: /nativeEnumName: "status",\s+default: AuthStatus.Active[^]*status!: Opt<AuthStatus>;/,
    Flight: /id!: bigint;[^]*fare!: Opt<string>;[^]*origin!: Rel<Airport>;/,
    Folder: /^(?![^]*import \{ Folder)[^]*parent!: Rel<Folder> \| null;[^]*children = new Collection<Folder>\(this\);/,
    Enrolment: /\[PrimaryKeyProp\]\?: \["pupil", "course"\];/,
    Pupil: /pivotEntity: \(\) => Wish/,
    Lamp: /tone!: "warm" \| "cold";[^]*@ManyToMany\(\(\) => Hall\)/,
    Bulb: /targetKey: "code"/,
    Fare: /^(?![^]*Primary)[^]*expression: 'select \* from "fares"'/,
  };
  for (const [name, pattern] of Object.entries(expected)) expect(texts[`${name}.ts`]).toMatch(pattern);
  expect(texts["LampHall.ts"]).toBeUndefined();
});

const cases = [
  ["sqlite", ["7"]],
  ["postgres", ["7-es"]],
  ["mariadb", ["6", "7"]],
].filter(([kind]) => kind === "sqlite" || !serverMissing(kind));

test.each(cases)("a random schema on %s", async (kind, styles) => {
  for (const { schema, printed, faults } of await mikroOrmRoundTrip(kind, randomSchema(kind, 1), styles)) {
    expect(withoutHints(faults)).toEqual(faultless);
    // An empty diff must not come from leaving the tables out of it.
    expect(printed.unsynchronized.length + printed.skipped.length).toBeLessThan(schema.tables.length / 3);
  }
});
