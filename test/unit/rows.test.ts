import { describe, expect, test } from "vitest";
import { rowWriter } from "../../client/src/webviews/row-formats";
import { rowsOn } from "../support/rows";
import { databaseKinds, isMissing } from "../support/sql-databases";

const BIG = "9007199254740993";
const DECIMAL = "12345678901234567890.0123456780";
const JSON_TEXT = `{"n": ${BIG}}`;
const MOMENT = "2026-03-29 02:30:00.123456";
const ODD = `o'd "t" <b>?$1`;
const odd = `"${ODD.replaceAll('"', '""')}"`;

const types = {
  // SQLite has no exact decimals but text.
  sqlite: { bytes: "blob", decimal: "text", moment: "datetime", float: "real", value: "x'00ff27'" },
  postgres: { bytes: "bytea", decimal: "numeric(30, 10)", moment: "timestamp", float: "real", value: "'\\x00ff27'" },
  mariadb: { bytes: "blob", decimal: "decimal(30, 10)", moment: "datetime(6)", float: "float", value: "x'00ff27'" },
};

function samples(kind) {
  const { bytes, decimal, moment, float, value } = types[kind];
  return `CREATE TABLE ${odd} (id bigint PRIMARY KEY, ${odd} text, bytes ${bytes}, amount ${decimal}, doc json,
      moment ${moment}, ratio ${float});
    INSERT INTO ${odd} VALUES (${BIG}, '=1+2', ${value}, '${DECIMAL}', '${JSON_TEXT}', '${MOMENT}', 0.1),
      (9007199254740992, '', NULL, NULL, NULL, NULL, NULL);`;
}

const numbers = Array.from({ length: 250 }, (_, at) => at + 1);
const ITEMS = `CREATE TABLE item (id int PRIMARY KEY, name varchar(20), rest int);
  INSERT INTO item VALUES ${numbers.map((n) => `(${n}, 'Item ${n}', ${n % 50 ? n % 3 : "NULL"})`).join()};
  UPDATE item SET name = '100% _!' WHERE id = 7;
  CREATE TABLE heap AS SELECT rest, name FROM item;
  CREATE VIEW names AS SELECT name FROM item;`;

async function exported({ rows }, set, format, order = [], meanwhile = async () => {}) {
  const { id, columns } = await rows.startExport(set, order);
  const writer = rowWriter(format, columns);
  let text = writer.start;
  for (let batch; (batch = await rows.readExport(id)).length > 0; await meanwhile()) text += writer.rows(batch);
  await rows.endExport(id);
  return text + writer.end;
}

