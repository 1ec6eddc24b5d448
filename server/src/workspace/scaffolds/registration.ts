import { posix } from "node:path";
import type { SourceChange } from "../../model/change";
import type { DeclarationRef } from "../../model/facts";
import { spanKey, type Span } from "../../model/span";
import type { DataSourceFact, ListedEntity } from "../../orm/orm";
import { reexported } from "../../source/edits/exports";
import type { TextOf } from "../../source/edits/modules";
import type { Source } from "../../source/source";
import { isMatched } from "../units/entity-patterns";
import type { Home } from "./homes";

/** Of several lists, as a Nest application has, the one whose entities are nearest to the new one. */
function placeIn({ entities }: DataSourceFact, file: string, source: Source): Span | undefined {
  const distance = ({ ref }: ListedEntity): number => posix.relative(posix.dirname(file), ref.file).split("/").length;
  const items = entities.listed.filter(({ at }) => source.isListItem(at));
  if (entities.listed.length === 0) return entities.emptyAt;
  return items.sort((a, b) => distance(a) - distance(b))[0]?.at;
}

/** As with `Object.values(entities)`, where `entities` is all that the index exports. */
function isListedThrough(index: string, { entities }: DataSourceFact, textOf: TextOf): boolean {
  const listed = entities.listed.map(({ ref }) => ref);
  return reexported(index, textOf(index) ?? "", listed).length > 0;
}

/** Adds a new entity to each data source whose patterns do not find it. `index` is a file that must export it. */
export function registration(
  ref: DeclarationRef,
  { dataSources }: Home,
  source: Source,
  textOf: TextOf,
): { changes: SourceChange[]; index?: string; notes: string[] } {
  const index = posix.join(posix.dirname(ref.file), "index.ts");
  let isIndexed = false;
  const changes = new Map<string, SourceChange>();
  const unaware = new Set<string>();
  const lists = ({ entities }: DataSourceFact): boolean => entities.listed.length + entities.globs.length > 0;
  // One that lists nothing beside one that does only runs migrations.
  for (const fact of dataSources.some(lists) ? dataSources.filter(lists) : dataSources) {
    if (isMatched(fact.entities.globs, ref.file)) continue;
    const beside = placeIn(fact, ref.file, source);
    if (beside) changes.set(spanKey(beside), { kind: "add-item", beside, item: ref });
    else if (isListedThrough(index, fact, textOf)) isIndexed = true;
    else unaware.add(posix.basename(fact.at.file));
  }
  return {
    changes: [...changes.values()],
    index: isIndexed ? index : undefined,
    notes: [...unaware].map((file) => `See that the data source in ${file} gets ${ref.name}: it was not added there.`),
  };
}
