import type { Drafts, EntityDraft, PrintedEntities, PrintOptions } from "../../../model/draft";
import { columnTypesOf } from "./column-types";
import type { PrintContext } from "./context";
import { printEntity } from "./entity";
import { findCycleBreakers, withoutImportClashes, withoutUnqueryable } from "./limits";
import { notesOn } from "./notes";

/** One file an entity, for TypeORM 0.3 and 1.x alike. */
export function printEntities(drafts: Drafts, options: PrintOptions): PrintedEntities {
  const queryable = withoutUnqueryable(drafts.entities);
  const entities = withoutImportClashes(queryable.entities);
  const byClassName = new Map(entities.map((entity) => [entity.className, entity]));
  const entity = (className: string): EntityDraft => byClassName.get(className)!;
  const context: PrintContext = {
    types: columnTypesOf(drafts.dialect),
    entity,
    cycleBreakers: findCycleBreakers(entities, entity),
  };
  return {
    files: entities.map((draft) => ({
      name: `${draft.className}.ts`,
      text: printEntity(draft, context, options),
      table: draft.table,
    })),
    skipped: [...drafts.skipped, ...queryable.skipped],
    notes: [...drafts.notes, ...notesOn(entities, context)],
  };
}
