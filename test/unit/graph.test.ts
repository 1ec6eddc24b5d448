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
