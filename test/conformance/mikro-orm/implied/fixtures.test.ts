import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { normalizeSlashes } from "../../../../server/src/model/paths";
import { mikroOrmVersions } from "../../../support/real-mikro-orm";
import { benchMissing, openBench, type Bench } from "../../implied/benches";
import { compileMikroOrmModels, judge } from "./verdict";

const root = normalizeSlashes(fileURLToPath(new URL("../../../fixtures/mikro-orm-models", import.meta.url)));
const groups = readdirSync(root).filter((name) => !name.includes("."));
const models = compileMikroOrmModels(
  groups.flatMap((group) => readdirSync(`${root}/${group}`).map((name) => `${root}/${group}/${name}`)),
);

const strategies = ["UnderscoreNamingStrategy", "EntityCaseNamingStrategy", "MongoNamingStrategy", "Shouting"];
const everywhere = [
  ["common", {}],
  ["v7", { version: 7 }],
];

/** The folders that each database takes, and their setups. Without a version, both are tried. */
const plans = {
  sqlite: [
    ...everywhere,
    ...strategies.map((naming) => ["named", { naming }]),
    ["es", { version: 7, provider: "none" }],
    ["common/schemas", { version: 7, provider: "none" }],
    ["common/embeddables", { options: { embeddables: { prefixMode: "relative" } } }],
    ["common/defaults", { options: { discovery: { inferDefaultValues: false } } }],
    ["common/relations", { options: { schemaGenerator: { createForeignKeyConstraints: false } } }],
  ],
  postgres: [
    ...everywhere,
    ["postgres", {}],
    ["postgres-v7", { version: 7 }],
    ["analysed", { provider: "ts-morph" }],
    ["common/relations", { options: { schema: "yard", schemaGenerator: { defaultUpdateRule: "cascade" } } }],
  ],
  mariadb: [...everywhere, ["mysql", {}]],
};

describe.each(Object.entries(plans))("on %s", (dialect, plan) => {
  describe.skipIf(benchMissing(dialect))("entities imply MikroORM's schema", () => {
    let bench: Bench;
    beforeAll(async () => void (bench = await openBench(dialect)));
    afterAll(() => bench.close());

    const cases = plan.flatMap(([folder, setup]) =>
      models
        .filter(({ dir }) => `${dir}/`.startsWith(`${root}/${folder}/`))
        .flatMap((model) =>
          (setup.version ? [setup.version] : mikroOrmVersions).map((version) => [
            model.dir.slice(root.length + 1),
            { version, ...setup },
            model,
          ]),
        ),
    );
    test.each(cases)("%s with %j", async (_, setup, model) => {
      const { orm, reason, faults } = await judge(model, bench, setup);
      expect(orm, reason).not.toBe("fails");
      expect(faults, faults.join("\n")).toEqual([]);
    });
  });
});
