import { describe, expect, test } from "vitest";
import { dialectById } from "../../server/src/db/dialects";
import { liveDatabase } from "../../server/src/diff/live";
import { emptyTable } from "../../server/src/model/schema";
import { completeSql } from "../../server/src/sql/completion";
import { statementsToRun } from "../../server/src/sql/statements";

const all = (id, text) => statementsToRun(text, { start: 0, end: text.length }, dialectById(id).syntax);

describe("splitting", () => {
  test.for([
    ["sqlite", `SELECT 'a;''b', "c;", [d;], \`e;\` /* ; */ -- ;\n, 'f\\'`],
    [
      "sqlite",
      "CREATE TRIGGER t AFTER UPDATE OF begin ON a BEGIN SELECT CASE 1 WHEN 1 THEN new.end END; SELECT 2; END",
    ],
    ["sqlite", "BEGIN"],
    ["sqlite", "SELECT count( FROM half_typed"],
    ["postgres", `SELECT E'a\\';', 'b\\', $$;$$, $x$ $$; $x$, a$b$, $1 /* /* ; */ ; */ + 1`],
    [
      "postgres",
      "CREATE FUNCTION f(begin int) RETURNS int BEGIN ATOMIC SELECT CASE WHEN true THEN 1 END; SELECT 2; END",
    ],
    ["postgres", "CREATE RULE r AS ON INSERT TO a DO (SELECT 1; SELECT 2)"],
    ["mysql", "SELECT 'a\\';', \"b\\\";\", `c;` # ;\n, 1--1"],
    ["mysql", "/*!40101 SET NAMES utf8 */"],
    ["mysql", "CREATE DEFINER = `a`@`%` PROCEDURE p() l: BEGIN BEGIN END; IF 1 THEN BEGIN DO 1; END; END IF; END l"],
    [
      "mysql",
      "CREATE TRIGGER t BEFORE INSERT ON a FOR EACH ROW IF (1) THEN IF 2 THEN DO CASE WHEN 1 THEN IF(1, 2, 3) END; END IF; END IF",
    ],
    ["mysql", "CREATE TRIGGER t BEFORE INSERT ON a FOR EACH ROW SET NEW.begin = IF(1, 2, 3)"],
    ["mysql", "BEGIN NOT ATOMIC REPEAT DO 1; UNTIL 1 END REPEAT; END"],
  ])("%s keeps whole: %s", ([id, sql]) => {
    expect(all(id, `-- one\nSELECT 1;;${sql};\r\nSELECT 3 -- three`).map((each) => each.sql)).toEqual([
      "SELECT 1",
      sql,
      "SELECT 3",
    ]);
  });

  test("follows DELIMITER, also from before the selection", () => {
    const text = "DELIMITER $$\nCREATE PROCEDURE p() BEGIN DO 1; END$$\ndelimiter ;\nCALL p();";
    const wanted = ["CREATE PROCEDURE p() BEGIN DO 1; END", "CALL p()"];
    expect(all("mysql", text).map(({ sql }) => sql)).toEqual(wanted);
    const selection = { start: text.indexOf("CREATE"), end: text.length };
    expect(statementsToRun(text, selection, dialectById("mysql").syntax).map(({ sql }) => sql)).toEqual(wanted);
  });

  test.for([
    ["|a; b", "a"],
    ["a;|b", "a"],
    ["a; |b", "b"],
    ["a; -- note|\nb", "a"],
    ["a;\n|\nb", "a"],
    ["a;\n-- about| b\nb", "b"],
    ["a;\n| b", "b"],
    ["a;\nb\n\n|", "b"],
    ["-- nothing|", undefined],
  ])("the cursor in %j means %s", ([marked, wanted]) => {
    const start = marked.indexOf("|");
    expect(statementsToRun(marked.replace("|", ""), { start, end: start }, dialectById("sqlite").syntax)[0]?.sql).toBe(
      wanted,
    );
  });
});

describe("completion", () => {
  const table = (schema, name, columns) => ({
    ...emptyTable("table", name),
    schema,
    columns: columns.map((column) => ({ name: column, type: "text", nullable: true })),
  });
  const tables = [
    table("public", "dog", ["id", "ownerId", "order"]),
    table("public", "user", ["id", 'nick"name']),
    table("billing", "Invoice", ["total"]),
  ];
  const complete = (marked, id = "postgres", listed = tables) => {
    const live = liveDatabase({ defaultSchema: "public", tables: listed }, dialectById(id), "test");
    return completeSql(marked.replace("|", ""), marked.indexOf("|"), live);
  };
  const texts = (...args) => complete(...args).items.flatMap(({ kind, text }) => (kind === "keyword" ? [] : text));
  const dog = ["id", '"ownerId"', '"order"'];

  test.for([
    ["SELECT * FROM |", ["dog", '"user"', "public", "billing", 'billing."Invoice"']],
    ["SELECT * FROM dog, billing.|", ['"Invoice"']],
    ["SELECT * FROM dog d JOIN inv|", ['billing."Invoice"']],
    ["SELECT 1 FROM billing.x; SELECT D.| FROM DOG AS d; SELECT 2", dog],
    ['SELECT u."ni|" FROM "user" u', ['"nick""name"']],
    ['SELECT i| FROM dog d JOIN "user" ON true', ["d.id", '"user".id', '"ownerId"', '"nick""name"']],
    ['SELECT 1 FROM dog d WHERE EXISTS (SELECT | FROM billing."Invoice" i)', ["total", "i", "d"]],
    ['SELECT 1 FROM dog x UNION SELECT x.| FROM billing."Invoice" x', ["total"]],
    ["WITH c AS (SELECT d.*, count(*) AS n FROM dog d) SELECT c.| FROM c", [...dog, "n"]],
    ["WITH RECURSIVE c AS (SELECT * FROM c) SELECT c.| FROM c", []],
    ["SELECT s.| FROM (SELECT id FROM dog) s", ["id"]],
    ["SELECT extract(year FROM own|) FROM dog", ['"ownerId"']],
    ["INSERT INTO dog (id, |", dog],
    ["UPDATE dog SET own|", ['"ownerId"']],
    ["SELECT * FROM dog ORDER BY own|", ['"ownerId"']],
    ["SELECT * FROM dog |", []],
    ["SELECT 'd|' FROM dog", []],
  ])("%s", ([marked, wanted]) => expect(texts(marked)).toEqual(wanted));

  test("quotes as the database needs, and replaces both quotes", () => {
    expect(texts("SELECT dog.| FROM dog", "mysql")).toEqual(["id", "ownerId", "`order`"]);
    expect(complete('SELECT "ow|" FROM dog')).toMatchObject({ start: 7, end: 11 });
  });

  test("sends few of 5,000 tables, and finds any", () => {
    const many = Array.from({ length: 5000 }, (_, index) => table("public", `t_${index}`, ["id"]));
    expect(complete("SELECT * FROM |", "postgres", many)).toMatchObject({ incomplete: true, items: { length: 300 } });
    expect(texts("SELECT * FROM t_4999|", "postgres", many)).toEqual(["t_4999"]);
  });
});
