import { expect, test } from "vitest";
import { fixtureSql } from "../../support/generation";
import { serverMissing } from "../../support/servers";
import { installedKinds } from "../../support/sql-databases";
import { faultless, roundTrip } from "./judge";
import { randomSchema } from "./random-schema";

const tablesOf = (list) => list.map(({ table }) => table).sort();

test("awkward shapes on SQLite", async () => {
  for (const { printed, faults } of await roundTrip("sqlite", fixtureSql("awkward") + fixtureSql("kennel"))) {
    expect(faults).toEqual(faultless);
    expect(tablesOf(printed.unsynchronized).join(" ")).toBe(
      "3d_charts DOGS Sailor berths harbours samples strays toys voyages",
    );
  }
});

test.skipIf(serverMissing("postgres"))("awkward shapes on PostgreSQL", async () => {
  const results = await roundTrip("postgres", fixtureSql("awkward", "postgres") + fixtureSql("shapes", "postgres"));
  for (const { faults } of results) expect(faults).toEqual(faultless);
  const { texts, skipped, unsynchronized } = results[0].printed;
  expect(tablesOf(skipped)).toEqual(["../escape", "raw_log"]);
  expect(tablesOf(unsynchronized)).toEqual(["bookmark", "draft", "square", "stamp"]);
  expect(Object.keys(texts)).not.toEqual(expect.arrayContaining([expect.stringMatching(/^(Wish|VisitRest)/)]));
  const expected = {
    AuthAccount:
      /enum AuthStatus \{\s+Active = "active",\s+_2fa = "2fa",\s+OnHold = "on-hold",[^]*default: AuthStatus.Active/,
    BillingAccount: /status!: BillingStatus;[^]*login!: Relation<AuthAccount>;/,
    Flight: /id!: string;[^]*fare!: string;[^]*origin!: Relation<Airport>;[^]*destination!: Relation<Airport>;/,
    Airport: /originFlights!: Flight\[\];[^]*destinationFlights!: Flight\[\];/,
    Folder: /^(?![^]*import \{ Folder)[^]*parent!: Folder \| null;[^]*children!: Folder\[\];/,
    Seat: /hall!: Relation<Hall>;[^]*row!: Relation<HallRow>;/,
    Pupil:
      /enrolments!: Enrolment\[\];[^]*locker!: Relation<Locker> \| null;[^]*votes!: Vote\[\];[^]*courses!: Course\[\];/,
    Fare: /^(?![^]*Primary)[^]*@ViewEntity/,
    Article: /default: \(\) => "nextval\('paper_id_seq'\)"/,
    Ticket: /@PrimaryGeneratedColumn\(\)[^]*@ForeignKey\(\(\) => Article/,
    Usher: /\/\*\* Shows people to their seats. \*\/[^]*@OneToOne/,
    Coat: /import \{ Size \}[^]*sizes!: Size\[\] \| null;/,
  };
  for (const [name, pattern] of Object.entries(expected)) expect(texts[`${name}.ts`]).toMatch(pattern);
});

test.each(installedKinds)("a random schema on %s", async (kind) => {
  for (const { schema, printed, faults } of await roundTrip(kind, randomSchema(kind, 1), { knowsVersion: true })) {
    const findings = faults.findings.filter((finding) => !/^\S+ hint /.test(finding));
    expect({ ...faults, findings }).toEqual(faultless);
    // An empty diff must not come from leaving the tables out of it.
    expect(printed.unsynchronized.length + printed.skipped.length).toBeLessThan(schema.tables.length / 3);
  }
});