describe.for(databaseKinds)("the rows of a table on %s", (kind) => {
  const it = test.skipIf(isMissing(kind));

  it("are shown, found, exported and saved exactly", async () => {
    const opened = await rowsOn(kind, { sql: samples(kind) });
    const { table, list, column, page, read, save } = opened;
    const full = {
      id: BIG,
      [ODD]: "=1+2",
      bytes: "0x00ff27",
      amount: DECIMAL,
      doc: JSON_TEXT,
      moment: MOMENT,
      ratio: "0.1",
    };
    const empty = {
      id: "9007199254740992",
      [ODD]: "",
      bytes: null,
      amount: null,
      doc: null,
      moment: null,
      ratio: null,
    };
    expect(await list(table(ODD))).toEqual([empty, full]);
    for (const [name, value] of Object.entries(full)) {
      const where = (value) => table(ODD, { conditions: [{ column: name, operator: "=", value }] });
      expect(await column(where(value), "id", { order: [{ column: name }] }), name).toEqual([BIG]);
      if (name === "amount") expect(await list(where(DECIMAL.replace(/0$/, "1")))).toEqual([]);
    }

    expect((await exported(opened, table(ODD), "csv")).split("\r\n")).toEqual([
      `\uFEFFid,"o'd ""t"" <b>?$1",bytes,amount,doc,moment,ratio`,
      `9007199254740992,"",,,,,`,
      `${BIG},'=1+2,0x00ff27,${DECIMAL},"{""n"": ${BIG}}",${MOMENT},0.1`,
      "",
    ]);
    const json = await exported(opened, table(ODD), "json");
    expect(JSON.parse(json)[1]).toMatchObject({ [ODD]: "=1+2", bytes: { hex: "00ff27" }, moment: MOMENT });
    for (const digits of [`"id": ${BIG}`, DECIMAL, `"doc": ${JSON_TEXT}`]) expect(json).toContain(digits);

    // Each old value must compare equal to itself, or the save would be taken for a conflict.
    const long = `'); DROP TABLE x; -- \\ 🐕${"é".repeat(2000)}`;
    const values = { [ODD]: long, bytes: { hex: "0xAB CD" }, amount: DECIMAL.replace(/0$/, "9") };
    expect(await save(table(ODD), "update", await read(table(ODD), { id: BIG }), values)).toMatchObject({
      saved: true,
    });
    expect(await list(table(ODD), { whole: true })).toEqual([empty, { ...full, ...values, bytes: "0xabcd" }]);
    expect((await page(table(ODD))).rows[1][1]).toEqual({ start: [...long].slice(0, 1001).join("") });
  });

  it("are sorted, filtered, paged and exported by the database", async () => {
    const opened = await rowsOn(kind, { sql: ITEMS });
    const { table, column, page, rows, plan, run } = opened;
    const ids = async (filter, request) => (await column(table("item", filter), "id", request)).map(Number);
    const where = (column, operator, value) => ({ conditions: [{ column, operator, value }] });
    const count = (filter) => rows.count(table("item", filter));

    expect(await ids({}, { offset: 100, limit: 3 })).toEqual([101, 102, 103]);
    expect(await ids({}, { fromEnd: true, offset: 1, limit: 3 })).toEqual([247, 248, 249]);
    expect([(await page(table("item"))).more, (await page(table("item"), { offset: 150 })).more]).toEqual([
      true,
      false,
    ]);
    const order = [{ column: "rest", descending: true }];
    expect(await ids(where("rest", "not-null"), { order, limit: 2 })).toEqual([248, 245]);
    for (const name of ["item", "heap"]) {
      const pages = await Promise.all([0, 100, 200].map((offset) => column(table(name), "name", { order, offset })));
      expect(new Set(pages.flat()).size).toBe(250);
      expect(await column(table(name), "name", { order, fromEnd: true, limit: 50 })).toEqual(pages[2]);
    }

    expect(await ids(where("id", ">=", "249"))).toEqual([249, 250]);
    expect(await ids(where("rest", "null"))).toEqual([50, 100, 150, 200, 250]);
    for (const sign of "%_!") expect(await ids(where("name", "contains", sign))).toEqual([7]);
    expect(await ids({ search: "ITEM 25" })).toEqual([25, 125, 225, 250]);
    expect(await count(where("name", "starts-with", "item 24"))).toBe(11);
    expect((await count(where("rest", "=", "1"))) + (await count(where("rest", "!=", "1")))).toBe(250);
    expect(await count(where("name", "=", "' OR 1 = 1 --"))).toBe(0);
    await expect(count(where("id", "=", "1 OR 1"))).rejects.toThrow("id: Enter a whole number.");
    await expect(ids({}, { order: [{ column: "id; --" }] })).rejects.toThrow("item has no column named id; --.");
    await expect(rows.count(table("item"), AbortSignal.abort())).rejects.toThrow();

    const all = async (name, ...rest) => JSON.parse(await exported(opened, table(name), "json", ...rest));
    expect((await all("item", [{ column: "id", descending: true }])).map(({ id }) => id)).toEqual(numbers.toReversed());
    expect(new Set((await all("heap", order)).map(({ name }) => name)).size).toBe(250);
    if (kind === "sqlite") await run("PRAGMA journal_mode = WAL");
    expect(await all("item", [], () => run("DELETE FROM item WHERE id > 5"))).toHaveLength(250);

    expect(await rows.count(table("names"))).toBe(5);
    expect(() => plan(table("names"), "create", undefined, {})).toThrow("names is a view.");
    expect(() => plan(table("heap"), "delete", [])).toThrow("heap has no key that identifies a row.");
  });

  it("follow foreign keys, of two columns too, and are written only when that is allowed", async () => {
    const { workspace, connection, table, page, column, rows, read, plan, create } = await rowsOn(kind, {
      sql: `CREATE TABLE shelf (room int, slot int, name varchar(20), PRIMARY KEY (room, slot));
        CREATE TABLE book (id int PRIMARY KEY, title varchar(20), room int, slot int,
          FOREIGN KEY (room, slot) REFERENCES shelf (room, slot));
        CREATE TABLE sequel (earlier int, later int, PRIMARY KEY (earlier, later),
          FOREIGN KEY (earlier) REFERENCES book (id), FOREIGN KEY (later) REFERENCES book (id));
        INSERT INTO shelf VALUES (1, 2, 'Poems'), (2, 1, 'Maps');
        INSERT INTO book VALUES (1, 'Odes', 1, 2), (2, 'Atlas', 2, 1), (3, 'Lost', NULL, NULL);
        INSERT INTO sequel VALUES (1, 2);`,
    });
    const { layout, names } = await page(table("book"));
    expect(names).toMatchObject([{ names: ["Poems", "Maps", null] }]);
    const along = (label, id) => {
      const relation = layout.relations.find((each) => each.label === label).id;
      return { ...table("book"), path: [{ from: { match: [["id", id]] }, relation }] };
    };
    expect(await column(along("room, slot", "2"), "name")).toEqual(["Maps"]);
    expect(await column(along("book (later) via sequel", "1"), "title")).toEqual(["Atlas"]);
    expect(await column(along("book (earlier) via sequel", "1"), "title")).toEqual([]);
    await expect(create(table("book"), { id: "4", room: "9", slot: "9" })).rejects.toThrow(/foreign key/i);

    const original = await read(table("book"), { id: "3" });
    const { id } = plan(table("book"), "delete", original);
    workspace.setWritable([]);
    await expect(rows.apply(id)).rejects.toThrow("is read-only");
    expect(() => plan(table("book"), "delete", original)).toThrow("is read-only");
    workspace.setWritable([connection]);
    await expect(rows.apply(id)).rejects.toThrow("out of date");
    expect(await rows.count(table("book"))).toBe(3);
    workspace.setTrusted(false);
    await expect(page(table("book"))).rejects.toThrow(/trust/i);
  });
});

