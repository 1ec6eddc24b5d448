import type { TestRunner } from "../../model/scaffold";

export interface Manifest {
  /** The `test` script. */
  script: string;
  dependencies: string[];
}

const vitest: TestRunner = { module: "vitest", before: "beforeAll", after: "afterAll", hasExpect: true };
const nodeTest: TestRunner = { module: "node:test", before: "before", after: "after", hasExpect: false };

/** What a package's `test` script runs counts before what it depends on, and the nearest package first. */
export function runnerOf(manifests: Manifest[]): TestRunner {
  const hasJestTypes = manifests.some(({ dependencies }) => dependencies.includes("@types/jest"));
  const runners: [inScript: RegExp, dependency: RegExp | undefined, TestRunner][] = [
    [/\bvitest\b/, /^vitest$/, vitest],
    [/\bjest\b/, /^(ts-)?jest$/, { ...vitest, module: hasJestTypes ? "global" : "@jest/globals" }],
    [/\bmocha\b/, /^(ts-)?mocha$/, { ...nodeTest, module: "mocha" }],
    [/--test\b/, undefined, nodeTest],
  ];
  for (const { script, dependencies } of manifests) {
    const found =
      runners.find(([inScript]) => inScript.test(script)) ??
      runners.find(([, dependency]) => dependencies.some((name) => dependency?.test(name)));
    if (found) return found[2];
  }
  return nodeTest;
}
