/** Short names for associations, which a shell takes without quotes: `toys.dog_id`, or a link table's own. */
import type { LiveDatabase } from "../../diff/live";
import { columnNames } from "../../generate/keys";
import { idOf, referencesOf } from "../../generate/references";
import { labelOf } from "../../generate/selection";
import type { AssociationChoice } from "../../model/draft";
import { groupBy } from "../../model/groups";
import { suggestionFor } from "../suggestion";

/** By `id`, for all that the database could give, mapped or not. Where two would share a name, each keeps its `id`. */
export function associationNames(database: LiveDatabase): Map<string, string> {
  const { tables } = database.schema;
  const targets = new Set(tables);
  const named = tables.flatMap((table) => {
    const label = labelOf(table, database.schema);
    const keys = referencesOf(table, targets, database, []).map((reference) => ({
      id: idOf(reference, database),
      name: `${label}.${columnNames(reference).join("+")}`,
    }));
    return keys.length === 2 ? [...keys, { id: `link:${label}`, name: label }] : keys;
  });
  const namesakes = groupBy(named, ({ name }) => name);
  return new Map(named.map(({ id, name }) => [id, namesakes.get(name)!.length > 1 ? id : name]));
}

/** Takes choices by name or `id`. One about what is mapped by now is no mistake, so that a command can be run again. */
export function choicesById(
  choices: Record<string, AssociationChoice>,
  names: Map<string, string>,
): Record<string, AssociationChoice> {
  const ids = new Map([...names].map(([id, name]) => [name, id]));
  return Object.fromEntries(
    Object.entries(choices).map(([key, choice]) => {
      const id = names.has(key) ? key : ids.get(key);
      if (id !== undefined) return [id, choice];
      throw new Error(`The database has no association named "${key}".${suggestionFor(key, [...ids.keys()])}`);
    }),
  );
}
