import { describe, expect, test } from "vitest";
import { fileNameOf } from "../../server/src/model/file-names";
import { membersOf, tables } from "../support/generated-classes";
import { generateFrom } from "../support/generation";

test.each([
  ["pascal", "", "HTTPDog2Toy.ts"],
  ["camel", "", "httpDog2Toy.ts"],
  ["kebab", ".entity", "http-dog2-toy.entity.ts"],
  ["snake", "", "http_dog2_toy.ts"],
])("a file is named in %s case", (letterCase, suffix, name) => {
  expect(fileNameOf("HTTPDog2Toy", { case: letterCase, suffix })).toBe(name);
});

describe("names", () => {
  test("a table gives its class", async () => {
    const classes = {
      order_statuses: "OrderStatus",
      PEOPLE: "Person",
      HTTPLogs: "HttpLog",
      ShortURLs: "ShortUrl",
      address: "Address",
      user_metadata: "UserMetadata",
      "3d_charts": "_3dChart",
      dates: "DateEntity",
      columns: "ColumnEntity",
      entity: "EntityRecord",
      aux: "AuxEntity",
      "???": "Table",
    };
    const { files } = await generateFrom(tables(...Object.keys(classes)));
    expect(Object.fromEntries(files.map(({ table, name }) => [table, name.replace(".ts", "")]))).toEqual(classes);
  });

  test("classes differ in more than case", async () => {
    const { files } = await generateFrom(tables("life_boats", "life_boat", "lifeboat"));
    expect(Object.fromEntries(files.map(({ table, name }) => [table, name]))).toEqual({
      life_boat: "LifeBoat.ts",
      life_boats: "LifeBoats.ts",
      lifeboat: "Lifeboat2.ts",
    });
  });

  test("a column that is spelt like a property keeps its name", async () => {
    const { texts } = await generateFrom(
      `CREATE TABLE t (id INTEGER PRIMARY KEY, "File Size" TEXT NOT NULL, fileSize INT NOT NULL, "constructor" INT NOT NULL)`,
    );
    expect(membersOf(texts["T.ts"]).slice(1)).toEqual([
      "fileSize2: string",
      "fileSize: number",
      "constructorValue: number",
    ]);
  });

  test("no word is said twice, and no owner stays plural", async () => {
    const { texts } = await generateFrom(`
      CREATE TABLE fees (id INTEGER PRIMARY KEY, original_fee_id INT REFERENCES fees, last_fee_id INT REFERENCES fees);
      CREATE TABLE fees_taxes (id INTEGER PRIMARY KEY, fee_id INT REFERENCES fees, old_fee_id INT REFERENCES fees)`);
    expect(membersOf(texts["Fee.ts"]).slice(5)).toEqual([
      "originalFeeOf: Fee[]",
      "lastFeeOf: Fee[]",
      "feeTaxes: FeeTax[]",
      "oldFeeTaxes: FeeTax[]",
    ]);
  });

  test("the key that is named for its target keeps the plain collection", async () => {
    const { texts } = await generateFrom(`${tables("languages")} CREATE TABLE books (
      id INTEGER PRIMARY KEY, source_language_id INT REFERENCES languages, language_id INT NOT NULL REFERENCES languages)`);
    expect(membersOf(texts["Language.ts"]).slice(1)).toEqual(["sourceLanguageBooks: Book[]", "books: Book[]"]);
    expect(membersOf(texts["Book.ts"]).slice(3)).toEqual([
      "sourceLanguage: Relation<Language> | null",
      "language: Relation<Language>",
    ]);
  });
});
