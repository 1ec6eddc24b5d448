import { readdirSync } from "node:fs";
import { basename, dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { normalizeSlashes } from "../../../server/src/model/paths";
import { typeormVersions } from "../../support/real-typeorm";
import { benchMissing, openBench, type Bench } from "./benches";
import { compileModels } from "./models";
import { judge } from "./verdict";

const root = normalizeSlashes(fileURLToPath(new URL("../../fixtures/models", import.meta.url)));
const foldersOf = (group: string) => readdirSync(`${root}/${group}`).map((name) => `${root}/${group}/${name}`);
const groups = ["common", "plain", "unsettled", "sqlite", "postgres", "mysql"];
const models = compileModels(groups.flatMap(foldersOf));

const renamed = { snake: true, options: { entityPrefix: "app_", metadataTableName: "orm_notes" } };
const elsewhere = { options: { schema: "kennel", uuidExtension: "pgcrypto" } };
// It differs above all in keeping uuids as text. TypeORM misreads a MariaDB server under it, and so does not settle.
const typeMysql = { options: { type: "mysql" } };

/** The setups that each database is tried with, and the groups of fixtures that each takes. */
const plans = {
  sqlite: [
    ["as they are", {}, ["common", "plain", "unsettled", "sqlite"]],
    ["with a prefix and snake case", renamed, ["common"]],
  ],
  postgres: [
    ["as they are", {}, ["common", "plain", "unsettled", "postgres"]],
    ["with a prefix and snake case", renamed, ["common", "postgres"]],
    ["in another schema, with pgcrypto", elsewhere, ["common"]],
  ],
  mariadb: [
    ["as they are", {}, ["common", "plain", "unsettled", "mysql"]],
    ["with a prefix and snake case", renamed, ["common"]],
    ["with the type mysql", typeMysql, ["common"]],
  ],
};

describe.each(Object.entries(plans))("on %s", (dialect, setups) => {
  describe.skipIf(benchMissing(dialect)).each(setups)("entities %s imply TypeORM's schema", (_, setup, chosen) => {
    let bench: Bench;
    beforeAll(async () => void (bench = await openBench(setup.options?.type ?? dialect)));
    afterAll(() => bench.close());

    const cases = models
      .filter(({ dir }) => chosen.includes(basename(dirname(dir))))
      .flatMap((model) => typeormVersions.map((version) => [model.dir.slice(root.length + 1), version, model]));
    test.each(cases)("%s in %s", async (name, version, model) => {
      const { typeorm, reason, faults } = await judge(model, bench, { ...setup, version });
      expect(faults).toEqual([]);
      const mustSettle = setup !== typeMysql && !name.includes("unsettled");
      expect(mustSettle ? ["settles"] : ["settles", "unsettled"], reason).toContain(typeorm);
    });
  });
});
