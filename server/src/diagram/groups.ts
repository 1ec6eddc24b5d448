/** One layout of a few hundred boxes is a thicket of long lines, so a large diagram is cut where few relations cross. */
import { groupBy } from "../model/groups";
import type { Box, Diagram, Link } from "./diagram";
import { boxName } from "./wording";

export interface Group {
  /** Absent for a diagram that is drawn in one piece. */
  title?: string;
  boxes: Box[];
}

const MOST_IN_ONE_PIECE = { whole: 40, neighbourhood: 80 };
const [SMALLEST, LARGEST] = [4, 30];
/** Keeps a child with the entity whose table it shares. */
const INHERITANCE_WEIGHT = 4;

/** `links` are those that get a line. */
export function groupsOf({ boxes, centre }: Diagram, links: Link[], hubs: Set<string>): Group[] {
  if (boxes.length <= MOST_IN_ONE_PIECE[centre === undefined ? "whole" : "neighbourhood"]) return [{ boxes }];
  const ties = links.filter(({ from, to }) => from !== to && !hubs.has(from) && !hubs.has(to));
  const leaders = leadersOf(ties);
  const ends = groupBy(
    ties.flatMap(({ from, to }) => [from, to]),
    (id) => id,
  );
  const tiesOf = ({ id, kind }: Box): number => (kind === "link" ? 0 : (ends.get(id)?.length ?? 0));
  const rest = boxes.filter(({ id }) => !hubs.has(id));
  const found = [...groupBy(rest, ({ id }) => leaders.get(id) ?? id).values()].sort((a, b) => b.length - a.length);
  const named = found
    .filter(({ length }) => length >= SMALLEST)
    .map((members) => ({
      title: boxName(members.reduce((best, each) => (tiesOf(each) > tiesOf(best) ? each : best))),
      boxes: members,
    }));
  return [
    ...named,
    { title: "Widely used", boxes: boxes.filter(({ id }) => hubs.has(id)) },
    { title: "Others", boxes: found.filter(({ length }) => length < SMALLEST).flat() },
  ].filter((group) => group.boxes.length > 0);
}

interface Cluster {
  members: string[];
  degree: number;
  ties: Map<Cluster, number>;
}

/** Greedy modularity: joins the two clusters whose ties most exceed chance, for as long as any do. */
function leadersOf(links: Link[]): Map<string, string> {
  const ids = new Set(links.flatMap(({ from, to }) => [from, to]));
  const byId = new Map([...ids].map((id): [string, Cluster] => [id, { members: [id], degree: 0, ties: new Map() }]));
  let total = 0;
  for (const { from, to, kind } of links) {
    const [a, b, weight] = [byId.get(from)!, byId.get(to)!, kind === "inherits" ? INHERITANCE_WEIGHT : 1];
    tie(a, b, weight);
    a.degree += weight;
    b.degree += weight;
    total += 2 * weight;
  }
  const clusters = new Set(byId.values());
  for (let pair; (pair = bestPair(clusters, total));) {
    const [kept, joined] = pair;
    kept.members.push(...joined.members);
    kept.degree += joined.degree;
    for (const [other, weight] of joined.ties) {
      other.ties.delete(joined);
      if (other !== kept) tie(kept, other, weight);
    }
    clusters.delete(joined);
  }
  return new Map([...clusters].flatMap(({ members }) => members.map((id) => [id, members[0]!])));
}

function tie(a: Cluster, b: Cluster, weight: number): void {
  const sum = (a.ties.get(b) ?? 0) + weight;
  a.ties.set(b, sum);
  b.ties.set(a, sum);
}

function bestPair(clusters: Set<Cluster>, total: number): [Cluster, Cluster] | undefined {
  let best: [Cluster, Cluster] | undefined;
  let most = 0;
  for (const a of clusters) {
    for (const [b, weight] of a.ties) {
      // Dividing lets the loosely tied join first, so that none is left over beside a full cluster.
      const size = a.members.length + b.members.length;
      const gain = (weight - (a.degree * b.degree) / total) / Math.min(a.degree, b.degree);
      if (gain > most && size <= LARGEST) [best, most] = [[a, b], gain];
    }
  }
  return best;
}
