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

it("notices a new key that every object inherits, but not one without a value", () => {
  const members = new Graph().variable({ id: 1 });
  const first = members.get();
  members.set({ id: 1, name: undefined });
  expect(members.get()).toBe(first);
  members.set({ id: 1, toString: 2 });
  expect(members.get().toString).toBe(2);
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

it("does not look at the many readers of a value that stays equal", () => {
  const graph = new Graph(2);
  const text = graph.variable("a");
  const length = graph.derived(() => text.get().length);
  const isOver = vi.fn(() => false);
  const scaled = graph.derived((factor) => factor * length(), { step: "scaling" });
  const sum = graph.derived(() => scaled(1) + scaled(2) + scaled(3));
  expect(sum()).toBe(6);
  text.set("b");
  graph.within(isOver, sum);
  expect(isOver).not.toHaveBeenCalled();
  text.set("ab");
  expect(sum()).toBe(12);
});

it("pauses between steps, and goes on without doing one twice", () => {
  const graph = new Graph();
  const compute = vi.fn((number) => number * 2);
  const doubled = graph.derived(compute, { step: "doubling" });
  const sum = graph.derived(() => doubled(1) + doubled(2) + doubled(3));
  expect([1, 2, 3].map(() => graph.within(() => true, sum))).toEqual(["doubling", "doubling", undefined]);
  expect(sum()).toBe(12);
  expect(compute.mock.calls.flat()).toEqual([1, 2, 3]);
});

it("forgets a value that nothing has read for long", () => {
  const graph = new Graph();
  const name = graph.variable(0);
  const compute = vi.fn((key) => key);
  const lookUp = graph.derived(compute);
  const shown = graph.derived(() => lookUp(name.get()));
  for (const next of [...Array(1100).keys(), 1098, 0]) {
    name.set(next);
    expect(shown()).toBe(next);
  }
  expect(compute.mock.calls.flat().slice(1100)).toEqual([0]);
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

it("keeps no error from values that only seemed to read each other while they changed places", () => {
  const graph = new Graph(2);
  const swapped = graph.variable(false);
  const late = graph.derived((steps) => (steps > 0 ? late(steps - 1) : swapped.get()));
  const first = graph.derived(() => (swapped.get() ? second() : 1));
  const second = graph.derived(() => {
    swapped.get();
    if (!late(2)) catcher();
    return 1;
  });
  const catcher = graph.derived(() => (swapped.get(), attempt(first)));
  const anotherReader = graph.derived(() => [first(), late(2)]);
  second();
  anotherReader();
  swapped.set(true);
  expect(catcher()).toBe(1);
});

it("gives what no cache would, after any writes and reads", () => {
  const index = fc.nat(11);
  const formulas = fc.array(fc.tuple(index, index, index), { minLength: 8, maxLength: 8 });
  const steps = fc.array(fc.tuple(index, fc.option(fc.nat(4), { freq: 2 })), { maxLength: 60, size: "max" });
  fc.assert(
    fc.property(
      formulas,
      steps,
      fc.integer({ min: 1, max: 4 }),
      fc.boolean(),
      (formulas, steps, manyReaders, pauses) => {
        const graph = new Graph(manyReaders);
        const inputs = [0, 1, 2, 3].map((value) => graph.variable(value));
        // Each cell chooses what it reads, and some throw or catch.
        const evaluate = (cell, read) => {
          if (cell < 4) return inputs[cell].get();
          const [test, then, otherwise] = formulas[cell - 4].map((other) => other % cell);
          const value = cell % 2 ? attempt(() => read(test)) : read(test);
          if (value === 3) throw new Error("three");
          return (read(value % 2 ? then : otherwise) + 1) % 5;
        };
        const cached = graph.derived((cell) => evaluate(cell, cached), { step: "adding" });
        const afresh = (cell) => evaluate(cell, afresh);
        const total = graph.derived(() => cached(10) + cached(11));
        const totalAfresh = () => afresh(10) + afresh(11);
        for (const [cell, written] of steps) {
          if (written !== null) inputs[cell % 4].set(written);
          else if (pauses && cell % 3 === 0) attempt(() => graph.within(() => true, total));
          else expect(attempt(() => cached(cell))).toBe(attempt(() => afresh(cell)));
        }
        expect(attempt(total)).toBe(attempt(totalAfresh));
      },
    ),
    { seed: 1, numRuns: 1000 },
  );
});

function attempt(read) {
  try {
    return read();
  } catch {
    return 9;
  }
}
