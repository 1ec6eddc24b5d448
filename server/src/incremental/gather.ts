import type { Graph } from "./graph";

const batchSize = 100;

/**
 * A cached `items().flatMap(find)` for long lists. It is cached batch by batch, so that neither a change to one item
 * nor going on after a pause has to pass them all.
 */
export function gather<Item, Found>(
  graph: Graph,
  items: () => Item[],
  find: (item: Item) => Found | Found[],
): () => Found[] {
  const all = graph.derived<void, Item[]>(items);
  const foundIn = graph.derived((start: number) =>
    all()
      .slice(start, start + batchSize)
      .flatMap((item) => find(item)),
  );
  return graph.derived<void, Found[]>(() => {
    const found: Found[] = [];
    for (let start = 0; start < all().length; start += batchSize) for (const each of foundIn(start)) found.push(each);
    return found;
  });
}
