import { expect, test } from "vitest";
import { gather } from "../../server/src/incremental/gather";
import { Graph } from "../../server/src/incremental/graph";

function oddValues(count) {
  const graph = new Graph();
  const items = graph.variable(Array.from({ length: count }, (_, index) => index));
  const values = Array.from({ length: count + 1 }, (_, index) => graph.variable(index));
  const asked = [];
  const found = gather(graph, items.get, (item) => {
    asked.push(item);
    return values[item].get() % 2 === 1 ? values[item].get() : [];
  });
  const expected = () => items.get().flatMap((item) => (values[item].get() % 2 === 1 ? values[item].get() : []));
  return { items, values, asked, found, expected };
}

test.each([0, 1, 100, 101, 250])("it keeps the order of %i items as they come and go", (count) => {
  const { items, found, expected } = oddValues(count);
  for (const next of [items.get(), [count, ...items.get()], items.get().slice(120), []]) {
    items.set(next);
    expect(found()).toEqual(expected());
  }
});

test("a change to one item reaches only its batch", () => {
  const { values, asked, found, expected } = oddValues(1000);
  found();
  asked.length = 0;
  values[500].set(7);
  expect(found()).toEqual(expected());
  expect(asked).toHaveLength(100);
});
