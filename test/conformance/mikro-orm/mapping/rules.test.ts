import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { mikroOrmVersions } from "../../../support/real-mikro-orm";
import { createBench } from "./bench";
import { entityCases } from "./entity-cases";
import { propertyCases } from "./property-cases";
import { relationCases } from "./relation-cases";
import { sideCases } from "./side-cases";

describe.for(mikroOrmVersions)("MikroORM %s", (version) => {
  const all = [sideCases, relationCases, propertyCases, entityCases].flatMap(Object.entries);
  const cases = all.filter(([, { only = version }]) => only === version);
  let bench;
  beforeAll(() => void (bench = createBench(version, cases)), 300_000);
  afterAll(() => bench.close());

  test.for(cases)("%s", async ([name, each]) => {
    const { before, after } = bench.results.get(name);
    const said = ({ findings, failures }) => [
      ...findings.map(({ rule, severity, text }) => `${rule}${severity === "error" ? "" : ` ${severity}`} at ${text}`),
      ...failures.map(({ message }) => message),
    ];
    const marked = /«(.*)»/s.exec(each.code)?.[1];
    expect.soft(said(before)).toEqual(each.finds ? [`${each.finds} at ${marked}`] : []);
    expect.soft(await bench.troubleOf(each, before)).toMatch(each.trouble ?? /^$/);
    expect.soft(after.map(({ title }) => title)).toEqual(each.fixes ?? []);
    for (const fixed of after) {
      const troubles = [...said(fixed), await bench.troubleOf(each, fixed), ...bench.typeErrorsOf(fixed)];
      expect.soft(troubles.filter(Boolean), `${fixed.title}\n${fixed.text}`).toEqual([]);
    }
  });
});
