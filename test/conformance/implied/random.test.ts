import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { tempProject } from "../../support/project";
import { typeormVersions } from "../../support/real-typeorm";
import { benchMissing, openBench } from "./benches";
import { compileModels } from "./models";
import { randomModel } from "./random-model";
import { judge } from "./verdict";

const seed = Number(process.env.CONFORMANCE_SEED ?? 1);
const numRuns = Number(process.env.CONFORMANCE_MODELS ?? 15);
const samples = fc.sample(randomModel, { seed, numRuns });

describe.each(["sqlite", "postgres", "mariadb"] as const)("on %s", (dialect) => {
  test.skipIf(benchMissing(dialect))(
    `${numRuns} random models of seed ${seed} have TypeORM's schema`,
    { timeout: numRuns * 10_000 },
    async ({ onTestFinished }) => {
      const root = tempProject(Object.fromEntries(samples.map(({ code }, index) => [`${index}/model.ts`, code])));
      const models = compileModels(samples.map((_, index) => `${root}/${index}`));
      const bench = await openBench(dialect);
      onTestFinished(() => bench.close());
      let created = 0;
      for (const [index, { code, snake, entityPrefix }] of samples.entries()) {
        for (const version of typeormVersions) {
          const setup = { version, snake, options: { entityPrefix } };
          const { typeorm, faults } = await judge(models[index], bench, setup);
          expect(faults, `${JSON.stringify(setup)}\n${code}`).toEqual([]);
          if (typeorm !== "fails") created++;
        }
      }
      // TypeORM cannot create some, mostly for a name that is too long. Those prove nothing, so they must be few.
      expect(created / (numRuns * typeormVersions.length)).toBeGreaterThan(0.6);
    },
  );
});
