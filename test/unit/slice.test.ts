import { expect, test } from "vitest";
import { Graph } from "../../server/src/incremental/graph";
import { startSlice } from "../../server/src/workspace/slice";

/** On a clock of its own, where each of 1,000 pieces takes 1 ms. */
function lengthsOfSlices(msToResume) {
  let time = 0;
  const graph = new Graph();
  const piece = graph.derived(() => ++time, { step: "Checking" });
  const work = () => {
    time += msToResume;
    for (let index = 0; index < 1000; index++) piece(index);
  };
  const lengths = [];
  for (let isPaused = true; isPaused;) {
    const start = time;
    const isOver = startSlice(60, () => time);
    isPaused = graph.within(isOver, work) !== undefined;
    lengths.push(time - start);
  }
  return lengths;
}

test("a slice is short where the work is quick to resume", () => {
  expect(Math.max(...lengthsOfSlices(5))).toBe(61);
});

test("a check gets on where resuming takes longer than a slice", () => {
  expect(lengthsOfSlices(100)).toEqual([301, 301, 301, 301, 296]);
});
