import fc from "fast-check";
import { expect, it, vi } from "vitest";
import { Graph } from "../../server/src/incremental/graph";

it("computes again only what read a changed input", () => {
  const graph = new Graph();
  const texts = { a: "one", b: "two" };
  const inputs = graph.inputs((key) => texts[key]);
  const compute = vi.fn((key) => inputs.get(key).toUpperCase());
  const upper = graph.derived(compute);
  expect([upper("a"), upper("b")]).toEqual(["ONE", "TWO"]);
  texts.a = "uno";
  inputs.reload("a");
  expect([upper("a"), upper("b")]).toEqual(["UNO", "TWO"]);
  expect(compute.mock.calls.flat()).toEqual(["a", "b", "a"]);
});

it("stops at a result that is equal to the last", () => {
  const graph = new Graph();
  const text = graph.variable("a b");
  const words = graph.derived(() => text.get().split(/ +/));
  const compute = vi.fn(() => words().length);
  const count = graph.derived(compute);
  const before = words();
  count();
  text.set("a   b");
  expect(count()).toBe(2);
  expect(words()).toBe(before);
  expect(compute).toHaveBeenCalledOnce();
});

it("recovers once the cause of an exception is gone", () => {
  const graph = new Graph();
  const text = graph.variable("{");
  const parsed = graph.derived(() => JSON.parse(text.get()));
  const guarded = graph.derived(() => {
    try {
      return parsed();
    } catch {
      return "broken";
    }
  });
  expect(guarded()).toBe("broken");
  text.set("1");
  expect(guarded()).toBe(1);
});

it("refuses a value that depends on itself", () => {
  const loop = new Graph().derived(() => loop());
  expect(loop).toThrow("depends on itself");
});

it("gives what no cache would, after any writes and reads", () => {
  const index = fc.nat(11);
  const formulas = fc.array(fc.tuple(index, index, index), { minLength: 8, maxLength: 8 });
  const steps = fc.array(fc.tuple(index, fc.option(fc.nat(4), { freq: 2 })), { maxLength: 60, size: "max" });
  fc.assert(
    fc.property(formulas, steps, (formulas, steps) => {
      const graph = new Graph();
      const inputs = [0, 1, 2, 3].map((value) => graph.variable(value));
      // Each cell chooses what it reads, and some throw or catch.
      const evaluate = (cell, read) => {
        if (cell < 4) return inputs[cell].get();
        const [test, then, otherwise] = formulas[cell - 4].map((other) => other % cell);
        const value = cell % 2 ? attempt(() => read(test)) : read(test);
        if (value === 3) throw new Error("three");
        return (read(value % 2 ? then : otherwise) + 1) % 5;
      };
      const cached = graph.derived((cell) => evaluate(cell, cached));
      const afresh = (cell) => evaluate(cell, afresh);
      for (const [cell, written] of steps) {
        if (written !== null) inputs[cell % 4].set(written);
        else expect(attempt(() => cached(cell))).toBe(attempt(() => afresh(cell)));
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

function attempt(read) {
  try {
    return read();
  } catch {
    return 9;
  }
}
