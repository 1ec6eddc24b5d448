import { expect, test } from "vitest";
import { namesIn, withNames } from "../../server/src/db/ddl-mentions";
import { mysql } from "../../server/src/db/mysql/dialect";
import { postgres } from "../../server/src/db/postgres/dialect";
import { compareSql, scopeOf } from "../../server/src/diff/expressions";

test.each([
  "a <> 'it''s' AND size <> 'x'",
  "a <> 'it\\'s' AND size <> 'x'",
  "a LIKE 'b' ESCAPE '\\' AND size <> 'x'",
  "a -- it's so\n AND size <> 'x'",
  "a # it's so\n AND size <> 'x'",
  "a /* it's\n so */ AND size <> 'x'",
  "a # size > 1--1",
  "a /*!80000 AND size */",
])("a name is found in %j", (sql) => expect(namesIn(sql)).toContain("size"));

test("a string or a comment names nothing", () => {
  expect([...namesIn("'size' /* size */ -- size")]).toEqual([]);
});

test.each([
  [postgres, `size(Size):: size /* it's */ + "size" <> 'size'`, `size("old"):: size /* it's */ + "old" <> 'size'`],
  [mysql, "a <> 'it\\'s size' AND size <> ''", "a <> 'it\\'s size' AND `old` <> ''"],
])("a rename reaches only the column (%#)", (dialect, sql, renamed) => {
  expect(withNames(sql, new Map([["size", "old"]]), dialect)).toBe(renamed);
});

test("MySQL's own kind of comment is no difference", () => {
  expect(compareSql("size > 0 # unlike age", "`size` > 0", scopeOf(mysql.equivalence, ["size", "age"]))).toBe("same");
});
