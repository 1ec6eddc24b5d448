import type { DrawnBox } from "../../../server/src/protocol";

/** Boxes by their own name first, then by their table or entity, and then by a column or property. */
export function search(boxes: DrawnBox[], query: string): DrawnBox[] {
  const wanted = query.trim().toLowerCase();
  if (!wanted) return [];
  const holds = (text = ""): boolean => text.toLowerCase().includes(wanted);
  const rankOf = ({ name, caption, columns }: DrawnBox): number =>
    [
      name.toLowerCase() === wanted,
      name.toLowerCase().startsWith(wanted),
      holds(name),
      holds(caption),
      columns.some((column) => holds(column.name) || holds(column.property)),
    ].indexOf(true);
  return boxes
    .map((box) => ({ box, rank: rankOf(box) }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .map(({ box }) => box);
}
