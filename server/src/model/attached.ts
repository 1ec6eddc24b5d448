/**
 * Remembers an answer on the node that it is about. In a `WeakMap`, an answer that points back into its tree would
 * keep the whole tree until a full collection.
 */
export function attached<Node extends object, Answer>(find: (node: Node) => Answer): (node: Node) => Answer {
  const slot = Symbol();
  return (node) => ((node as { [slot]?: Answer })[slot] ??= find(node));
}