test("SQLite's values keep their class, whatever their column", async () => {
  const { table, page, read, save } = await rowsOn("sqlite", {
    sql: "CREATE TABLE bag (id PRIMARY KEY, held); INSERT INTO bag VALUES (1, 2), ('1', '2'), (x'01', 2.0);",
  });
  await save(table("bag"), "update", await read(table("bag"), { id: "1" }), { held: "3" });
  await save(table("bag"), "update", await read(table("bag"), { id: { number: "1" } }), { held: "4" });
  expect((await page(table("bag"))).rows).toEqual([
    [{ number: "1" }, { number: "4" }],
    ["1", "3"],
    [{ hex: "01" }, { number: "2.0" }],
  ]);
});

/** A type, what is typed, and what is shown where that differs. */
const rarerTypes = {
  postgres: [
    ["text[]", '{a,"b c",NULL}'],
    ["interval", "1 day 02:00:00"],
    ["jsonb", '{"a": 1.10}'],
    ["point", "(1,2)"],
    ["bit(3)", "101"],
    ["numeric", "NaN"],
    ["date", "infinity"],
    ["boolean", "true"],
  ],
  mariadb: [
    ["set('a', 'b')", "a,b"],
    ["bigint unsigned", "18446744073709551615"],
    ["time", "-838:59:59"],
    ["year", "2026"],
    ["bit(8)", "05", "0x05"],
    ["binary(2)", "00ff", "0x00ff"],
  ],
};

describe.for(Object.entries(rarerTypes))("on %s", ([kind, cases]) => {
  test.skipIf(isMissing(kind))("rarer types are kept, and of two saves at once one is reported", async () => {
    const columns = cases.map(([type], at) => `c${at} ${type}`);
    const { table, page, list, read, save, create } = await rowsOn(kind, {
      sql: `CREATE TABLE rare (id int PRIMARY KEY, n int, ${columns.join()})`,
    });
    const { fields } = (await page(table("rare"))).layout;
    const typed = cases.map(([, text], at) => [`c${at}`, fields[at + 2].kind === "binary" ? { hex: text } : text]);
    await create(table("rare"), { id: "1", ...Object.fromEntries(typed) });
    for (const [at, [type, value, shown = value]] of cases.entries()) {
      const column = `c${at}`;
      const found = await list(table("rare", { conditions: [{ column, operator: "=", value }] }), {
        order: [{ column }],
      });
      expect(found, type).toMatchObject([{ [column]: shown }]);
    }
    const original = await read(table("rare"), { id: "1" });
    const outcomes = await Promise.all(["0", "1"].map((n) => save(table("rare"), "update", original, { n })));
    expect(outcomes.map(({ saved }) => saved).sort()).toEqual([false, true]);
    expect(await list(table("rare"))).toMatchObject([{ n: String(outcomes.findIndex(({ saved }) => saved)) }]);
  });
});
