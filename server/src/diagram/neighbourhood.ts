import { groupBy } from "../model/groups";
import type { Diagram } from "./diagram";

const CROWD = 30;
const REFERRERS = { share: 0.1, fewest: 16, most: 24 };

/** The boxes that so many refer to, as with a tenant or an audit user, that their lines would hide all others. */
export function hubsOf({ boxes, links, centre }: Diagram): Set<string> {
  if (boxes.length <= CROWD) return new Set();
  const least = Math.min(Math.max(boxes.length * REFERRERS.share, REFERRERS.fewest), REFERRERS.most);
  const hubs = [...groupBy(links, ({ to }) => to)].filter(
    ([id, incoming]) => new Set(incoming.map(({ from }) => from)).size >= (id === centre ? 2 * CROWD : least),
  );
  return new Set(hubs.map(([id]) => id));
}

/** A link table is no step of its own. The walk ends at a hub, since all the rest lies one step beyond it. */
export function neighbourhood(whole: Diagram, centre: string, depth: number): Diagram {
  const hubs = hubsOf(whole);
  const linkTables = new Set(whole.boxes.filter(({ kind }) => kind === "link").map(({ id }) => id));
  const steps = groupBy(
    whole.links.flatMap(({ from, to }) => [
      { from, to },
      { from: to, to: from },
    ]),
    ({ from }) => from,
  );
  const next = (id: string): string[] => steps.get(id)?.map(({ to }) => to) ?? [];
  const reached = new Set([centre]);
  let frontier = [centre];
  for (let step = 0; step < depth && frontier.length > 0; step++) {
    const near = frontier.flatMap(next).flatMap((id) => (linkTables.has(id) ? [id, ...next(id)] : [id]));
    const found = [...new Set(near)].filter((id) => !reached.has(id));
    for (const id of found) reached.add(id);
    frontier = found.filter((id) => !hubs.has(id));
  }
  return {
    title: whole.title,
    centre,
    outerHubs: hubs,
    boxes: whole.boxes.filter(({ id }) => reached.has(id)),
    links: whole.links.filter(({ from, to }) => reached.has(from) && reached.has(to)),
  };
}
