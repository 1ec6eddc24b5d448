import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { mikroOrmProject, mikroOrmVersions } from "../../../support/real-mikro-orm";
import { benchMissing, openBench } from "../../implied/benches";
import { randomModel } from "./random-model";
import { compileMikroOrmModels, judge } from "./verdict";

const seed = Number(process.env.CONFORMANCE_SEED ?? 1);
const numRuns = Number(process.env.CONFORMANCE_MODELS ?? 6);

describe.each(["sqlite", "postgres", "mariadb"].map((dialect, index) => [dialect, seed + index]))(
  "on %s",
  (dialect, seed) => {
    test.skipIf(benchMissing(dialect))(
      `${numRuns} random models of seed ${seed} have MikroORM's schema`,
      { timeout: numRuns * 20_000 },
      async ({ onTestFinished }) => {
        const samples = fc.sample(randomModel, { seed, numRuns });
        const root = mikroOrmProject(
          7,
          Object.fromEntries(samples.map(({ code }, index) => [`${index}/model.ts`, code])),
        );
        const models = compileMikroOrmModels(samples.map((_, index) => `${root}/${index}`));
        const bench = await openBench(dialect);
        onTestFinished(() => bench.close());
        let created = 0;
        for (const [index, { code, naming }] of samples.entries()) {
          for (const version of mikroOrmVersions) {
            const { orm, faults } = await judge(models[index], bench, { version, naming });
            expect.soft(faults, [version, naming, ...faults, code].join("\n")).toEqual([]);
            if (orm !== "fails") created++;
          }
        }
        // MikroORM cannot create some, mostly for a name that is too long. Those prove nothing, so they must be few.
        expect(created / (numRuns * mikroOrmVersions.length)).toBeGreaterThan(0.6);
      },
    );
  },
);
