import type { JSX } from "preact";
import type { RelationInfo, RowFilter } from "../../../server/src/protocol";
import type { Place } from "../../src/rows/api";
import { amount, api, useRead } from "./reads";
import { beyond } from "./trail";

interface Props {
  place: Place;
  relations: RelationInfo[];
  fromOf(relation: RelationInfo): RowFilter;
  turn: number;
  onWalk(relation: RelationInfo): void;
}

/** Long enough for someone who holds an arrow key down to have moved on. */
const COUNT_DELAY_MS = 100;

export function Related({ place, relations, fromOf, turn, onWalk }: Props): JSX.Element {
  const linkRows = new Set(relations.map(({ links }) => links));
  return (
    <ul class="related">
      {relations
        .filter(({ id }) => !linkRows.has(id))
        .map((relation) => {
          const links = relations.find(({ id }) => id === relation.links);
          return (
            <li key={relation.id}>
              <button class="walk" title={relation.description} onClick={() => onWalk(relation)}>
                <span class="link">{relation.label}</span>{" "}
                {!relation.label.startsWith(relation.target) && <span class="muted">{relation.target}</span>}{" "}
                <Count place={beyond(place, fromOf(relation), relation)} turn={turn} />
              </button>
              {links && (
                <button
                  class="link"
                  title={`The rows of ${links.target}, to add or remove links`}
                  onClick={() => onWalk(links)}
                >
                  links
                </button>
              )}
            </li>
          );
        })}
    </ul>
  );
}

function Count({ place, turn }: { place: Place; turn: number }): JSX.Element {
  const { value, fresh, error } = useRead([place, turn], (lane) => api.count({ place, lane }), COUNT_DELAY_MS);
  return (
    <span class="badge" title={error}>
      {fresh ? amount(value!) : error ? "?" : "…"}
    </span>
  );
}
