import type { SourceChange } from "../model/change";
import { sameRef, type DeclarationRef } from "../model/facts";
import type { Source } from "../source/source";
import type { ListedEntity } from "./orm";
import type { Changes } from "./spelling";

/** Adds an entity to every data source of its unit, in the list that holds the entity that needs it. */
export function register(
  source: Source,
  lists: ListedEntity[][],
  entity: DeclarationRef,
  wantedBy: DeclarationRef,
): Changes {
  const changes = new Map<string, SourceChange>();
  for (const list of lists) {
    const beside = list.find(({ ref }) => sameRef(ref, wantedBy))?.at;
    if (!beside) continue;
    if (!source.isListItem(beside)) return undefined;
    changes.set(`${beside.file}:${beside.start}`, { kind: "add-item", beside, item: entity });
  }
  return changes.size > 0 ? [...changes.values()] : undefined;
}
